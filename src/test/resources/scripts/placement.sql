/*
tables:
  owner:
    fragments:
      owner_low: {where: "id < 10", at: a}
      owner_middle: {where: "id >= 10 and id < 20", at: [b, c]}
      owner_rest: {otherwise: true, at: c}
  pet:
    fragments:
      pet_low: {where: "owner < 10", at: a}
      pet_middle: {where: "owner >= 10 and owner < 20", at: b}
      pet_rest: {otherwise: true, at: c}
  visit:
    fragments:
      visit_even: {where: "id % 2 = 0", at: a}
      visit_odd: {otherwise: true, at: b}
  kind: {at: [a, b, c]}
*/
-- Where an operator runs must never show in its result.
create table kind (name text primary key, legs int);
create table owner (id int primary key, city text, budget numeric(8, 2));
create table pet (id int primary key, owner bigint, kind text, weight int);
create table visit (id int primary key, pet int, fee numeric(6, 2));
create index on pet (owner);
insert into kind values ('cat', 4), ('hen', 2), ('eel', 0), ('ant', null);
insert into owner select n, 'city ' || n % 4, nullif(n % 7, 0) * 10.5 from generate_series(0, 29) n;
insert into pet select n, nullif(n % 33, 5), (array['cat', 'hen', 'eel', null])[n % 4 + 1], n % 9 from generate_series(1, 400) n;
insert into visit select n, nullif(n % 450, 7), n % 13 from generate_series(1, 3000) n;
analyze;

-- A count has a row although its input has none, so what ruled the input out says nothing about it.
select * from (select count(*) from owner where id = 1 and current_date < '2000-01-01') x, (select count(*) from pet where owner = 1 and current_date > '2000-01-01') y;
select count(*), max(city) from owner where id = 5 and id = 25;
-- parameters: 99, 3
select count(*), sum(weight) from pet where owner = ? and owner < ?;
select count(distinct 0), avg(distinct 1), count(*) from pet where weight < 0;

-- Fragments pair up only on the columns that divide them, and nulls pair with nothing.
select o.id, count(p.id) from owner o left join pet p on p.owner = o.id group by 1;
select o.id, count(p.id) from owner o left join pet p on p.owner = o.id and p.owner > 15 group by 1;
select o.id, count(p.id) from owner o left join pet p on p.owner = o.id + 10 group by 1;
select o.id, p.id from owner o full join pet p on p.owner = o.id where o.id is null or p.id is null;
select count(*) from pet x join pet y on x.owner is not distinct from y.owner;
select id from owner where id not in (select owner from pet where weight = 5);
select id, id in (select owner from pet where weight = 8) from owner;
select k.name, count(p.id) from kind k left join pet p on p.kind = k.name and p.owner = 12 group by 1;
select count(*) from kind x cross join (kind y full join kind z on y.legs = z.legs + 2) left join kind w on w.legs = x.legs;

-- Rows that could differ from one copy to the next are chosen once.
select count(distinct k.name) from pet p join (select name from kind where legs is not null limit 1) k on k.name = p.kind;
select count(distinct kind) from pet where kind in (select name from kind where legs is not null limit 2);

-- Aggregates below a join, and keys or rows sent across sites.
select p.kind, count(*), sum(v.fee), avg(v.fee), min(v.id) from pet p join visit v on v.pet = p.id group by 1;
select p.kind, count(*), count(v.id), sum(coalesce(v.fee, 100)) from pet p left join visit v on v.pet = p.id + 100 group by 1;
select p.kind, count(v.id), var_pop(v.fee) from pet p left join visit v on v.pet = p.id + 100 group by 1;
select o.city, sum(v.fee) from owner o join pet p on p.owner = o.id join visit v on v.pet = p.id where o.budget > 60 group by 1;
select v.id from visit v where not exists (select from pet p where p.id = v.pet) and v.id < 500;
select p.id, (select sum(100 / v.fee) from visit v where v.pet = p.id and v.id < 13) from pet p where p.id < 13;
select p.id, (select 100 / v.fee from visit v where v.id = p.id) from pet p where p.id < 13;
select id, case when weight < 0 then (select id from visit) end from pet where id < 4;

-- Sorted and limited at the sites, merged here.
select id from pet order by weight desc, id limit 7 offset 3;
select weight from pet order by weight fetch first 2 rows with ties;
select id from visit order by id limit null offset 2990;
select string_agg(id::text, ',') from (select id from owner order by id desc) s;
-- parameters: -1
-- fails: 2201W
select id from pet order by id limit ?;
select x * x from (select 2000000000 as x from kind union all select 1::bigint from kind) s;
