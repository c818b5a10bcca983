select * from shelf
select shelf.* , book.id from shelf, book
select public.shelf.id, shelf.label, public.shelf.* from public.shelf
select public.s.id from shelf s
select other.shelf.id from shelf
select a.b.c.d.e from shelf
select elsewhere.public.shelf.id from shelf
select * from elsewhere.public.shelf
select * from other.shelf
select shelf.id from shelf s
select s.nothing from shelf s
select nothing from shelf
select id from shelf, book
select x.* from shelf
select *
select
select from shelf
select * from shelf, shelf
select * from shelf a, book a
select * from shelf join shelf on true
select * from shelf s (a, b)
select id from shelf s (a, b)
select a from shelf s (a, a)
select * from shelf s (a, b, c, d, e, f)
select "ID" from shelf
select ID as "Big", Label "order" from SHELF
select (s).id, (s.*).label from shelf s
select (s).nothing from shelf s
select * from wide
select public.wide.name, w.sum from wide, totals w
select * from wide w (a)
select * from (select 1, 'a', null) s
select * from (select 1) s, (select 2) s
select * from (select 1), (select 2 as b)
select s.a from (select 1 a, 2 a) s
select * from (select id, id from shelf) s
select * from shelf, (select shelf.id) s
select * from shelf, (select label) s
select * from shelf, lateral (select shelf.id, label) s
select * from shelf left join lateral (select id) s on true
select * from shelf right join lateral (select shelf.id) s on true
select * from shelf full join lateral (select label) s on true
select * from shelf, book join loan on shelf.id = loan.book
select * from shelf, book join loan on label = reader
select * from shelf, book join lateral (select label, title) s on true
select * from shelf, lateral (select max(shelf.id)) s
select * from shelf join book using (id)
select id, shelf.id, book.id from shelf full join book using (id)
select * from shelf natural join book
select * from shelf natural left join loan
select * from shelf right join (select 1::bigint id, 'a'::varchar(5) label) s using (label, id)
select * from shelf join (select 1.5 id) s using (id)
select * from shelf join (select 'a'::text id) s using (id)
select * from shelf join book using (id, id)
select * from shelf join book using (label)
select * from shelf join book using (title)
select * from (shelf cross join book) join stamp using (id)
select * from shelf join book using (id) join stamp using (id)
select id from shelf join book using (id), stamp
select j.* from (shelf join loan on true) j
select shelf.id from (shelf join loan on true) j
select j.a, b, room from (shelf join loan on true) j (a, b)
select * from (shelf join loan on true) shelf, loan
select * from shelf a join (book b join loan c on b.id = c.book) on a.id = b.shelf
select * from shelf a join (book b join loan c on a.id = c.book) on true
select * from shelf join book on 1
select * from shelf join book on 't'
select * from shelf join book on count(*) > 1
select (select label) from shelf
select (select id from book) from shelf
select (select (select shelf.id + book.id) from book) from shelf
select (select s.label from book s) from shelf s
select * from generate_series(1, 3)
select * from generate_series(1, 3) g
select g.n, g.ordinality from generate_series(1, 3) with ordinality g (n)
select generate_series.* from generate_series(1.5, 3) with ordinality
select * from book, unnest(tags) t
select * from unnest(array[1], array['a']) with ordinality u
select * from unnest(array[1], array['a']) u (a, b, c)
select * from lower('A')
select * from lower('A') with ordinality l
select * from coalesce(1, 2)
select * from current_date
select * from cast(1 as text)
select * from count(*)
select * from generate_series(1, generate_series(1, 2))
select * from generate_series('a'::text, 2)
select * from nothing(1)
