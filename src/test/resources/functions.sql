-- Queries for FunctionsEverywhereTest, over the rows of Places. Each ends with a semicolon at the end of a line.
select * from t;
-- Arithmetic, with its scales and errors.
select id, s + 1, i / 2, i % -3, -n, abs(n), n * n, n + i, n - 0.005, u * n, u + 1, n / 3, l / 7 from t;
select id, coalesce(n, 0), coalesce(u, n, 1.000), case when b then n else i end, case when b then 1.0 else 2.00 end from t;
select s + s from t;
select i * 2 from t;
select -l from t;
select abs(s) from t;
select i / -1 from t;
select 1 / i from t;
select n / s from t;
select f * f from t;
-- Casts.
select id, n::int, n::numeric(8,1), i::numeric, l::numeric(21,2), s::numeric(6,1), n::float8, l::float8, r::float8, m::date, d::timestamp, z::date from t;
select id, l::text, n::text, u::text, f::text, r::text, b::text, d::text, z::text, p::text, c::text, x::char(2), v::varchar(1) from t;
select id, f::int, r::smallint from t where id in (1, 2, 5);
select n::numeric(3,1) from t;
select l::int from t;
select x::int from t;
-- Comparison and order.
select id, x < 'b', v >= 'apple', x > 'a￮', c = 'a  ', c < 'a b', c = v, c = x, v = 'APPLE', v in ('apple', 'x'), c in ('a', 'ab ') from t;
select id, n = 1.5, u = 1.5, u < n, i = 7.0, i > 6.5, r = 0.1, f > 1e308, r = 'NaN', p = '1 month', a < '{2}', j = '1', y < '\x80' from t;
select id, g > '7fffffff-0000-0000-0000-000000000002', z < '2024-03-31 03:00', m <= d, d < timestamp '2024-02-29 00:01', h > '10:30' from t;
select id, i = any ('{7,NULL}'), i <> all ('{}'::int[]), n = any ('{1.5,2.500}'), x = any ('{apple}'), i = any (a), i is distinct from s from t;
select id from t where c = 'a';
select id from t where c = '😀';
select id from t order by x, id;
select id from t order by v desc, id;
select id from t order by c, u, id;
select id from t order by u desc, id;
select id from t order by p, id;
select id from t order by j, id;
select id from t order by a, g, id;
select id from t order by y, r desc, id;
select count(distinct u), count(distinct v), count(distinct c), count(distinct p), count(distinct j), count(distinct z), count(distinct a) from t;
select v, count(*) from t group by v;
-- Text, whose letters are those of locale C.
select id, upper(x), lower(v), initcap(x), length(x), length(c), c || '.', x || v, substring(x, 0, 3), concat(c, n), lpad(v, 3, '*') from t;
select id, x like 'a%', x like 'a_b', v like '%\_%', c like 'a%', c like 'a   ', x ilike 'é%', v ilike 'a%E', x similar to '[[:alpha:]]+' from t;
select id, x ~ '^\w+$', v ~* '^É', regexp_replace(x, '[[:upper:]]', '_'), substring(v from '[a-z]+'), position('b' in x), md5(x) from t;
-- Dates and times.
select id, d - date '2000-01-01', d + 1, d + p, z + p, m - z, h + p, extract(dow from d), extract(epoch from z), date_trunc('day', z), age(m, d) from t;
select id, to_char(z, 'YYYY-MM-DD HH24:MI OF'), to_char(n, 'FM999G990D00'), z at time zone 'Asia/Tokyo', (m, p) overlaps (d::timestamp, m) from t;
-- Arrays and JSON.
select id, a[1], a[2:], a || i, array[i, s], cardinality(a), a @> '{1}', j -> 'k', j ->> 'k', j @> '{"k": 1}', jsonb_exists(j, 'k'), to_jsonb(m) from t;
select id, array[1, 2], '-0'::float8, time '24:00', interval '1 day', 1.50, ''::text, timestamp 'infinity' from t;
select id, nullif(v, 'apple'), nullif(n, 1.5), nullif(s, 1), greatest(i, n, null), least(x, v) from t;
-- Aggregates.
select count(*), count(x), sum(s), sum(i), sum(l), sum(n), sum(u), sum(p), avg(s), avg(l), avg(n), avg(u), avg(p), sum(distinct i), sum(n * s) from t;
select min(x), max(x), max(v), min(c), max(c), min(n), max(u), max(f), min(r), min(d), max(h), min(m), max(z), max(p), max(a) from t;
select bool_and(b), bool_or(b), every(i > 0), bit_and(i), bit_or(s), bit_xor(l), count(*) filter (where b), any_value(i) filter (where id = 1) from t;
select var_pop(i), var_samp(l), variance(n), stddev(u), stddev_pop(s), stddev_samp(n) filter (where id = 1), var_pop(n) filter (where id = 1) from t;
select sum(f), avg(f), sum(r), avg(r), var_pop(f), stddev(r) from t where id in (1, 2);
select corr(s, id), covar_pop(s, id), covar_samp(s, id), regr_slope(s, id), regr_intercept(s, id), regr_r2(s, id), regr_count(s, id), regr_sxx(s, id),
  regr_syy(s, id), regr_sxy(s, id), regr_avgx(s, id), regr_avgy(s, id) from t where id <= 4;
