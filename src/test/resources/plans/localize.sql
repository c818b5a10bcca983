-- Only the fragment that can hold the key is asked.
select balance from account where id = 150;
-- rows: 1500
-- plan: Remote request: b
-- plan: -> Site b: select t1."BALANCE" from "PUBLIC"."ACCOUNT_MIDDLE" t1 where t1."ID" = cast(? as integer)

-- A range leaves two fragments.
select id from account where id between 99 and 101;
-- rows: 100
-- rows: 101
-- rows: 99
-- plan: Distributed request: a, b
-- plan: -> Union
-- plan:   -> Site a: select t1."id" from "public"."account_low" t1 where t1."id" >= cast(? as integer) and t1."id" <= cast(? as integer)
-- plan:   -> Site b: select t1."ID" from "PUBLIC"."ACCOUNT_MIDDLE" t1 where t1."ID" >= cast(? as integer) and t1."ID" <= cast(? as integer)

-- An OR keeps the fragments of each branch.
select id from account where id = 1 or id = 300;
-- rows: 1
-- rows: 300
-- plan: Distributed request: a, c
-- plan: -> Union
-- plan:   -> Site a: select t1."id" from "public"."account_low" t1 where ((t1."id" = cast(? as integer)) or (t1."id" = cast(? as integer)))
-- plan:   -> Site c: select t1."id" from "public"."account_high" t1 where ((t1."id" = cast(? as integer)) or (t1."id" = cast(? as integer)))

-- A contradiction asks no site.
select id from account where id < 50 and id > 250;
-- plan: Local request
-- plan: -> No rows

-- One vertical fragment has all the columns that are read.
select name from person;
-- rows: Ada
-- rows: Bo
-- rows: Cy
-- plan: Remote request: a
-- plan: -> Site a: select t1."name" from "public"."person_name" t1

-- Otherwise the vertical fragments are joined by their key.
select name, salary from person where salary > 15;
-- rows: Ada|30
-- rows: Bo|20
-- plan: Distributed request: a, b
-- plan: -> Project name, salary
-- plan:   -> Hash inner join on (id = id)
-- plan:     -> Site a: select t1."name", t1."id" from "public"."person_name" t1
-- plan:     -> Site b: select t1."SALARY", t1."ID" from "PUBLIC"."PERSON_PAY" t1 where t1."SALARY" > cast(? as integer)

-- A write goes only where its rows can be.
begin;
update account set balance = balance + 1 where id = 7;
-- rows: 1 changed
-- plan: Remote transaction: a
-- plan: -> Update account at the sites
-- plan:   -> Site a: update "public"."account_low" t0 set "balance" = (t0."balance" + cast(? as integer)) where t0."id" = cast(? as integer)
delete from card where account = 250;
-- rows: 2 changed
-- plan: Remote transaction: c
-- plan: -> Delete card at the sites
-- plan:   -> Site c: delete from "public"."card_high" t0 where t0."account" = cast(? as integer)
rollback;
