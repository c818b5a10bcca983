/*
tables:
  t: {fragments: {t1: {where: "id < 3", at: a}, t2: {where: "id in (3, 4)", at: b}, t3: {otherwise: true, at: c}}}
*/
create type mood as enum ('sad', 'ok', 'happy');
create table t (id int primary key, m mood, ms mood[], k int);
create index on t (k);
insert into t values (1, 'happy', '{ok,sad}', 1), (3, 'sad', '{}', 2), (4, 'ok', null, null), (5, null, '{happy}', 7);
select * from t order by m, id;
select min(m), max(m), count(distinct m), array_agg(m order by m) from t;
select id, m < 'happy', m::text, m in ('ok', 'sad'), m = any (ms), m || 'x', greatest(m, 'ok'), coalesce(m, 'sad'), to_json(m) from t;
select id from t where m = 'ok';
select id, enum_range(m), enum_first(m), enum_last(m) from t;
select id from t where m = any ('{ok,happy}');
-- fails: 22P02
select id from t where m = 'bad';
-- An indexed integer against values that it cannot hold.
select id from t where k = 5000000000 or k > 1e30 or k = 1.5;
select id from t where k = any ('{1.5,2}'::numeric[]);
select id from t where k in (2.0, 1e20);
