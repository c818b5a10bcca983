insert into shelf values (1, 'a')
insert into shelf values (?, ?, ?, ?, ?) returning *
insert into shelf (label, id) values (1, 1.5), (default, '2') returning id + 1, label as name, 'a'
insert into shelf default values
insert into shelf values (1, 'a', 'b', 1, null, 1)
insert into shelf (id, label) values (1)
insert into shelf (id) values (1, 'a')
insert into shelf values (1, 'a'), (2)
insert into shelf (id, id) values (1, 2)
insert into shelf (nothing) values (1)
insert into nothing values (1)
insert into shelf (id) values ('a')
insert into shelf (id) values ('1'::text)
insert into shelf (id) values (true)
insert into shelf (id) values (id)
insert into shelf (id) values (shelf.id)
insert into shelf (id) values (default + 1)
insert into shelf (id) values (count(*))
insert into shelf (id) values (generate_series(1, 2))
insert into shelf (id) values (generate_series(1, 2)), (1)
insert into shelf (id) values ((select max(id) from shelf))
insert into shelf (id, built) select '1', ? from book
insert into shelf (id, built) select 1, '2020-01-01' union select 2, '2020-01-02'
insert into shelf (id, built) select distinct 1, '2020-01-01'
insert into shelf (id) values (default) limit 1
insert into shelf select id, title from book order by 2 limit 1
insert into shelf select * from book
insert into shelf with a as (select 1) select *, 'a' from a
insert into shelf as s values (1) returning s.id
insert into shelf as s values (1) returning shelf.id
insert into shelf values (1) returning count(*)
insert into shelf values (1) returning rank() over ()
insert into shelf values (1) returning (select count(*) from book where book.shelf = shelf.id)
insert into book (tags, note, facts, code, seen, lent) values ('{a}', '{}', '{}', ?, ?, 't')
insert into book (facts) values ('{}'::text)
insert into book (tags) values (array[1])
insert into stamp (id) values (1)
insert into stamp (id) values (default), (1)
insert into stamp (id) select 1
insert into stamp values (default, 1, 2, default)
insert into stamp overriding system value values (1, 1, 2)
insert into stamp overriding user value values (1, 1, 2)
insert into stamp overriding system value values (1, 1, 2, 3)
insert into shelf values (1) on conflict do nothing
insert into shelf values (1) on conflict (id) where id > 0 do update set label = excluded.label || shelf.label where shelf.width > ? returning *
insert into shelf as s values (1) on conflict (id) do update set (label, room) = row(excluded.label, default) where s.* is distinct from excluded.*
insert into shelf values (1) on conflict (id) do update set width = width + 1
insert into shelf values (1) on conflict do update set width = 1
insert into shelf values (1) on conflict (nothing) do nothing
insert into shelf values (1) on conflict (id) do nothing returning excluded.id
insert into loan values (1, 1) on conflict (seq, book) do nothing
insert into book values (1) on conflict on constraint book_title do nothing
insert into book values (1) on conflict on constraint absent do nothing
update shelf set label = ?, width = width + ?, built = default where id = ? returning *
update shelf set nothing = 1
update shelf set id = 1, id = 2
update shelf set id = label
update shelf set id = count(*)
update shelf set id = 1 where 1
update shelf s set id = shelf.id
update shelf set (id, label) = (1, 'a'), (width) = row(default)
update shelf set (id, label) = (1, 'a', 2)
update shelf set (id) = (1)
update shelf set (id, label) = (select id, title from book where book.shelf = shelf.id order by pages limit 1)
update shelf set (id, label) = (select 1)
update shelf set label = title from book where book.shelf = shelf.id returning *
update shelf set label = title from book where id = 1
update shelf set id = 1 from shelf
update shelf set id = 1 from (select shelf.id) s
update shelf set id = 1 from lateral (select shelf.id) s
update shelf set id = 1 from book join loan on shelf.id = 1
update stamp set id = 1
update stamp set twice = 1
update stamp set id = default, twice = default, copy = 1
delete from shelf
delete from shelf s using book b where b.shelf = s.id returning s.*, title
delete from shelf where nothing
delete from shelf where count(*) > 1
merge into shelf s using book b on s.id = b.shelf when matched and pages > ? then update set label = title when matched then delete when not matched then insert (id, label) values (b.id, ?) when not matched by source then update set width = id returning *
merge into shelf using (values (1)) v (id) on shelf.id = v.id when not matched then insert values (id)
merge into shelf using book on true when not matched then insert default values when matched then do nothing
merge into shelf using book on true when not matched then insert values (shelf.id)
merge into shelf using book on true when not matched by source then update set label = title
merge into shelf using book on true when matched then delete when matched then do nothing
merge into shelf using book on true when matched then update set id = id
merge into shelf using shelf on true when matched then delete
merge into stamp using book on true when not matched then insert values (1)
with gone as (delete from book returning id, title) insert into shelf select * from gone
with gone as (delete from book returning id), a as (select * from gone) select * from a, a b
with gone as (delete from book) select 1
with gone as (delete from book) select * from gone
with a as (select 1 x), b as (update shelf set id = (select x from a) returning id) delete from book using a, b
with b as (with a as (select 1) insert into shelf select * from a returning id) select * from b
select * from (with gone as (delete from book returning id) select * from gone) s
with shelf as (select 1) update shelf set label = 'a'
with recursive a as (insert into shelf select * from a returning id) select 1
insert into wide values (1, 'a') on conflict (id) do update set name = excluded.name returning *
update wide w set name = 'a' where w.width > 2 returning name
update wide set label = 'a'
delete from wide using book where wide.id = shelf returning wide.*
merge into wide using book on true when not matched by source then delete
delete from totals
merge into shelf using book on true when matched then delete returning merge_action(), (select merge_action())
delete from shelf returning merge_action()
