select count(*), sum(pages), sum(sold), avg(pages), avg(weight), min(title), bool_and(lent), array_agg(id) from book
select min(label), max(room), sum(width), string_agg(label, ',' order by id desc) from shelf
select id, count(*) from book
select count(*) from book order by id
select 1 from book having id > 1
select 1 from book having true
select shelf from book group by shelf having count(*) > 1 order by max(id)
select shelf + 1, (shelf + 1) * 2 from book group by shelf + 1
select 1 + shelf from book group by shelf + 1
select shelf from book group by shelf + 1
select shelf + 1 as next from book group by next
select pages as shelf from book group by shelf
select pages a, sold a from book group by a
select pages a, pages a from book group by a
select shelf, pages from book group by 2, 1
select shelf from book group by 2
select shelf from book group by 0
select shelf from book group by -1
select shelf from book group by 'a'
select shelf from book group by 1.5
select 1 from book group by null
select 1 from book group by true
select 'a', 5 from book group by 1, 2
select count(*) from book group by 1
select 1 from book group by count(*)
select rank() over () from book group by 1
select 1 from book group by note
select 1 from book group by ()
select shelf, pages from book group by (shelf, pages)
select * from shelf group by id
select * from shelf s (a) group by a
select * from shelf group by label
select title from book group by title having pages > 1
select reader from loan group by book
select reader from loan group by seq, book
select label, (select width), count(*) from shelf left join book on book.shelf = shelf.id group by shelf.id
select title from shelf join book on book.shelf = shelf.id group by shelf.id
select label from (select * from shelf) s group by id
select name from wide group by id
select label from shelf group by rollup (id)
select label from shelf group by id, rollup (room)
select id, label from shelf join book using (id) group by id
select id from shelf full join book using (id) group by id
select shelf.id from shelf full join book using (id) group by id
select (select shelf) from book group by shelf
select (select pages) from book group by shelf
select (select shelf + 1) from book group by shelf + 1
select (select label from shelf where id = book.shelf) from book group by 1
select (select label from shelf where id = book.shelf) from book group by (select label from shelf where id = book.shelf)
select (select max(pages)) from book
select id, (select max(pages)) from book
select (select max(pages + width) from shelf) from book
select (select sum(width + max(pages)) from shelf) from book
select (select sum(max(pages))) from book
select 1 from book where id = (select max(pages))
select shelf from book group by shelf having exists (select from shelf where id = max(pages))
select 1 from book where count(*) > 1
select sum(count(*)) from book
select sum(rank() over ()) from book
select sum(generate_series(1, 2))
select count(*) filter (where count(*) > 1) from book
select count(*) filter (where id) from book
select count(*) filter (where lent), sum(1 / pages order by 2 / pages) filter (where pages > 0) from book
select count() from book
select sum(*) from book
select sum(title) from book
select sum('1')
select max('a'), count('a'), count(null)
select count(distinct note) from book
select count(distinct (id, title)), count(book.*), count(book) from book
select array_agg(distinct title order by title), string_agg(distinct label, ',' order by label) from book, shelf
select array_agg(distinct title order by id) from book
select array_agg(title order by note) from book
select percentile_cont(0.5) within group (order by pages), percentile_disc(0.5) within group (order by title desc), mode() within group (order by id) from book
select percentile_cont(ratio) within group (order by pages) from book
select percentile_cont(ratio) within group (order by pages) from book group by ratio
select percentile_cont(0.5, pages) from book
select sum() within group (order by pages) from book
select percentile_cont(0.5) within group (order by pages) over () from book
select shelf, lent, grouping(shelf, lent), count(*) from book group by cube (shelf, lent) having grouping(lent) = 0 order by grouping(shelf)
select shelf + 1, (select lent) from book group by grouping sets ((shelf + 1), (lent), (), rollup (lent, (id, pages)))
select grouping(shelf) from book group by shelf
select grouping(pages) from book group by shelf
select grouping(shelf) from book
select 1 from book where grouping(shelf) = 0 group by shelf
select (select grouping(shelf)) from book group by rollup (shelf)
select count(*) from book where random() < 0.5 group by distinct rollup (shelf), rollup (shelf)
select 1 from book group by cube (id, id, id, id, id, id, id, id, id, id, id, id, id)
select rank(1, 'a') within group (order by id, title), dense_rank(1) within group (order by ratio), percent_rank(?) within group (order by id), cume_dist(1.5) within group (order by id) from book
select rank(1, 2) within group (order by id) from book
select rank(id) within group (order by id) from book
-- Windows
select rank() over (order by id), row_number() over (), lag(title) over (), lead(pages, 1, 0) over (), ntile(2) over (), sum(pages) over (partition by shelf + 1) from book
select first_value(label) over (), nth_value(width, 2) over (), percent_rank() over () from shelf
select sum(sum(pages)) over (order by count(*)), rank() over (partition by shelf) from book group by shelf
select sum(pages) over () from book group by shelf
select rank() over (order by pages) from book group by shelf
select rank() over (order by count(*)) from book
select rank() from book
select rank() over (order by note) from book
select 1 from book where rank() over () = 1
select 1 from book having rank() over () = 1
select sum(rank() over ()) over () from book
select rank() over (order by rank() over ()) from book
select count(distinct id) over () from book
select array_agg(id order by id) over () from book
select rank() filter (where true) over () from book
select count(*) filter (where lent) over () from book
select rank() over w, sum(id) over (w rows 1 preceding), sum(id) over v from book window p as (partition by shelf), w as (p order by id), v as (w groups current row)
select rank() over w from book
select 1 from book window w as (), w as ()
select 1 from book window w as (v), v as ()
select 1 from book window w as (order by nothing)
select rank() over (w partition by id) from book window w as ()
select rank() over (w order by id) from book window w as (order by id)
select rank() over (w) from book window w as (rows current row)
select sum(id) over (groups current row) from book
select sum(id) over (range 1 preceding) from book
select sum(id) over (order by id, pages range 1 preceding) from book
select sum(id) over (order by title range 1 preceding) from book
select sum(id) over (order by id range 1.5 preceding) from book
select sum(id) over (order by seen range between '1 day' preceding and interval '1 day' following), sum(id) over (order by ratio range 1 preceding) from book
select sum(id) over (rows id preceding) from book
select sum(id) over (rows true preceding) from book
select id from book order by rank() over (order by pages)
select pages a, rank() over (order by a) from book
select * from book group by id
