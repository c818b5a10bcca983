-- What the first release left at site b after two roles with schemas of their own had used one table.
insert into card select ('(2,2)'::card).*;
create table ann.intarsia_tickets (table_name character varying(500) not null, ticket bigint not null, PRIMARY KEY (table_name));
alter table ann.intarsia_tickets owner to ann;
grant INSERT, SELECT, UPDATE on ann.intarsia_tickets to public;
comment on table ann.intarsia_tickets is 'Intarsia format 1';
insert into ann.intarsia_tickets select ('("""public"".""card""",0)'::ann.intarsia_tickets).*;
create table bob.intarsia_tickets (table_name character varying(500) not null, ticket bigint not null, PRIMARY KEY (table_name));
alter table bob.intarsia_tickets owner to bob;
grant INSERT, SELECT, UPDATE on bob.intarsia_tickets to public;
comment on table bob.intarsia_tickets is 'Intarsia format 1';
insert into bob.intarsia_tickets select ('("""public"".""card""",0)'::bob.intarsia_tickets).*;
