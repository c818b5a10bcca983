/*
tables:
  region: {at: [a, b, c]}
  shop:
    fragments:
      shop_west: {where: "zone = 1", at: [a, b]}
      shop_east: {where: "zone = 2", at: b}
      shop_rest: {otherwise: true, at: c}
  till:
    follows: {table: shop, columns: [shop]}
    fragments:
      till_west: {of: shop_west}
      till_east: {of: shop_east}
      till_rest: {of: shop_rest}
  clerk:
    fragments:
      clerk_card: {columns: [id, name], at: a}
      clerk_pay_low: {columns: [id, wage, bonus], where: "id < 10", at: b}
      clerk_pay_high: {columns: [id, wage, bonus], otherwise: true, at: c}
  sample: {at: [b, a]}
*/
-- What CREATE TABLE refuses.
-- fails: 42701
create table region (code text, code text);
-- fails: 42P16
create table region (code text primary key, name text primary key);
-- fails: 42703
create table region (code text, unique (name));
-- fails: 42704
create table region (code txet);
-- fails: 42601
create table region (code text null not null);
-- fails: 0A000
create table region (code text, name text default code);
-- fails: 42804
create table region (code integer default true);
-- fails: 22P02
create table region (code integer default 'x');
-- fails: 42804
create table region (code integer check (code));
-- fails: 22023
create table region (code text generated always as identity);
-- fails: 42P17
create table region (code float8 generated always as (random()) stored);
-- fails: 42P01
create table region (code text references nowhere);
-- fails: 42710
create table region (code text constraint c check (code > ''), constraint c check (code < 'z'));
-- fails: 3F000
create table elsewhere.region (code text);
-- refused: 42P07
create table shop_west (id integer);
-- refused: F0000
create table shop (id integer primary key);
-- refused: F0000
create table clerk (id integer, name text, wage integer, bonus integer);
-- refused: F0000
create table clerk (id integer primary key, name text, wage integer, bonus integer, desk integer);

-- A derived table may come before its owner, and keys after both.
create table till (shop integer not null, number smallint not null, cash numeric(8,2) default 0 check (cash >= 0));
create table public.shop (id serial, zone integer, name varchar(10) not null default 'new', region char(2));
create table if not exists region (code char(2) primary key, name text unique);
create table if not exists region (other integer);
-- fails: 42P07
create table region (other integer);
alter table shop add constraint shop_id primary key (id);
alter table if exists only till add foreign key (shop) references shop on delete cascade, add primary key (shop, number);
alter table if exists nowhere add column x integer;
-- fails: 42830
alter table till add foreign key (number) references shop (zone);
-- fails: 42804
alter table shop add foreign key (zone) references region;
create table clerk (id integer generated always as identity (start 8) primary key, name text, wage numeric,
  bonus numeric generated always as (wage / 10) stored, check (name <> 'boss' or wage > 100));

insert into region values ('n', 'North'), ('s', 'South');
insert into shop (zone, region) values (1, 'n'), (2, 'x'), (3, null), (2, 's');
insert into till (shop, number) values (1, 1), (2, 1), (3, 1), (3, 2);
insert into clerk (name, wage) values ('Ann', 10.50), ('Bo', 7), ('Ann', null), ('boss', 200.000);
select * from clerk order by id;
-- fails: 23514
insert into clerk (name, wage) values ('boss', 1);
-- fails: 23514
update till set cash = cash - 1 where shop = 2;

-- New constraints are checked against the rows of all fragments together.
-- fails: 23503
alter table shop add foreign key (region) references region;
-- fails: 23505
create unique index on till (number);
-- fails: 23505
alter table clerk add unique (name);
-- fails: 23502
alter table shop alter region set not null;
-- fails: 23514
alter table shop add check (zone < 3);
alter table shop add constraint near check (zone < 3) not valid;
-- fails: 23514
insert into shop (id, zone) values (50, 4);
-- fails: 23514
alter table shop validate constraint near;
alter table shop drop constraint near;
update shop set region = 'n' where region = 'x';
alter table shop add foreign key (region) references region;
-- fails: 23503
delete from region where code = 's';
alter table clerk add unique (name, wage);
-- fails: 23505
update clerk set name = 'Bo', wage = 7.0 where id = 10;
alter table clerk rename constraint clerk_name_wage_key to one_of_a_kind;
alter table clerk drop constraint one_of_a_kind;
-- fails: 42704
alter table clerk drop constraint one_of_a_kind;
alter table clerk drop constraint if exists one_of_a_kind;

