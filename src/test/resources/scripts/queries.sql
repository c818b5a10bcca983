/*
tables:
  shelf: {at: [a, b]}
  book:
    fragments:
      book_old: {where: "id < 10", at: a}
      book_recent: {where: "id >= 10 and id < 20", at: b}
      book_new: {otherwise: true, at: c}
  loan:
    fragments:
      loan_short: {where: "days < 7", at: c}
      loan_rest: {otherwise: true, at: b}
*/
create table shelf (id integer primary key, label varchar(12) not null, room char(3), width numeric(6,2));
create table book (id integer primary key, shelf smallint, title text, pages integer, price numeric(5,2), weight real, added date);
create table loan (book bigint, reader varchar(20), days integer);
insert into shelf values (1, 'Poetry', 'n', 1.50), (2, 'atlases', 'sw', 0.75), (3, 'Maps', null, null), (11, 'empty', 'n', 2);
insert into book values
  (1, 1, 'Odes', 120, 9.50, 0.1, '2021-03-01'), (2, 2, 'alps', 480, 40, 2.5, '2021-03-02'), (3, null, null, null, null, null, null),
  (11, 1, 'Sonnets', 120, 9.50, 0.2, '2021-03-05'), (12, 3, 'Rivers', 0, 12.25, 0.1, '2022-01-31'),
  (21, 1, 'Haiku', 64, 3, 0.05, '2021-03-01'), (22, 9, 'Stray', 300, null, 1, '2020-02-29');
insert into loan values (1, 'ann', 3), (1, 'bo', 14), (11, 'ann', 14), (21, 'cy', 1), (21, 'cy', 1), (null, 'dee', null), (99, null, 30);

-- Joins and the columns that they merge.
select * from shelf join book using (id);
select id, shelf.id, book.id from shelf full join book using (id);
select * from shelf natural right join (select id::bigint, title from book) b;
select id, count(*) from shelf full join book using (id) full join (select book as id from loan) l using (id) group by id;
select j.* from (shelf s left join loan l on l.book = s.id) j (number, name);
select s.label, b.title, l.reader from shelf s left join (book b join loan l on l.book = b.id) on b.shelf = s.id;
select s.id, x.* from shelf s left join lateral (select s.id, 1 as one, title from book where shelf = s.id order by id limit 2) x on true;
select s.id, x.mark from shelf s left join (select id, 'here' as mark from book) x using (id);
select public.shelf.label from public.shelf;
-- reference: select title from book where id >= 10 and id < 20
select book_recent.title from book_recent@b;
-- fails: 42702
select id from shelf, book;

-- Comparisons convert the side that PostgreSQL converts.
select id, weight = 0.1, weight in (0.1, 0.2), weight in (0.1), weight = any (array[0.1]), weight between 0.1 and 0.2 from book;
select id, room = 'n ', room in ('n  ', 'x'), room = 'n '::text, room = 'n '::varchar, room = any ('{"n "}') from shelf;
select id from book where pages in (120, 64.0, null) or id not in (shelf, 2, 22);
select id from book where '120' between pages and price * 20;
select id from book where pages not between symmetric 300 and 100;
select id from book where id in (1,2,3,4,5,6,7,8,9,10,12,13,14,15,16,17,18,19,20,21,23,24,25,26,27,28,29,30,31,32,33,34.5);
select id from book where added not in ('2021-03-01','2021-03-03','2021-03-04','2021-03-05','2021-03-06','2021-03-07','2021-03-08',
  '2021-03-09','2021-03-10','2021-03-11','2021-03-12','2021-03-13','2021-03-14','2021-03-15','2021-03-16','2021-03-17','2021-03-18',
  '2021-03-19','2021-03-20','2021-03-21','2021-03-22','2021-03-23','2021-03-24','2021-03-25','2021-03-26','2021-03-27','2021-03-28',
  '2021-03-29','2021-03-30','2021-03-31','2021-04-01','2021-04-02','2021-04-03');
-- parameters: '11'::varchar
-- fails: 42883
select title from book where id = ?;
select id, (pages > 100) is not true, (pages > 100) is false, (pages > 100) is unknown, pages is distinct from 120 from book;
select id, case pages when 120 then 'same' when (select min(pages) from book) then 'least' end from book;
select count(*) from book where case floor(random() * 2) when 0 then 'heads' when 1 then 'tails' else 'edge' end <> 'edge';
select title from book order by title collate "C" desc nulls last;