select sum(i), avg(n), min(x), bool_or(b), stddev(i), corr(s, id), regr_count(s, id), string_agg(x, ','), array_agg(i), mode() within group (order by i) from t where id > 9;
select string_agg(x, v order by id), string_agg(distinct v, ','), string_agg(y, y order by id), array_agg(n order by x desc), array_agg(distinct x),
  array_agg(array[id, s] order by id) from t;
select json_agg(n order by id), json_agg(a order by id), jsonb_agg(j order by id), json_object_agg(id, x order by id), jsonb_object_agg(id, d) from t;
select percentile_cont(0.3) within group (order by n), percentile_cont(array[0, 0.9, null]) within group (order by p desc),
  percentile_disc(0.5) within group (order by x), percentile_disc(1) within group (order by i desc), mode() within group (order by d) from t;
select percentile_cont(1.5) within group (order by n) from t;
select id, sum(n) over w, avg(u) over w, count(x) over w, sum(l) over w, max(v) over w from t window w as (order by id rows 1 preceding);
-- Functions that return rows.
select id, e from t, unnest(a) e;
select id, e from t, generate_series(s, 3, 2) e where id in (1, 2, 3);
select id, e from t, generate_series(n, 0, -0.75) e where id = 1;
select e from t, generate_series(l - 1, l) e where id = 4;
select e from t, generate_series(z - interval '1 day', z + interval '1 day', '1 day') e where id < 3;
select id, e from t, string_to_table(x, 'p', '') e;
select id, e from t, regexp_matches(v, '(\w)(p)?', 'g') e;
select id, e from t, regexp_split_to_table(x, '[aeiou]') e;
select id, key, value from t, jsonb_each_text(j) where id in (1, 5, 8);
select value, generate_subscripts('{5,6}'::int[], 1) from t, jsonb_array_elements(j) where id = 2;
-- What some versions of PostgreSQL lack, or answer otherwise.
select id, regexp_like(x, 'p+'), regexp_count(x, 'p'), regexp_instr(x, 'p'), regexp_substr(x, 'p+'), regexp_replace(x, 'p', 'q', 1, 2) from t;
select id, to_bin(i), to_oct(l), z at local, date_add(z, interval '1 day'), date_subtract(z, interval '1 day', 'UTC') from t;
select id, n ^ 3, power(n + 1000, -2), n::numeric(8,-1), (n / 1e12)::numeric(5,9) from t;
select id, any_value(i) from t group by id;
select id, ('0x' || id)::int, (id || '_000')::numeric, (id || '.99 years')::interval from t;
select id, extract(quarter from -p - interval '5 months'), date_part('quarter', -p) from t;
select (jsonb_build_array(null, id) -> 0)::int from t;