create index by_name on shop (name desc, id);
create index on shop (lower(name)) where zone > 0;
create index if not exists by_name on shop (id);
-- fails: 42P07
create index by_name on till (cash);
-- fails: 42703
create index on till (nothing);
alter index by_name rename to shop_names;
drop index shop_names, shop_lower_idx;
-- fails: 42704
drop index shop_names;
-- fails: 2BP01
drop index shop_id;
-- fails: 42809
drop table shop_id;

-- Columns.
alter table shop add opened date not null default '2020-02-29', add column note text default e'it''s \\', add ticket bigserial;
select id, opened, note, ticket > 0 from shop;
select count(distinct ticket) from shop;
alter table shop drop ticket;
-- fails: 23502
alter table shop add size integer not null;
-- fails: 42701
alter table shop add note text;
alter table shop add column if not exists note text, add twice integer generated always as (id * 2) stored, add unique (twice);
-- fails: 2BP01
alter table shop drop column id;
-- refused: 2BP01
alter table shop drop column zone;
alter table shop rename note to remark;
alter table shop alter remark set default 'none', alter name drop default, alter name drop not null;
insert into shop (zone) values (2);
alter table shop drop remark, add remark integer default 7;
select * from shop;
alter table shop alter remark type bigint, alter name set data type text;
alter table shop alter remark type numeric(5,1) using remark::numeric(5,1);
-- fails: 22001
alter table shop alter name type varchar(2);
-- fails: 42804
alter table shop alter name type integer;
-- fails: 42P16
alter table shop alter id drop not null;
select * from shop;
alter table till rename cash to money;
-- fails: 23514
insert into till values (2, 9, -1);
alter table clerk alter id set generated by default, alter id restart with 100;
insert into clerk (name) values ('Cy');
alter table clerk alter id drop identity;
-- fails: 23502
insert into clerk (name) values ('Di');
alter table clerk add desk integer default 4;
select id + 0, name, bonus, desk from clerk;
alter table clerk drop desk;

-- Every value comes back as it went in, from either engine.
create table sample (n numeric unique, s numeric(4,1), v varchar(2), c char(3), t time, ts timestamp, tz timestamptz,
  i interval, u uuid, b bytea, j json, jb jsonb, ar integer[], d date);
insert into sample values (1.500, 125, U&'\+01F600\+01F600', 'a', '01:02:03.123456', '2020-01-02 03:04:05.678901',
  '2020-01-02 03:04:05.678901+02', '1 year 2 days 00:00:03.5', 'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11', '\x00ff',
  '{"b": 1,  "a": 2}', '{"b": 1.0,  "a": 2}', '{1,null,3}', '0001-01-01');
alter table sample add bytes bytea default '\x0102', add moment timestamptz default '2021-01-01 10:00+01', add yes boolean default true;
-- reference: select * from sample
select * from sample@b;
-- fails: 23505
insert into sample (n) values (1.5);
alter table sample drop n;

-- Tables that the file does not list.
create table ledger (code, total) as select region, sum(zone) from shop group by region;
create table blank as select * from shop with no data;
create table twin (like till including all, extra integer);
insert into twin (shop, number) values (1, 1);
-- fails: 23505
insert into twin (shop, number) values (1, 1);
alter table ledger rename to book;
select * from book;
-- fails: 42P01
select * from ledger;
-- refused: 0A000
alter table shop rename to store;
analyze;
analyze shop (id), book;
-- fails: 42P01
analyze nowhere;

-- fails: 0A000
truncate shop;
begin;
truncate region restart identity cascade;
select count(*) from till;
insert into shop (zone) values (1) returning id;
rollback;
insert into shop (zone) values (1) returning id;
select count(*) from till;
truncate table till, twin;

-- fails: 2BP01
drop table region;
drop table region cascade;
insert into shop (zone, region) values (1, 'zz');
-- fails: 42P01
drop table book, nowhere;
drop table if exists book, nowhere, blank, shop, till;
create table shop (id serial primary key, zone integer);
insert into shop (zone) values (2) returning *;
