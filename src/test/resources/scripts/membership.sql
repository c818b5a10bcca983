/*
tables:
  pair: {at: b}
  wide: {at: b}
  far: {at: a}
*/
create table pair (id integer primary key, x smallint unique, y integer);
create table wide (k bigint primary key, d numeric(12,1));
create table far (k bigint);
insert into pair values (1, 1, null), (2, 2, 3), (3, null, 5), (4, 7, 8), (2147483647, 32767, null);
insert into wide values (1, 1.5), (-2147483649, 5000000000), (5000000000, 2);
insert into far values (2), (5000000000), (null);

-- A value that a narrower key cannot hold just matches nothing, not even the largest key.
select id from pair where id in (1, 5000000000);
select id from pair where id = 1 or id = 5000000000;
select id from pair where 5000000000 = id or id = 2 or x = 40000;
select id from pair where not (id <> 1 and id <> 5000000000);
select id from pair where id in (1, 2) and id = 5000000000;
select id from pair join wide on id = k or id = 4;
select id from pair where id in (y, 5000000000);
select id from pair where id in (1.5, 2.0, 5000000000.0);
select id from pair where x in (2, 40000, -40000);
select id from pair where x not in (2, 40000);
select id, x in (40000, 50000), x in (40000, null), x = any (array[40000]), x = any (array[]::int[]) from pair;
select id from pair where id = any (array[1, 5000000000]);
-- parameters: 2::bigint, 5000000000
select id from pair where id in (?, ?);
-- parameters: 4::bigint, 5000000000
select id from pair where id in (?, ?);
select id from pair where id in (select k from wide);
select id from pair where id in (select d from wide);
select id from pair where id in (select k from wide) or y = 8;
select id from pair where id in (select k from wide order by k desc limit 3);
select id from pair where id not in (select k from wide);
select id from pair where id in (select k from far);
select id from pair join wide on id = k;
select id from wide left join pair on id = k;
update pair set y = 9 where id in (4, 5000000000);
delete from pair where id in (select k from wide where k <> 1);

-- Two rows differ if any field does, whatever nulls the others hold.
select id, (x, y) in (select y, x from pair) from pair;
select id from pair where (id, x) not in (select x, y from pair) or id = 9;
select id from pair where (id, x) not in (select x, y from pair);
select id, (id, x) in (select x, y from pair other where other.id <> pair.id) from pair;
