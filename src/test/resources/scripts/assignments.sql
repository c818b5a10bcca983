/*
tables:
  part:
    fragments:
      part_few: {where: "stock < 10", at: a}
      part_many: {otherwise: true, at: b}
  delivery: {at: c}
*/
create table part (id integer primary key, name varchar(6) unique, stock integer default 5, cost numeric(4,1), made date,
  worth numeric generated always as (stock * cost) stored);
create table delivery (id integer generated always as identity, part bigint, amount numeric, remark text default 'none');

-- Values are converted as assignments, and DEFAULT stands for the column's default.
insert into part values (1, 'bolt', default, 1.25, '2024-05-01'), (2.4, 12345, 19.5, '3', timestamp '2024-05-02 23:00') returning *;
insert into part (name, id) values ('nut     ', '3');
-- fails: 22001
insert into part (id, name) values (4, 'grommet');
-- fails: 22003
insert into part (id, cost) values (4, 999.99);
insert into part (id, made) select n, '2024-06-01' from generate_series(4, 5) n;
insert into part (id, stock) values (generate_series(6, 7), 50);
-- parameters: 8::bigint, 'rivet'::varchar, 2.5::float8
insert into part (id, name, stock) values (?, ?, ?) returning stock;
insert into delivery default values returning remark;
insert into delivery overriding user value values (70, 1, 2), (71, 2, 30) returning id < 70;
insert into delivery overriding system value values (900, 40, 4, default) returning *;
-- fails: 428C9
insert into delivery (id) values (901);
-- fails: 428C9
update part set worth = 1;

-- SET reads the row as it was.
update part set (stock, cost) = (cost * 10, stock), made = default, worth = default where id < 3 returning *;
update part p set (stock, cost) = (select sum(amount), count(*) from delivery where part = p.id) where id <= 3;
update part p set (name, stock) = (select remark || part, amount from delivery where part = p.id order by amount limit 1) where id in (1, 4);
update part set stock = stock + amount from delivery d where d.part = part.id returning part.*, d.amount;
delete from part p using delivery d, (values (1)) one (n) where p.id = d.amount + n returning p.id, d.part;
select * from part;

-- ON CONFLICT and MERGE.
insert into part as p (id, name, stock) values (1, 'pin', 1), (9, 'clip', 1) on conflict (id)
  do update set (name, stock) = (excluded.name, p.stock + excluded.stock) where (p.name, p.stock) is distinct from (excluded.name, excluded.stock)
  returning id, name, stock;
insert into part (id, name) values (10, 'pin') on conflict on constraint part_name_key do update set stock = default;
-- fails: 42P10
insert into part (id) values (1) on conflict (stock) do nothing;
merge into part p using (select * from delivery where part is not null) d on p.id = d.part
  when matched and amount > 10 then delete
  when matched then update set stock = stock + amount
  when not matched then insert (id, stock) values (part, amount)
  when not matched by source and id = 4 then update set name = 'lonely'
  returning merge_action(), amount, p.*;
select * from part;

-- A simple view is written through.
create view scarce (number, title, doubled) as select id, name, stock * 2 from part where stock < 10;
insert into scarce values (20, 'shim') returning *;
update scarce set title = 'n' || number where doubled > 3 returning *;
delete from scarce where number in (6, 9);
-- fails: 0A000
update scarce set doubled = 2;

-- Every part of a statement sees the tables as they were before it.
with gone as (delete from part where id >= 20 returning id, stock), noted as (insert into delivery (part, amount) select * from gone order by id returning part)
  select (select count(*) from part), count(*), sum(part) from noted;
with limits as (select avg(stock) as mean from part) update part set stock = (select mean from limits) where stock > (select mean from limits);
select * from part order by id for update;
select part, amount, remark from delivery;

-- One element of an array can be set.
create table crate (id integer, codes integer[]);
insert into crate values (1, '{1,2}'), (2, null), (3, '{}');
update crate set codes[1] = 5, codes[3] = id + 0.6 returning codes;
-- fails: 22004
update crate set codes[null] = 1;
-- fails: 42601
update crate set codes = '{}', codes[1] = 1;
-- fails: 42804
update crate set id[1] = 1;
