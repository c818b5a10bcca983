select count(*), sum(i), array_agg(i order by i), count(distinct i) from $a a where false;
select g, count(*) from $a a where false group by g;
select from $a a group by ();
select distinct on (g) g, i from $a a order by g, i desc;
select x, count(*) from (values (1.0), (1.00), (null), (null), (2)) v(x) group by x;
select count(distinct x) from (values (0::float8), ('-0'), ('NaN'), ('NaN')) v(x);
select g, n, count(*), grouping(g, n) from $a a group by cube (g, n);
select i from $a a order by i limit 0;
select i from $a a order by i limit null offset 898;
select i from $a a order by i limit 9223372036854775807 offset 899;
select i from $a a order by i offset 901;
select g from $a a order by g desc fetch first 130 rows with ties;
select g from $a a order by g offset 3 fetch first 1 row with ties;
select i from $a a limit -1;
select i from $a a limit 0 offset -1;
select 1 / (3 - i) from generate_series(1, 5) i limit 2;
with recursive r(n) as (select 1 union all select n + 1 from r) select n from r limit 5;
with c as materialized (select 1 / (3 - i) from generate_series(1, 5) i) select * from c limit 2;
with c as materialized (select 1 / i from generate_series(0, 1) i) select 1;
select i, (with c as materialized (select i + j x from generate_series(1, 3) j) select sum(x) + (select max(x) from c) from c)
from generate_series(1, 4) i;
select i, (with recursive r(n) as (select 1 union all select n + 1 from r where n < i) select sum(n) from r)
from generate_series(1, 4) i;
select * from unnest(array['x', null, 'z']) with ordinality;
select (select i from $a a);
select (select i from $a a where false), array(select i from $a a where false), exists (select 1 / 0 where false);
select case when i > 5 then (select j from $b b) end from generate_series(1, 5) i;
select array(select g from $a a where i < 5 order by i desc);
select x, (select x::text) from (values (1.0), (1.00)) v(x);
select i, (select (select i * 10 + j) from generate_series(1, 1) j) from generate_series(1, 3) i;
select count(distinct x) from (select (select random() + i * 0) x from (values (1), (1), (1)) v(i)) s;
select count(distinct x) from (select (select random()) x from generate_series(1, 3)) s;
select k, k in (select j from $b b where false), k > all (select j from $b b where j < 9), k < any (select g from $b b),
  k <> any (select 7), k <> any (select j from $b b where j < 3), k >= all (select g from $b b)
from $a a where i < 50;
select i, g in (select b.g from $b b where j between i and i + 2), g > any (select b.g from $b b where j = i) from $a a where i < 30;
select i, j from $a a left join lateral (select j from $b b where b.k = a.k order by j limit 1) b on j < 300 where i < 40;
select i, j from generate_series(0, 3) i, generate_series(1, i) j;
select * from (select 1 x where false) l full join (values (1), (null)) r(y) on x = y;
select ntile(0) over () from $a a;
select nth_value(i, 0) over () from $a a;
select i, ntile(nullif(i, 1)) over (order by i), ntile(9) over (order by i) from generate_series(1, 6) i;
select sum(i) over (order by i rows -1 preceding) from $a a;
select sum(i) over (order by i range between current row and -1 following) from $a a;
select sum(i) over (order by i groups null::int preceding) from $a a;
select x, count(*) over (order by x range between 9223372036854775807 preceding and 1 following)
from (values (-9223372036854775808), (0), (9223372036854775807)) v(x);
select x, count(*) over (order by x range between 'infinity' preceding and 1 following),
  count(*) over (order by x desc range between 1 preceding and 'infinity' following)
from (values (1::float8), (2), ('infinity'), ('-infinity'), ('NaN'), (null)) v(x);
select i, count(*) over (order by n range between 0.3 preceding and 0.5 following),
  count(*) over (order by date '2020-01-25' + k range interval '1 month' preceding),
  count(*) over (order by time '22:00' + k * interval '1 min' range between current row and interval '1 hour' following),
  count(*) over (order by k * interval '1 day' desc range interval '50 hours' preceding)
from $a a where i < 100;
select x, sum(x) over (order by i rows between current row and 1 following) from (values (1, 1.555), (2, 2), (3, 3.1)) v(i, x);
