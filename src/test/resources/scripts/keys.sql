/*
tables:
  guest:
    fragments:
      guest_home: {where: "country = 1", at: [b, a]}
      guest_away: {otherwise: true, at: c}
  bill:
    follows: {table: guest, columns: [guest]}
    fragments:
      bill_home: {of: guest_home}
      bill_away: {of: guest_away}
  seat: {at: a}
  badge:
    fragments:
      badge_label: {columns: [id, label], where: "id < 100", at: a}
      badge_state: {columns: [id, valid], where: "id < 100", at: b}
      badge_spare: {where: "id >= 100", at: c}
*/
create table guest (id integer primary key, country integer, mail varchar(20), room integer, gone boolean default false, queue integer unique);
insert into guest values (1, 1, 'Eva@x', 10, false, 3), (2, 2, 'eva@X', 10, true, 1), (3, 1, null, 11, false, 2), (4, 1, null, null, false, 4);

-- An index on an expression holds over all fragments, from the start.
-- fails: 23505
create unique index by_mail on guest (lower(mail));
-- fails: 42P17
create unique index by_mail on guest ((mail || random()));
update guest set mail = 'Udo@x' where id = 2;
create unique index by_mail on guest (lower(mail));
-- fails: 23505
insert into guest (id, country, mail) values (5, 2, 'EVA@x');
-- fails: 23505
insert into guest (id, country, mail) values (5, 1, 'new'), (6, 2, 'NEW');
-- fails: 23505
update guest set mail = 'udo@x' where id = 1;
update guest set mail = upper(mail), country = 3 - country;
insert into guest (id, country, mail) values (5, 1, 'eva@x') on conflict (lower(mail)) do update set country = 1 returning id;
insert into guest (id, country, mail) values (5, 1, 'udo@x'), (6, 2, 'ida@x'), (7, 1, 'IDA@x') on conflict do nothing returning id;
-- fails: 42P10
insert into guest (id, mail) values (8, 'x') on conflict (mail) do nothing;

-- A partial index holds among the rows of its predicate.
create unique index by_room on guest (room) where not gone;
insert into guest (id, country, room, gone) values (8, 2, 10, true);
-- fails: 23505
update guest set gone = false where id = 8;
-- fails: 42P10
insert into guest (id, room) values (9, 11) on conflict (room) do nothing;
insert into guest (id, room) values (9, 11) on conflict (room) where not gone do update set gone = true returning id;
begin isolation level repeatable read;
delete from guest where id = 1;
update guest set gone = false where id = 8;
-- fails: 23505
update guest set gone = false where id = 2;
rollback;
drop index by_room;
update guest set gone = false;

-- Keys that pass downwards from row to row do so in the order of the key, wherever the rows lie.
delete from guest;
insert into guest (id, country, queue) values (9, 1, 2), (8, 1, 3), (7, 2, 4), (6, 1, 5), (5, 2, 6), (4, 1, 7), (3, 1, 8);
update guest set queue = queue - 1;
select * from guest;

-- A row that one statement inserts and moves is not its own twin.
create table bill (id integer primary key, guest integer references guest, paid boolean);
with moved as (update guest set country = 2 where id = 9 returning id) insert into bill select 1, id from moved;
with moved as (insert into guest (id, country) values (9, 1), (10, 1) on conflict (id) do update set country = 1)
update bill set paid = true;
with moved as (update guest set country = 2 where id = 9), paid as (update bill set paid = false)
insert into bill values (2, 9, false);
with moved as (insert into guest (id, country) values (9, 1) on conflict (id) do update set country = 1)
delete from bill where id = 1;
select * from bill;

create table seat (code varchar(4), taken boolean);
create unique index on seat (code) where taken;
insert into seat values ('a1', true), ('a1', false), ('a1', true) on conflict (code) where taken do nothing returning *;
-- fails: 23505
update seat set taken = true;
create unique index on seat (upper(code)) where code in ('b1', 'B1');
insert into seat values ('b1'), ('B1') on conflict (upper(code)) where code in ('b1', 'B1') do nothing returning *;

-- No copy need hold all the columns, and a column that the file does not list finds a place for every row.
create table badge (id integer primary key, label text, valid boolean);
create unique index on badge (label) where valid;
insert into badge values (1, 'x', true), (2, 'x', false), (100, 'y', true);
-- fails: 23505
update badge set valid = true;
-- fails: 23505
update badge set label = 'x' where id = 100;
alter table badge add column issued date default '2024-01-01';
select * from badge;
