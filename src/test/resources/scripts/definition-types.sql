/*
tables:
  probe:
    fragments:
      probe_near: {where: "id < 10", at: [b, a]}
      probe_far: {otherwise: true, at: c}
*/
create table probe (id integer primary key, depth numeric(5,2) not null, heat real, state integer, note text);
create index on probe (depth, state);
insert into probe values (1, 2.5, 0.1, 0, '12'), (2, -3.49, null, 7, null), (11, 0.5, 1e10, null, ' 4');

-- A change of type gives PostgreSQL's values at every site, and can be taken back.
begin;
alter table probe alter depth type integer;
select * from probe;
rollback;
select * from probe;
-- fails: 23502
alter table probe alter depth type integer using state;
-- fails: 22012
alter table probe alter state type bigint using 1 / state;
select * from probe;
alter table probe alter depth type numeric(3,0), alter heat type double precision, alter state type boolean using state > id;
alter table probe alter note type interval using note::integer * interval '1 hour';
-- fails: 23502
insert into probe (id) values (3);
select * from probe;
