/*
tables:
  sample:
    fragments:
      sample_low: {where: "id < 10", at: a}
      sample_high: {otherwise: true, at: b}
*/
-- Corners in which PostgreSQL gives another value, or an error, than one might think.
create table sample (id int primary key, at timestamp, note text, twice int generated always as (id * 2) stored);
insert into sample values (1, '1985-07-01 12:00', 'a'), (2, '2011-03-27 02:30', 'b'), (3, '2013-01-01', 'c'),
  (11, '2014-10-26 01:30', repeat('é', 40)), (12, '1975-01-01', 'e'), (13, '2024-07-01', 'f');

-- Abbreviations whose offset has changed.
select id, at at time zone 'MSK', at at time zone 'sgt', (at at time zone 'UTC') at time zone 'MSK',
  (at || ' MSK')::timestamptz, date_trunc('day', at at time zone 'UTC', 'MSK') from sample order by id;
select make_timestamptz(2012, 6, 1, 0, 0, 0, 'msk'), time '10:00 MSK', time '10:00 Etc/GMT+3', time '2020-01-01 10:00 Asia/Tokyo';
-- fails: 22007
select time '10:00 Asia/Tokyo';
-- fails: 22023
select make_timestamptz(2012, 6, 1, 0, 0, 0, '3');
-- fails: 22007
select interval '1.25 seconds 7 microseconds';
-- refused: 0A000
select interval '2147483647 months 2147483647 days 9223372036854775807 us';

select to_char(9876543210987::float8, '999D999999'), to_char(9876543210987, '999D999999'), format('%3$*2$s|%s', 'x', 4, 'y', 'z');
select id, note::name, array[note]::name[] from sample order by id;
select (-2)::oid::text;
-- refused: 0A000
select setseed(0.5);
create type size as enum ('small', 'large');
select size('large') > 'small';
-- fails: 22003
select 5000000000::oid;
-- fails: 42804
select ('[1]'::jsonb)[0.0];
-- fails: 42601
select U&'a0061' uescape 'a';
-- fails: 2201W
select id from sample order by id fetch first null rows with ties;

-- A table's row keeps its own names under an alias, but a subquery's does not.
select to_json(s)::text, to_json(q)::text from sample s (k, moment), (select 1 as one) q (uno) where k = 1;
-- fails: 42P09
insert into sample as excluded values (1) on conflict (id) do update set note = excluded.note;
-- fails: 42601
with recursive one as (select 1 as id) merge into sample using one on sample.id = one.id when matched then delete;
update sample set twice = default where id > 2;

-- fails: 42601
alter table sample add foreign key (twice) references sample on delete set null;
-- fails: 42601
create sequence stray owned by sample;
create table pair (first int generated always as identity, second int, third int);
-- fails: 0A000
alter sequence pair_first_seq owned by none;
insert into pair (second, third) values (2, 3);
-- refused: 0A000
alter table pair alter second type bigint using third, alter third type bigint using second;
select lastval();
drop table pair;
-- fails: 55000
select lastval();
