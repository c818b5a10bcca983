select from t
select all a b, c as from, t.*, "Q" top, 1 minus, a + b and from s.t x (p, q), only u, v * where a and not b or c
select distinct on (a, b) c from t group by distinct a, (b, c), () having c window w as (partition by a), v as (w order by b)
select a from t join u join v using (k) on y left outer join w cross join z on x, p natural full join q
select a from ((t join u on x) right join (select 1) v on y) j (c) inner join ((select 1) union select 2) k on true
select a from f(b) with ordinality as x (a, b), lateral g(c) y, lateral (values (1), (2)) z (a), current_date
select a from t order by a desc nulls last, b using <, c nulls first offset 2 rows fetch next 3 rows with ties
select a from t for update of t, u nowait for key share of v skip locked limit all offset 1
select a from t offset 1 limit 2 for no key update for share
select a from t union distinct select b intersect all (select c order by 1 limit 1) except all values (1) union table t order by 1
(select a order by a) fetch first row only for read only
with recursive a (b) as not materialized (select 1), c as materialized (delete from t returning *) table a
select a from t group by rollup (a, (b, c)), cube (d), grouping sets (a, (), grouping sets (b), rollup (c))
select sum(distinct a order by b) filter (where c) over (w order by a groups between 1 preceding and unbounded following exclude ties)
select count(*) over w, rank() over (range current row exclude no others), mode() within group (order by a), f(x => 1)
select a is null = true, - + - 60, a isnull, b notnull, a is not distinct from b, a is not unknown, a is nfc normalized
select a not between symmetric 1 + 2 and 3, a not in (1, 2), a in (select 1), a = any (b), a < all (select 1), a not like any (b)
select a like b escape c, a not ilike b, a not similar to b escape c, a ~~* b, a operator(pg_catalog.+) b, |/ a, a -> 'k' #>> b
select case a when 1 then 2 when 3 then 4 else 5 end, case when a then b end::text, exists (select 1), array(select 1)
select array[[1, 2], [3, 4]], array[]::int[], a[1][2:3][:], (a).b, row(), row(1), (a, b) overlaps (c, d), ((select 1) + 2)
select cast(a as double precision), a::character varying(3)[], a::timestamp(3) with time zone, a::numeric(5, -1) array, a::s.e
select date '2020-01-01', interval '1' day to second(2), interval(2) '1', time with time zone '1:00', char(2) 'a', n'a', x'1f'
select extract(year from a), substring(a from 1 for 2), substring(a similar b escape c), substring(a, 1), position(a in b)
select trim(leading a from b), trim(from a), trim(a, b), overlay(a placing b from 1 for 2), nullif(a, b), coalesce(a), left(a, 1)
select current_timestamp(3), user, current_schema, current_schema(), a at time zone b collate "C", a at local, collation for (a)
select e'a\n', $x$ ' $x$, u&'\0061', 0x1f, 1_000, .5e-3, 1., "a""b"
insert into t default values returning a, b as c
insert into s.t as x (a, b) overriding system value values (1, default), (2, 3) on conflict do nothing
insert into t (select 1) union select 2 order by 1 on conflict on constraint c do update set a = 1 where b returning *
with w as (select 1) insert into t overriding user value select a from u join w on c on conflict (a, (b + 1), lower(c)) where d do update set (a, b) = (select 1, 2)
update only t x set a = default, (b) = row(1), (c, d) = (1, 2) from u join v on c, w where d returning e
delete from t as x using u join v using (a), (select 1) w, f(a) g where d returning e
merge into t x using u join v on a on b when matched and c then do nothing when matched then update set a = 1 when not matched by source and d then delete
merge into t using (values (1)) u (a) on b when not matched by target and d then insert (a) overriding system value values (b) when not matched then insert default values returning a
