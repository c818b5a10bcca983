-- Moves, with the rows that follow
update client set city = 'Rome' where id = 1;
update client set city = city, name = name || '!' where id = 2;
update client set id = 2, city = 'Oslo', email = 'b@x', name = 'Bob' where id = 2;
update client set id = 2, city = 'Bern', email = 'b@x', name = 'Bob' where id = 2 returning *;
update client set city = case city when 'Bern' then 'Oslo' when 'Oslo' then 'Rome' else 'Bern' end;
update client set id = 13, city = 'Pisa' where id = 2;
update client set name = 'Nobody' where id = 77;
update purchase set weight = weight * 1.10, tags = tags || 'x'::text where client = 1;
update purchase set weight = 3.140, tags = '{a}' where id = 3 returning weight, tags, id + 1;
delete from line where purchase = 3 and n = 1 returning qty, 'gone';
-- Other tables and subqueries
update line set qty = qty + c.id from purchase p join client c on c.id = p.client where p.id = line.purchase and c.city = 'Rome';
update client set credit = credit + 1 from purchase p where p.client = client.id returning client.id;
update client c set credit = (select coalesce(sum(qty), 0) + c.id from line l join purchase p on p.id = l.purchase where p.client = c.id);
update line set qty = (select max(qty) from line) + n returning purchase, n, qty, (select min(qty) from line);
update line set (n, qty) = (select n + 10, 0) where n = 2;
update line set qty = (select qty from line); -- 21000
delete from line using purchase p where p.id = line.purchase and p.note is null returning p.client, line.n;
delete from purchase where id in (select id from purchase order by id desc limit 1);
insert into purchase (client, note) select client, 'again' from purchase order by id returning id, client;
insert into event default values;
-- Rows without a key
update event set size = size + 11;
update event set kind = 'big' where size > 20 returning kind, size, body::text;
update event set size = 1 from client where client.id > event.size;
delete from event where body::text = '{"a":1}';
insert into event select * from event;
create sequence ticket;
update event set size = nextval('ticket') where kind is null;
delete from event using client where event.kind = 'big' and client.id < 20;
-- ON CONFLICT
insert into client (id, city, name) values (1, 'Pisa', 'New'), (50, 'Pisa', 'New'), (50, 'Bern', 'Newer') on conflict do nothing returning id;
insert into client (id, email, city, name) values (51, 'c@x', 'Oslo', 'Kit'), (52, 'k@x', 'Oslo', 'Lou')
  on conflict (email) do update set city = excluded.city, credit = client.credit + excluded.doubled returning id, city, credit;
insert into client (id, city, name) values (1, 'Pisa', 'A'), (1, 'Oslo', 'B') on conflict (id) do update set name = excluded.name; -- 21000
insert into client (id, city, name) values (60, 'Pisa', 'A'), (60, 'Oslo', 'B') on conflict (id) do update set name = excluded.name; -- 21000
insert into client (id, city, name) values (1, 'Pisa', 'A'), (1, 'Oslo', 'B') on conflict (id) do update set name = excluded.name where excluded.name = 'B';
insert into client (id, email, city, name) values (61, 'c@x', 'Oslo', 'Mo') on conflict (id) do nothing; -- 23505
insert into client (id, city, name) values (1, 'Pisa', null) on conflict do nothing; -- 23502
insert into line values (1, 1, 5), (1, 7, 5) on conflict (purchase, n) do update set qty = (select count(*) from client) + line.qty;
-- MERGE
merge into client c using (values (1, 'Bern', 0), (22, 'Oslo', 5), (70, 'Rome', 1), (71, 'Rome', 0), (52, 'x', 9)) s (id, city, bonus) on c.id = s.id
  when matched and s.bonus = 9 then delete
  when matched and s.bonus = 0 then do nothing
  when matched then update set city = s.city, credit = credit + 100 / s.bonus
  when not matched and s.bonus > 0 then insert (id, city, name) values (s.id, s.city, 'Merged')
  returning c.id, c.credit, s.bonus;
merge into client c using purchase p on c.id = p.client when matched then update set credit = credit + 1; -- 21000
merge into review r using client c on r.id = c.id
  when matched then update set stars = stars + 1
  when not matched by source and r.stars < 3 then delete
  when not matched then insert values (c.id, c.email, 0);
merge into event e using (values ('in'), ('new')) s (kind) on e.kind = s.kind
  when matched then update set size = 15 when not matched then insert (kind) values (s.kind);
merge into event e using (values ('in'), ('in')) s (kind) on e.kind = s.kind when matched then delete; -- 21000
-- WITH items that write share one snapshot
with gone as (delete from review where stars = 0 returning id) select (select count(*) from gone), (select count(*) from review);
with gone as (delete from review returning *) insert into review select id + 10, email, stars from gone;
with c as (insert into client (id, city, name) values (80, 'Oslo', 'Ola') returning id),
  p as (insert into purchase (id, client) select 80, id from c returning id) insert into line select id, 1, 1 from p;
with p as (insert into purchase (id, client) values (81, 81)) insert into client (id, city, name) values (81, 'Rome', 'Pia');
with once as (update line set qty = 100 where purchase = 80 returning purchase) update line set qty = 200 where purchase in (select * from once);
with moved as (update client set city = 'Bern' where id = 80) delete from line where purchase = 80;
-- Locks
select id, name from client where credit > 11 order by id limit 2 for update;
select c.id, p.id from client c join purchase p on p.client = c.id order by 1, 2 for share of p nowait;
select kind, size from event where size > 3 for update skip locked;
delete from line where (purchase, n) in (select purchase, n from line order by 1, 2 limit 2 for update skip locked);
-- Above READ COMMITTED a key can pass from one row to another within a transaction
begin isolation level repeatable read;
delete from review;
delete from client where id = 1;
insert into client (id, email, city, name) values (35, 'a@x', 'Pisa', 'Heir'), (1, null, 'Oslo', 'Back');
update client set city = 'Rome' where id > 20;
update line set qty = qty + 1;
update event set size = size + 1;
commit;
