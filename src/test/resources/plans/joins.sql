-- Tables that are divided alike are joined at each site.
select a.id, c.id from account a join card c on c.account = a.id where a.balance in (10, 1500, 3000);
-- rows: 150|149
-- rows: 150|449
-- rows: 1|300
-- rows: 1|600
-- rows: 300|299
-- rows: 300|599
-- plan: Distributed request: a, b, c
-- plan: -> Union
-- plan:   -> Site a: select t1."id", t2."id" from "public"."account_low" t1, "public"."card_low" t2 where (t1."balance" in (cast(? as integer), cast(? as integer), cast(? as integer))) and t1."id" = t2."account"
-- plan:   -> Site b: select t1."ID", t2."ID" from "PUBLIC"."ACCOUNT_MIDDLE" t1, "PUBLIC"."CARD_MIDDLE" t2 where (t1."BALANCE" in (cast(? as integer), cast(? as integer), cast(? as integer))) and t1."ID" = t2."ACCOUNT"
-- plan:   -> Site c: select t1."id", t2."id" from "public"."account_high" t1, "public"."card_high" t2 where (t1."balance" in (cast(? as integer), cast(? as integer), cast(? as integer))) and t1."id" = t2."account"

-- A replicated table is joined wherever the other side lies.
select a.id, r.name from account a join region r on r.id = a.region where a.id in (1, 101);
-- rows: 101|west
-- rows: 1|south
-- plan: Distributed request: a, b
-- plan: -> Union
-- plan:   -> Site a: select t1."id", t2."name" from "public"."account_low" t1, "public"."region" t2 where (t1."id" in (cast(? as integer), cast(? as integer))) and t1."region" = t2."id"
-- plan:   -> Site b: select t1."ID", t2."NAME" from "PUBLIC"."ACCOUNT_MIDDLE" t1, "PUBLIC"."REGION" t2 where (t1."ID" in (cast(? as integer), cast(? as integer))) and t1."REGION" = t2."ID"

-- A few rows meet many at another site.
select l.id, p.amount from alert l join payment p on p.id = l.payment;
-- rows: 1|17
-- rows: 2|17
-- plan: Distributed request: a, c
-- plan: -> With rows 1
-- plan:   -> Site a: select t1."id", t1."payment" from "public"."alert" t1
-- plan:   -> With rows 2
-- plan:     -> Distinct key
-- plan:       -> Project payment
-- plan:         -> Read rows 1
-- plan:     -> Project id, amount
-- plan:       -> Hash inner join on (payment = id)
-- plan:         -> Read rows 1
-- plan:         -> Site c: select t1."id", t1."amount" from "public"."payment" t1 where (t1."id" = any (cast(? as integer[])))
-- plan:           -> Send up to N rows
-- plan:             -> Read rows 2

-- EXISTS becomes a join at the fragments' sites.
select count(*) from account a where exists (select from card c where c.account = a.id and c.credit = 0);
-- rows: 85
-- plan: Distributed request: a, b, c
-- plan: -> Project coalesce(cast(count as bigint), 0)
-- plan:   -> Aggregate sum(count)
-- plan:     -> Union
-- plan:       -> Site a: select count(*) from "public"."account_low" t1 where exists (select 1 from "public"."card_low" t2 where t2."credit" = cast(? as integer) and t2."account" = t1."id")
-- plan:       -> Site b: select count(*) from "PUBLIC"."ACCOUNT_MIDDLE" t1 where exists (select 1 from "PUBLIC"."CARD_MIDDLE" t2 where t2."CREDIT" = cast(? as integer) and t2."ACCOUNT" = t1."ID")
-- plan:       -> Site c: select count(*) from "public"."account_high" t1 where exists (select 1 from "public"."card_high" t2 where t2."credit" = cast(? as integer) and t2."account" = t1."id")

-- H2 has no FULL JOIN, so the driver computes it.
select count(*) from account_middle a full join card_middle c on c.account = a.id and c.credit = 0;
-- rows: 272
-- plan: Remote request: b
-- plan: -> Aggregate count()
-- plan:   -> Project
-- plan:     -> Hash full join on ((account = id) and (credit = 0))
-- plan:       -> Site b: select t1."ID" from "PUBLIC"."ACCOUNT_MIDDLE" t1
-- plan:       -> Site b: select t1."ACCOUNT", t1."CREDIT" from "PUBLIC"."CARD_MIDDLE" t1

-- An uncorrelated value is sent as a parameter.
select name from person where id = (select min(id) from payment);
-- rows: Ada
-- plan: Distributed request: a, c
-- plan: -> With rows 1
-- plan:   -> Site c: select min(t1."id") from "public"."payment" t1
-- plan:   -> Site a: select t1."name" from "public"."person_name" t1 where t1."id" = cast(? as integer)
-- plan:     -> Subquery
-- plan:       -> Read rows 1
