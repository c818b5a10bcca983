select id from book order by pages + 1, 1, id desc
select pages as id from book order by id
select pages a, sold a from book order by a
select * from shelf, book order by id
select id, * from shelf order by id
select pages a from book order by a + 1
select id from book order by 2
select id from book order by 'a'
select id from book order by null
select id from book order by note
select 'a', null from book order by 1, 2
select title from book order by title collate "C", lower(title) collate "default"
select distinct shelf, 'a', shelf from book order by book.shelf
select distinct shelf + 1 from book order by shelf + 1
select distinct shelf from book order by id
select distinct note from book
select distinct on (shelf, lent) id from book order by lent, shelf desc, id
select distinct on (shelf, lent) id from book order by lent
select distinct on (shelf) id from book order by id
select distinct on (shelf, lent) id from book order by shelf, id, lent
select distinct on (1) shelf + 1, note from book
select distinct on (count(*)) shelf from book group by shelf
select id from book limit 1.5 offset '2'
select id from book limit all offset null
select id from book limit id
select id from book limit title
select id from book limit true
select id from book limit 'a'
select id from book limit count(*)
select id from book limit (select count(*) from shelf)
select (select 1 from shelf limit book.id) from book
select id from book order by pages + 1 fetch first 2 rows with ties
select id from book fetch first 2 rows with ties
values (1, 'a', null), (2.5, 'b', null)
values (1), (1, 2)
values (1), (true)
values (1), ('a')
values (default)
values (count(*))
values (1), (2) order by column1 + 1 desc limit 1
values (1) for update
table shelf
select label, width from shelf union select label, width from shelf
select label, width, room from shelf union all select 'a', 1, label from shelf
select 1 a union select 2.5 b union all select 3::real order by a
select null union select 1
select null union select null union select 1
select 1 union select 'a'
select 1 union select 'a'::text
select distinct '1' union select 1
select 1 union select 1, 2
select union select
select note from book union select note from book
select note from book union all select note from book
select id from book intersect select sold from book except all select 1.5
(select id from book order by 1 limit 1) union (select 1 union select 2) order by 1 limit 1
select id from book union select 1 order by id + 1
select id from book union select 1 order by book.id
select id from book union select 1 order by pages
select id from book union select 1 for update
(select id from book for update) union select 1
(with a as (select 1) select null from a) union select 1
with a as (select id, label from shelf), b (x) as (select * from a) select * from a, b
with a as (select 'a') select * from a
with a (x, y) as (select 1) select * from a
with a as (select 1), a as (select 2) select 1
with a as (select * from b), b as (select 1) select 1
with recursive a as (select * from b), b as (select 1 x) select * from a
with shelf as (select label from shelf) select * from shelf
with shelf as (select 1) select * from public.shelf
with a as (select nothing) select 1
with a as (select random() r) select (select r from a)
with a as materialized (select 1 x) select * from (with a as (select x + 1.5 y from a) select * from a) s, a
select (with a as (select label) select * from a union select * from a) from shelf
with recursive n (i) as (select 1 union all select i + 1 from n where i < 3) select * from n
with recursive n as (select 'a' t union select t || 'a' from n) select * from n a, n b
with recursive n as (select 1 union select 2 order by 1) select * from n
with recursive n (i) as (select 1 union all select i + 1.5 from n) select * from n
with recursive n (t) as (select label from shelf union all select t || 'a' from n) select * from n
with recursive n (i) as (select null union all select 1 from n) select * from n
with recursive n (i) as (select i from n) select 1
with recursive n (i) as (select i from n union select 1) select 1
with recursive n (i) as (select 1 intersect select i from n) select 1
with recursive n (i) as (select 1 union select a.i from n a, n b) select 1
with recursive n (i) as (select 1 union select (select i from n)) select 1
with recursive n (i) as (select 1 union select i from shelf left join n on true) select 1
with recursive n (i) as (select 1 union select i from n left join shelf on true) select * from n
with recursive n (i) as (select 1 union select max(i) from n) select 1
with recursive n (i) as (select 1 union (select 1 except select i from n)) select 1
with recursive n (i) as (select 1 union select i from n order by 1) select 1
with recursive n (i) as (select 1 union select i from n limit 1) select 1
with recursive n (i) as (select 1 union (with m as (select i from n) select a.i from m a, m b)) select * from n
with recursive a (i) as (select 1 union select i from b), b (i) as (select i from a) select 1
select generate_series(1, 2), unnest(tags), generate_series(1, generate_series(1, id)) + 1 from book order by id
select unnest(tags) t, count(*) from book group by 1
select unnest(array_agg(id)) from book
select unnest(tags) from book group by shelf
select distinct unnest(tags) from book
select rank() over (partition by unnest(tags)), generate_series(1, rank() over ()) from book
select 1 from book where generate_series(1, 2) = 1
select case when true then generate_series(1, 2) end
select coalesce(generate_series(1, 2), 1)
select 1 limit generate_series(1, 2)
select * from shelf, book where shelf.id = 1 order by pages + 1 limit 1 for update of shelf nowait for share skip locked
select * from wide, (select * from book) b for update
select * from shelf left join book on true for update of shelf
select * from shelf for update of book
select * from shelf s for update of shelf
select * from generate_series(1, 2) g for update of g
with a as (select 1) select * from a for update of a
with a as (select 1) select * from a for update
select distinct id from shelf for update
select count(*) from shelf for share
select rank() over () from shelf for update
