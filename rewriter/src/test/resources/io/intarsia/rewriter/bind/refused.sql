select shelf from shelf
select (1, 2)
select ctid from shelf
select case floor(random() * 2) when 0 then title when 1 then null end from book
select title collate "pg_c_utf8" from book
select to_json(s) from shelf left join (select 1) s on true
select (random(), 1) < (0.5, 2)
select array(select tags from book)
select tags[1:2][1:2] from book
select rank(1) within group (order by random()) from book
update shelf set (id, width) = (select 1, random())
select (select count(book)) from book
merge into shelf using (select 1 id) s on true when not matched by source then delete returning to_json(s)
