/*
tables:
  visit:
    fragments:
      visit_low: {where: "id < 10", at: a}
      visit_high: {otherwise: true, at: b}
  guest: {at: [b, c]}
*/
-- Columns that are named like the keywords, types, functions and collations beside them.
create table visit (id int primary key, day int, hour int, zone text, "C" text, date date, unknown int, escape text,
  began timestamp,
  ends timestamp generated always as (began + interval '2' hour + interval '1' day) stored,
  check (began + interval '1' day > date '2020-01-01' and (id > 0) is not unknown),
  check ('x' collate "C" like 'x' escape '!' and extract(hour from began) < 23),
  constraint short check ("day"in (1, 2, 3)and visit.hour < 24 and (visit).day > 0));
create unique index once on visit ((began + interval '1' hour), (visit.hour)) where began > date '2020-01-01';
alter table visit rename day to month;
alter table visit rename hour to minute;
alter table visit rename unknown to "true";
alter table visit rename escape to "select";
alter table visit rename "C" to "POSIX ";
alter table visit rename date to time;
insert into visit (id, month, minute, began) values (1, 1, 1, '2024-05-01 10:00'), (11, 2, 2, '2024-05-01 10:00');
-- fails: 23514
insert into visit (id, month, minute, began) values (12, 4, 3, '2024-05-01 10:00');
-- fails: 23505
insert into visit (id, month, minute, began) values (12, 1, 1, '2024-05-01 10:00');
select * from visit order by id;
alter table visit rename month to day;
alter table visit rename minute to hour;
alter table visit rename "true" to unknown;
alter table visit rename "select" to escape;
alter table visit drop day, drop unknown, drop escape, drop zone;
alter table visit alter hour type bigint;
alter table visit drop hour;
-- fails: 23514
insert into visit (id, began) values (13, '2001-01-01');
-- fails: 23514
insert into visit (id, began) values (13, '2024-01-01 23:30');
insert into visit (id, began) values (13, '2024-05-01 10:00');
select * from visit order by id;
alter table visit rename began to "START";
alter table visit rename "START" to start;
select * from visit order by id;
drop table visit;

-- Views go on meaning what they meant.
create table visit (id int primary key, spare int, day int, guest int, began timestamp);
create table guest (id int primary key, spare int, name text, guest int);
insert into visit values (1, 0, 5, 1, '2024-01-01'), (11, 0, 6, 2, '2024-01-02');
insert into guest values (1, 0, 'Ann', 1), (2, 0, 'Bob', 2);
create view later as select id, began + interval '1' day as next, 2 * id as twice from visit;
create view plain as select id, day from visit where day > 0 order by day;
create view counted as select g.id, name, count(*) from guest g, visit where visit.guest = g.id and day > 0 group by g.id;
create view paired as select guest, name, day from (select guest, name from guest) g join visit using (guest);
create view matched as select name, day from guest natural join (select guest, day from visit) v;
create view placed as select a, c from visit v (a, b, c);
create view joined as select p, r from (visit cross join (select 1) one) j (p, q, r);
create view nested as select (select max(day) from visit where id <= guest.id + 9 and name <> ''), public.guest.name from guest;
create view rowwise as select to_json(v)::text as whole, (v).day from visit v (x);
create view hidden as with visit as (select 1 as day) select day from visit;
alter table visit rename day to name;
alter table visit drop spare;
alter table guest add day int default 99;
alter table guest rename name to title;
alter table visit add title text;
select * from later order by id;
select * from plain order by id;
select * from counted order by id;
select * from paired order by guest;
select * from matched order by name;
select * from placed order by a;
select * from joined order by p;
select * from nested order by name;
select * from rowwise order by day;
select * from hidden;
update plain set day = day + 1;
insert into plain values (2, 7);
select * from visit order by id;
-- fails: 2BP01
alter table visit drop name;
-- fails: 2BP01
alter table guest drop constraint guest_pkey;
alter table visit drop title;
alter table guest drop spare, drop day;
alter table visit drop name cascade;
select table_name from information_schema.views where table_schema = 'public' order by 1;

create table item (id int primary key, label text, check (item is not null or id > 0));
insert into item values (1, 'one');
create view everything as select * from item;
create view listed as table item;
create view both_ways as select i.*, row(e.*)::text as printed from only item i join everything e on e.id = i.id;
-- The form in which version 1 may have stored a view whose table had changed.
create view older as with "item" as not materialized (select "id" as "id", "label" as "title" from "item")
  select "id", "title" from (select * from item) as insulated ("id", "title");
alter table item add price int;
alter table item rename label to name;
alter table item rename to article;
alter view everything rename to all_of_it;
create or replace view all_of_it as select id, name as label, price from article;
insert into listed values (2, 'two');
update all_of_it set price = 3;
select * from both_ways order by id;
select * from listed order by id;
select * from older order by id;
-- fails: 2BP01
drop table article;
drop table article cascade;

-- Sequences and types, wherever an expression names them.
drop table visit, guest cascade;
create sequence tens increment 10;
create sequence ones;
create type mood as enum ('calm', 'wild');
create table visit (id int primary key, code bigint default nextval('tens') * 100 + nextval('public.ones'::regclass),
  again bigint default currval('ones'), word text default 'ones', feeling text default 'calm'::mood,
  check (feeling::mood is not null));
create view drawn as select nextval('ones'), 'ones' as ones;
create view moods as select '{wild}'::mood[]::text;
alter sequence ones rename to "Units";
create sequence ones start 50;
insert into visit (id) values (1), (11);
select * from visit order by id;
select * from drawn;
drop sequence ones;
-- fails: 2BP01
drop sequence "Units";
drop sequence "Units" cascade;
-- fails: 2BP01
drop type mood;
drop type mood cascade;
insert into visit (id) values (2);
insert into visit (id, feeling) values (12, 'odd');
select id, code + again, feeling from visit order by id;
select table_name from information_schema.views where table_schema = 'public' order by 1;

-- A constant is read when the expression is defined.
set time zone 'Asia/Tokyo';
create table guest (id int primary key, since timestamptz default '2024-01-01 09:00', made timestamp default 'now',
  check (since >= '2024-01-01'));
create view opening as select timestamptz '2024-01-01 09:00' as moment;
create unique index recent on guest (since) where since > '2024-06-01';
insert into guest (id, since) values (3, '2024-06-01 01:00'), (4, '2024-06-01 01:00')
  on conflict (since) where since > '2024-06-01' do nothing;
set time zone 'America/New_York';
-- fails: 23505
insert into guest (id, since) values (4, '2024-05-31 12:00');
insert into guest (id) values (1);
insert into guest (id, since) values (2, '2023-12-31 10:00');
select id, since, moment from guest, opening order by id;
select count(distinct made) from guest;
alter table guest drop made;
