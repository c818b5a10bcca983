-- What the first release left at site a after two roles with schemas of their own had used one table.
insert into card select ('(1,1)'::card).*;
create table ann.intarsia_catalog (kind character varying(20) not null, name character varying(256) not null, format integer not null, revision bigint not null, definition character varying, PRIMARY KEY (kind, name));
alter table ann.intarsia_catalog owner to ann;
grant SELECT on ann.intarsia_catalog to public;
insert into ann.intarsia_catalog select ('(VIEW,low,1,192737447263,"column (''id'', ''integer'', ''true'', ''NONE'', NULL, NULL)
comment (NULL)
query (''select id from card where branch < 2'')
")'::ann.intarsia_catalog).*;
insert into ann.intarsia_catalog select ('(SEQUENCE,ticket,1,1068573547251,"sequence (''dddf017a-9f8e-4fa7-9ac3-f57c1ea6b551'', ''bigint'', ''100'', ''1'', ''1'', ''9223372036854775807'', ''1'', ''false'', NULL, NULL, ''100'')
")'::ann.intarsia_catalog).*;
create table ann.intarsia_counters (id character varying(500) not null, format integer not null, last_value bigint not null, called boolean not null, PRIMARY KEY (id));
alter table ann.intarsia_counters owner to ann;
insert into ann.intarsia_counters select ('(dddf017a-9f8e-4fa7-9ac3-f57c1ea6b551,1,100,t)'::ann.intarsia_counters).*;
insert into ann.intarsia_counters select ('(card_id_seq,1,5,t)'::ann.intarsia_counters).*;
create table ann.intarsia_locks (lock_key bigint not null, PRIMARY KEY (lock_key));
alter table ann.intarsia_locks owner to ann;
grant INSERT, SELECT, DELETE on ann.intarsia_locks to public;
comment on table ann.intarsia_locks is 'Intarsia format 1';
create table ann.intarsia_tickets (table_name character varying(500) not null, ticket bigint not null, PRIMARY KEY (table_name));
alter table ann.intarsia_tickets owner to ann;
grant INSERT, SELECT, UPDATE on ann.intarsia_tickets to public;
comment on table ann.intarsia_tickets is 'Intarsia format 1';
insert into ann.intarsia_tickets select ('("""public"".""card""",0)'::ann.intarsia_tickets).*;
create table ann.intarsia_logs (name character varying(100) not null, holder character varying(100), content character varying(1000000) not null, PRIMARY KEY (name));
alter table ann.intarsia_logs owner to ann;
comment on table ann.intarsia_logs is 'Intarsia format 1';
insert into ann.intarsia_logs select ('(639e1678ec263652.log,2662965827514057797,"intarsia 1
manager atomikos
sites 833d656 833d655
committed 1
")'::ann.intarsia_logs).*;
create table bob.intarsia_catalog (kind character varying(20) not null, name character varying(256) not null, format integer not null, revision bigint not null, definition character varying, PRIMARY KEY (kind, name));
alter table bob.intarsia_catalog owner to bob;
grant SELECT on bob.intarsia_catalog to public;
insert into bob.intarsia_catalog select ('(VIEW,high,1,532451670595,"column (''id'', ''integer'', ''true'', ''NONE'', NULL, NULL)
comment (NULL)
query (''select id from card where branch >= 2'')
")'::bob.intarsia_catalog).*;
create table bob.intarsia_counters (id character varying(500) not null, format integer not null, last_value bigint not null, called boolean not null, PRIMARY KEY (id));
alter table bob.intarsia_counters owner to bob;
insert into bob.intarsia_counters select ('(card_id_seq,1,55,t)'::bob.intarsia_counters).*;
create table bob.intarsia_locks (lock_key bigint not null, PRIMARY KEY (lock_key));
alter table bob.intarsia_locks owner to bob;
grant INSERT, SELECT, DELETE on bob.intarsia_locks to public;
comment on table bob.intarsia_locks is 'Intarsia format 1';
create table bob.intarsia_tickets (table_name character varying(500) not null, ticket bigint not null, PRIMARY KEY (table_name));
alter table bob.intarsia_tickets owner to bob;
grant INSERT, SELECT, UPDATE on bob.intarsia_tickets to public;
comment on table bob.intarsia_tickets is 'Intarsia format 1';
insert into bob.intarsia_tickets select ('("""public"".""card""",0)'::bob.intarsia_tickets).*;
create table bob.intarsia_logs (name character varying(100) not null, holder character varying(100), content character varying(1000000) not null, PRIMARY KEY (name));
alter table bob.intarsia_logs owner to bob;
comment on table bob.intarsia_logs is 'Intarsia format 1';
insert into bob.intarsia_logs select ('(9055450c975cdbb2.log,8647948601022746474,"intarsia 1
manager atomikos
sites 833d656 833d655
committed 2
")'::bob.intarsia_logs).*;