-- Rows.
select id, (pages, id) > (120, 1), (pages, shelf, id) <= (120, 1, null), (shelf, pages) <> (1, 120), (shelf, pages) is null from book;
select id from book where (shelf, pages) in ((1, 120), (9, null), (2, 480)) or (shelf, pages) is not distinct from (null, null);
select id, (shelf, pages) not in (select book, days * 40 from loan), (shelf, id) < all (select id, id from shelf where id > 1) from book;
select id from book where (pages, id) = (select pages, id from book order by pages nulls last limit 1);
select s.id, b is null, b is not null, b is distinct from b from shelf s left join book b on b.shelf = s.id;
select count(b), count(distinct (s.id, pages)), count(distinct b.price) from shelf s left join book b on b.shelf = s.id;
select s::text, md5(b::text), row(s.id, '', null, 'a "b" \', s.id > 1, array[1, 2])::varchar from shelf s left join book b on b.id = s.id * 2;
select s.id, row_to_json(s)::text, to_jsonb(b) ->> 'title' from shelf s left join book b on b.id = s.id * 2;
select json_agg(s order by id)::text, jsonb_agg(s order by id) from (select id, room from shelf) s;
select jsonb_build_object('row', s), (select array_to_json(array_agg(b order by id))::text from book b where b.shelf = s.id) from shelf s;
select id, rank() over (partition by (shelf, pages) order by (price, id)) from book order by (pages, id) desc nulls last;

-- Subqueries and quantifiers.
select id, pages > all (select days * 10 from loan where book = b.id), title like any (select left(label, 1) || '%' from shelf) from book b;
select id, title ilike any (array['o%', 'A%']), title not like all ('{O%,NULL}'), id <> all ('{}'), id < any (null::int[]) from book;
select id, array(select reader from loan where book = b.id order by days, reader), exists (select 1 / 0 from loan where book = b.id) from book b;
select (array[id, pages])[2], (array[[1, 2], [id, 4]])[2][1], (array[1, id, 3])[2:], array[price, 1] from book;
-- fails: 21000
select id from book where (id, title) = (select book, reader from loan);

-- Set operations.
select id from shelf union all select 1.25 union select price from book union all select null;
select room from shelf union select label from shelf order by 1 nulls first;
select book from loan intersect all select id from book except select 11 union all (select max(id) from shelf);
(select id from book order by id desc limit 2) union all (select id from shelf order by id limit 1) order by id limit 2 offset 1;
select x * x from (select 2000000000 as x from book union all select book from loan) wide;
select count(*) from (select from book union select from shelf) nothing;
values (1, 'b'), (2.5, null), (null, 'a') order by column2 desc, 1 limit 2;

-- WITH.
with thick as (select * from book where pages > 100), unused as (select 1 / 0) select title from thick where id in (select book from loan);
with dice as (select id, random() as throw from book) select count(*) from dice a join dice b using (id, throw);
with book as (select id + 1 as id from book) select * from (with book as (select id * 2 as id from book) table book) twice, book where book.id < 4;
select id, (with mine as (select days from loan where book = b.id) select sum(x.days * y.days) from mine x, mine y) from book b;
with recursive walk (id, path) as (select id, array[id] from first union select b.id, path || b.id from walk join book b on b.id = walk.id + 10),
  first as (select id from book where id < 3) select * from walk;
with recursive counting (n) as (values (1) union all select n + 1 from counting) select n from counting limit 3;

-- ORDER BY, DISTINCT and LIMIT.
select pages as id, id as pages from book order by id, book.id desc;
select -id as id from book order by id + 0;
select distinct pages / 100, 'x' from book order by pages / 100 desc nulls last limit 3;
select distinct on (shelf, pages) id from book order by pages, shelf, id desc;
select pages from book order by pages nulls last offset 1 rows fetch first 2 rows with ties;
select id from book order by id limit (select count(*) from shelf) offset 1.5;
select id from book order by id limit null offset null;
-- fails: 2201W
select id from book limit -1;

-- Functions that return rows.
select id, n, ordinality from shelf, generate_series(id, 3) with ordinality as series (n);
select * from unnest(array[1, 2, 3], array['a']) with ordinality as pair (number, letter);
select item ->> 'a', value, n from jsonb_array_elements('[{"a": 1}]') item, generate_series(1, 2) n (number);
select * from shelf, upper(label) with ordinality;
select id, generate_series(2, id, -1), unnest(array['b', 'a']) from shelf order by id;
select generate_series(1, generate_series(1, 3)) as n order by n desc limit 4;
select unnest(array[shelf, id]) as number, count(*) from book group by 1;
select unnest(array_agg(id order by id desc)) from shelf;

-- Views.
create view lent (title, times) as select title, count(*) from book join loan on book = id group by id;
create view popular as select * from lent where times > 1;
select * from popular a full join lent b using (title);
create view priced as select id, price * 2 as twice, 'book' as kind from book where price > 5;
select * from priced join (select id, label from shelf) s using (id) where twice < 50 order by id limit 1 for update;
