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

-- What a query may group by.
select pages / 100 as hundreds, pages / 100 + 1, count(*) from book group by hundreds;
select pages as shelf, count(*) from book group by shelf, 1;
select 'all', count(*) from book where id < 0 group by 1;
select s.*, (select width * 2), count(b.id) from shelf s left join book b on b.shelf = s.id group by s.id;
select (select label from shelf where id = book.shelf), sum(pages) from book group by 1;
select pages + 0.5, lower(title) like any (array['o%', 's%']) from book group by pages::numeric, lower(title);
select 1 from book having min(pages) = 0;
select 1 from book where id < 0 having true;
-- fails: 42803
select title from book group by shelf;

-- An aggregate belongs to the query whose columns it reads.
select (select max(pages)) from book;
select shelf, (select count(*) + sum(pages) from loan where days < count(price) * 5) from book group by shelf;
select shelf from book group by shelf having exists (select from loan where book = max(id));

-- Order, DISTINCT and FILTER within a call.
select string_agg(title, '/' order by -pages, id), array_agg(distinct pages order by pages desc), count(distinct shelf) filter (where pages > 100) from book;
select array_agg(id order by 1000 / pages, id) filter (where pages > 0) from book;
select shelf, percentile_cont(0.25) within group (order by pages desc), percentile_disc(0.5) within group (order by title), mode() within group (order by price) from book group by shelf;
select rank(120) within group (order by pages), dense_rank(100) within group (order by pages desc), percent_rank(null) within group (order by price),
  cume_dist(1, 'P') within group (order by shelf nulls first, title), dense_rank(3, 0) within group (order by shelf, pages) filter (where id > 1) from book;
select percent_rank(1) within group (order by id), cume_dist(1) within group (order by id) from book where id < 0;

-- Grouping sets.
select shelf, pages, grouping(shelf, pages), count(*), sum(pages) from book group by cube (shelf, pages);
select shelf + 1, coalesce(shelf + 1, -1), (select pages), count(*) from book group by grouping sets ((shelf + 1), (pages), (), ());
select shelf, count(*) from book where id < 0 group by rollup (shelf);
select shelf, pages, count(*) from book group by distinct rollup (shelf), rollup (shelf, pages) having shelf is null or grouping(pages) = 0;
select shelf, shelf from book group by grouping sets ((1), (2));
select 'x', 'x' || 'y', count(*) from book group by rollup (1);
select id, label, room, count(*) from shelf group by id, rollup (room) order by grouping(room), id;
select shelf, sum(pages), rank() over (partition by grouping(shelf) order by sum(pages)) from book group by rollup (shelf);
select sum(n) filter (where total = 0) = sum(n) filter (where total = 1)
  from (select grouping(g) as total, count(*) as n from generate_series(1, 200) g where random() < 0.5 group by rollup (g)) counts;

-- Windows.
select id, sum(pages) over w, count(*) over (w rows between 1 preceding and 1 following), rank() over (partition by pages / 100 order by -id)
  from book window byShelf as (partition by shelf), w as (byShelf order by id);
select id, count(*) over (order by pages range between 60 preceding and current row exclude ties),
  count(*) over (order by added desc range '1 day' preceding), sum(id) over (order by price groups between current row and 1 following) from book;
select shelf, sum(sum(pages)) over (order by count(*), shelf), lag(shelf, 1, -1) over (order by shelf) from book group by shelf;
select distinct shelf, count(*) filter (where pages > 100) over (partition by shelf) from book;
select id from book order by dense_rank() over (order by pages desc), id limit 3;
-- parameters: 1, 2
select id, sum(id) over (order by id rows between ? preceding and ? following) from book;

-- A grouped value is recognized within a larger one.
select label || '!', count(*) from shelf group by label::text;
-- fails: 42803
select label from shelf group by label::text;
select id between 1 and 2 and room is null, count(*) from shelf group by id between 1 and 2, room;
select 1 + (select count(*) from book where book.id < shelf.width) from shelf group by (select count(*) from book where book.id < shelf.width);
