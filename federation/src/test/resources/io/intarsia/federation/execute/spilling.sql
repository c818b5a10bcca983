select * from $a a order by g desc, t, k nulls first, i;
select i from $a a order by n desc, i limit 700 offset 20;
select distinct k, g from $a a;
select k, count(*), count(g), sum(n), avg(i), max(t), count(*) filter (where g > 2) from $a a group by k;
select k, count(distinct g), sum(distinct n), array_agg(distinct g), string_agg(t, ',' order by i desc) from $a a group by k;
select g, percentile_cont(0.25) within group (order by k), mode() within group (order by t desc) from $a a group by g;
select count(distinct t), array_agg(k order by t, i) filter (where g = 1) from $a a;
select k, g from $a a intersect select k, g from $b b;
select k from $a a intersect all select k from $b b;
select k, g from $a a except select k, g from $b b;
select k from $a a except all select k from $b b;
select n, t from $a a union select n, t from $a b;
with c as materialized $a select x.i, y.i from c x join c y on x.i = y.k;
with recursive r(n) as (select 1 union select (n * m) % 2003 from r, (values (2), (5)) f(m)) select n from r;
with recursive r(n, d) as (select i, 0 from $a a union all select n + 1, d + 1 from r where d < 2) select * from r;
select i, k in (select j from $b b), k not in (select k from $b b) from $a a;
select i, (k, g) in (select k, g from $b b), (k, t) not in (select j, t from $b b) from $a a;
select i, row_number() over w, rank() over (order by k), dense_rank() over (order by k desc), ntile(7) over w,
  percent_rank() over (partition by g order by t), cume_dist() over (partition by g order by t)
from $a a window w as (order by k, i);
select i, lag(t) over w, lead(k, 300) over w, lag(k, g, -1) over w, lead(k, -2, i) over w, sum(n) over ()
from $a a window w as (order by t, i);
-- A value of every class passes through a file.
select i, i % 2 = 0, i::real / 3, i::float8 / 7, (i + 0.10) * 1e30, -n, t || U&'\00e9\+01F600', t::bytea, md5(t)::uuid,
  date '2020-01-01' + i, time '10:00' + i * interval '1.5 s', timestamp '0001-01-01' - i * interval '1 hour',
  extract(epoch from timestamptz '2020-01-01 00:00+00' + i * interval '1.25 s'), i * interval '-1 mon 2 days 3 s',
  array[array[k, null], array[g, i]], date 'infinity', timestamp '-infinity', timestamptz 'infinity'
from $a a order by k, i;
