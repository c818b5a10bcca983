/*
tables:
  parcel:
    fragments:
      parcel_light: {where: "grams < 100", at: a}
      parcel_heavy: {otherwise: true, at: [b, c]}
  route: {at: [b, c]}
*/
create type stage as enum ('packed', 'sent', 'arrived');
-- fails: 42710
create type stage as enum ('other');
create sequence ticket start with 10 increment by 5 maxvalue 25;
create sequence if not exists ticket;
-- fails: 22023
create sequence broken minvalue 5 start 1;
-- fails: 42P07
create table ticket (id integer);
create table parcel (id bigint primary key default nextval('ticket'), grams integer, stage stage default 'packed');
insert into parcel (grams, stage) values (10, 'arrived'), (500, 'sent'), (700, default);
select id + 0, grams, stage from parcel order by stage;
-- fails: 22P02
insert into parcel values (1, 500, 'lost');
alter type stage add value 'lost' before 'arrived';
alter type stage add value if not exists 'lost';
insert into parcel values (1, 500, 'lost');
select id + 0 from parcel where stage > 'sent' order by stage;
alter sequence ticket restart with 100 no maxvalue;
alter sequence ticket rename to label;
insert into parcel (grams) values (1) returning id + 0;
-- fails: 2BP01
drop sequence label;
drop sequence label cascade;
-- fails: 23502
insert into parcel (grams) values (1);

-- A view keeps the columns that it had when it was created.
create view heavy as select * from parcel where grams >= 100;
create view pairs (one, other) as select p.id, q.id from heavy p join parcel q using (stage) where p.id <> q.id;
-- fails: 42701
create view twice as select id, id from parcel;
-- fails: 42P16
create or replace view heavy as select id from parcel;
alter table parcel add column note text default 'x';
alter table parcel rename stage to state;
select * from heavy;
select * from pairs;
alter table parcel drop note;
-- fails: 2BP01
alter table parcel drop state;
-- fails: 0A000
alter table parcel alter id type integer;
create or replace view heavy as select id, grams, state as stage, grams / 1000.0 as kilos from parcel where grams > 600;
alter view heavy rename to bulky;
select * from bulky;
select * from pairs;
-- fails: 2BP01
drop view bulky;
-- fails: 42809
drop table bulky;
-- fails: 2BP01
drop table parcel;
-- fails: 2BP01
drop type stage;
drop type stage cascade;
select * from parcel;
-- fails: 42P01
select * from pairs;

-- DDL is part of the transaction, at H2 sites too.
begin;
insert into parcel values (2, 900);
create table route (id serial primary key, town text not null);
create unique index on route (town);
insert into route (town) values ('Ulm');
create index on route (id, town);
create view towns as select town from route;
select * from towns;
rollback;
-- fails: 42P01
select * from route;
select * from parcel;

begin;
create table route (id serial primary key, town text not null);
savepoint bare;
alter table route add miles integer default 5, drop town;
alter table parcel add route integer references route;
select * from route;
rollback to bare;
insert into route (town) values ('Bari');
commit;
select * from route;
select * from parcel;

begin;
alter table route rename town to city;
alter table route alter city type varchar(9);
drop table parcel;
-- fails: 42P01
select * from parcel;
rollback;
select * from route;
select * from parcel;

-- The usual migration: add a column, fill it, require it, and drop the old one.
begin;
alter table route add code text;
update route set code = length(town)::text;
alter table route alter code set not null, drop town;
savepoint required;
-- fails: 23502
update route set code = null;
rollback to required;
commit;
alter table route alter code type integer using code::integer;
select code + 1 from route;

-- A statement that fails half way leaves nothing behind.
-- fails: 23502
alter table route add first integer, add second integer not null;
select * from route;
delete from route;
begin;
drop table route;
create table route (id integer primary key, stops integer);
insert into route values (1, 2);
commit;
select * from route;

begin read only;
-- fails: 25006
drop table route;
rollback;
create recursive view countdown (n) as values (3) union all select n - 1 from countdown where n > 1;
select * from countdown;
drop view countdown;
create schema if not exists public;
-- refused: 0A000
create temporary table scratch (id integer);
-- refused: 0A000
create function one() returns integer language sql return 1;
