-- A filter moves into a subquery, and the columns that nothing reads go.
select id from (select id, balance, region from account) s where id = 5;
-- rows: 5
-- plan: Remote request: a
-- plan: -> Site a: select t1."id" from "public"."account_low" t1 where t1."id" = cast(? as integer)

-- An equality carries a filter to the other side of a join, where it prunes too.
select c.id from account a join card c on c.account = a.id where a.id = 120;
-- rows: 119
-- rows: 419
-- plan: Remote request: b
-- plan: -> Site b: select t2."ID" from "PUBLIC"."ACCOUNT_MIDDLE" t1, "PUBLIC"."CARD_MIDDLE" t2 where t1."ID" = cast(? as integer) and t1."ID" = t2."ACCOUNT" and t2."ACCOUNT" = cast(? as integer)

-- A filter moves into each branch of a union.
select k from (select id as k from account union all select account from card) u where k = 210;
-- rows: 210
-- rows: 210
-- rows: 210
-- plan: Remote request: c
-- plan: -> Site c: select t3.c1 from (select t1."id" from "public"."account_high" t1 where t1."id" = cast(? as integer) union all select t2."account" from "public"."card_high" t2 where t2."account" = cast(? as integer)) t3(c1)

-- A filter on a grouping key moves below the aggregate.
select account, sum(credit) from card group by account having account = 3;
-- rows: 3|3
-- plan: Remote request: a
-- plan: -> Site a: select t1."account", sum(t1."credit") from "public"."card_low" t1 where t1."account" = cast(? as integer) group by t1."account"

-- A WITH query that is read once is planned in its place.
with rich as (select id from account where balance > 2980) select id from rich where id > 200;
-- rows: 299
-- rows: 300
-- plan: Remote request: c
-- plan: -> Site c: select t1."id" from "public"."account_high" t1 where t1."balance" > cast(? as integer) and t1."id" > cast(? as integer)
