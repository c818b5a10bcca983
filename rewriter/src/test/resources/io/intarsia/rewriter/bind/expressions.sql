-- Labels
select 1, 'a', null, true, 1.5, 2147483648, -2147483648, 9223372036854775808, 1e3
select id + 1, -id, id::text, 1::text, 1::int::text, cast(1 as double precision), date '2020-01-01', interval '1' day from shelf
select case when true then 1 end, case when true then 1 else id end, (case when true then 1 end)::text from shelf
select coalesce(1), nullif(1, 2), greatest(1, 2), least(1.5, 2), exists (select), array[1], array(select 1), (array[1])[1]
select (select * from totals)
select (select label from shelf), (select 1)::text, (select max(id) from shelf)::text, (select * from (values (1)) v)
select current_date, current_timestamp, current_timestamp(3), localtime(0), localtimestamp, current_user, now()
select trim(label), substring(label from 1), position('a' in label), extract(year from built), built at time zone 'UTC' from shelf
select tags[1], tags[1:2], facts['a'], title collate "C", ('{1}'::int[])[1] from book
select pg_catalog.lower('a'), date(seen), text(id), int4(ratio) from book
-- Types and modifiers
select label::varchar, label::varchar(3), room::text, width::numeric, width::numeric(3), 'a'::char, char 'ab' from shelf
select coalesce(label, label), coalesce(label, 'a'), coalesce(label, room), coalesce(room, label), coalesce(width, id) from shelf
select case when true then label else label end, case when true then label end, case when true then room else label end from shelf
select nullif(label, 'a'), nullif(width, 1), nullif(id, 1.5), greatest(width, width), greatest(label, label) from shelf
select coalesce(pages, sold), coalesce(weight, 1.5), coalesce(seen, date '2020-01-01'), coalesce(null, null) from book
select coalesce(id, title) from book
select coalesce(id, 'a') from book
select coalesce(note, facts) from book
select case when id then 1 end from book
select case id when 'a' then 1 end from book
select case '1' when 1 then 1 end
select case id when title then 1 end from book
select case when true then 1 else true end
select 'a'::int
select '2020-13-45'::date
select 'maybe'::boolean
select '99999'::smallint
select built::int from shelf
select 1::nothing
select 1::serial
select 'a'::varchar(0)
select 'a'::text(3)
select 1::numeric(1001)
select array[1, 2.5], array['a', null], array[[1], [2]], array[]::int[], array['1', 2]::text[], array[label] from shelf
select array[]
select array[1, true]
select id[1] from book
select tags['a'] from book
select tags[title] from book
select tags[1.5], tags[:1], tags[1:] from book
select id collate "C" from book
select default
-- Conditions
select 1 where 1
select 1 where 'yes' and null
select 1 where 'perhaps'
select not id from book
select id and true from book
select id is true from book
select lent is not unknown, 'a' is null, (id, title) is not null, book is null, book.* is not null from book
select id = title from book
select id = 'a' from book
select note = note from book
select code = 'a' from book
select code = title from book
select id between 1 and 2.5, id not between symmetric 1 and '2', title between 'a' and 'b' from book
select id between 1 and title from book
select id in (1, 2.5), id in ('1', '2'), title in ('a', title), id not in (pages), null in (1, 2) from book
select id in (1, 'a') from book
select id in (1, true) from book
select title in (1, 2) from book
select id is distinct from 1.5, note is distinct from null, (id, title) is not distinct from (1, 'a') from book
select id is distinct from title from book
select a is distinct from b from shelf a, shelf b
select (id, title) = (1, 'a'), (id, title) < (1, 'a'), row(id) >= row(1), (id, title) in ((1, 'a'), (2, 'b')) from book
select (id, title) = (1, 'a', 2) from book
select (id, title) = (1, 2) from book
select (id, title) + (1, 2) from book
select row() = row()
select row(a.*) = row(b.*) from shelf a, shelf b
select (id, title) = (select 1, 'a'), (id, pages) > (select id, id from shelf order by 1 limit 1) from book
select (id, title) = (select 1) from book
select id = any (array[1.5]), id <> all ('{1}'), title like any (tags), title ilike all ('{a}'), 'a' = any (tags) from book
select id = any (1) from book
select id = any (tags) from book
select id + any (array[1]) from book
select id = any (null) from book
select id in (select width from shelf), id > all (select 1), title like any (select label from shelf) from book
select (id, title) in (select id, label from shelf), (id, title) < any (select id, label from shelf) from book
select id in (select 1, 2) from book
select (id, title) in (select 1) from book
select id in (select '1') from book
select id + any (select 1) from book
select (select 1, 2)
select (select)
select array(select 1, 2)
select (select id from shelf) between 1 and 2, case (select id from shelf) when 1 then 1 when 2 then 2 end
-- Calls
select nothing(1)
select lower(1)
select lower(*)
select lower(distinct title) from book
select lower(title) over () from book
select lower(title) filter (where true) from book
select '1' + '2'
select title + 1 from book
select make_interval(days => 3), make_interval(1, secs => 1.5)
select make_interval(days => 3, 1)
select make_interval(ages => 3)
-- Parameters
select ?
select id from book where id = ? and title = ? and seen > ? and ? and code = ? and ? < weight
select id from shelf where label = ? and room = ? and width = ? and built between ? and ?
select id from book where id in (?, ?) and title in (?, ?) and id = any (?) and title like ? limit ? offset ?
select ?::int, cast(? as varchar(3)), coalesce(?, 1.5), case when ? then ? else 1 end, ? + 1, lower(?), ? || 'a'
select ? union select 1
select * from (values (?, 1), (1.5, ?)) v
select ? from shelf order by 1
select (id, title) > (?, ?) from book
select * from generate_series(1, ?)
select sum(id) over (order by id rows ? preceding), lag(title, ?) over () from book
-- Rows and volatile operands
select to_json(s), row_to_json(s.*), to_jsonb((1, 'a')), to_jsonb(b) from shelf s left join book b on true
select json_agg(s order by id), jsonb_agg(s) from (select id, label from shelf) s
select case floor(random() * 2) when 0 then 'a' when 1 then 'b' end
