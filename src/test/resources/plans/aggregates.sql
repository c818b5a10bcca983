-- Each site gives a sum and a count, and the driver divides.
select region, avg(balance) from account group by region order by region;
-- rows: 0|1515.0000000000000000
-- rows: 1|1495.0000000000000000
-- rows: 2|1505.0000000000000000
-- plan: Distributed request: a, b, c
-- plan: -> Sort by region
-- plan:   -> Project region, (sum / cast(coalesce(cast(count as bigint), 0) as numeric))
-- plan:     -> Aggregate sum(sum), sum(count) by region
-- plan:       -> Union
-- plan:         -> Site a: select t1."region", sum(t1."balance"), count(t1."balance") from "public"."account_low" t1 group by t1."region"
-- plan:         -> Site b: select t1."REGION", sum(t1."BALANCE"), count(t1."BALANCE") from "PUBLIC"."ACCOUNT_MIDDLE" t1 group by t1."REGION"
-- plan:         -> Site c: select t1."region", sum(t1."balance"), count(t1."balance") from "public"."account_high" t1 group by t1."region"

-- A group that lies in one fragment is finished at its site.
select account, count(*) from card group by account having min(id) in (5, 205);
-- rows: 206|2
-- rows: 6|2
-- plan: Distributed request: a, b, c
-- plan: -> Union
-- plan:   -> Site a: select t1."account", count(*) from "public"."card_low" t1 group by t1."account" having (min(t1."id") in (cast(? as integer), cast(? as integer)))
-- plan:   -> Site b: select t1."ACCOUNT", count(*) from "PUBLIC"."CARD_MIDDLE" t1 group by t1."ACCOUNT" having (min(t1."ID") in (cast(? as integer), cast(? as integer)))
-- plan:   -> Site c: select t1."account", count(*) from "public"."card_high" t1 group by t1."account" having (min(t1."id") in (cast(? as integer), cast(? as integer)))

-- The argument of DISTINCT becomes a further key at the sites.
select count(distinct credit) from card;
-- rows: 7
-- plan: Distributed request: a, b, c
-- plan: -> Project count
-- plan:   -> Aggregate count(distinct credit)
-- plan:     -> Union
-- plan:       -> Site a: select t1."credit" from "public"."card_low" t1 group by t1."credit"
-- plan:       -> Site b: select t1."CREDIT" from "PUBLIC"."CARD_MIDDLE" t1 group by t1."CREDIT"
-- plan:       -> Site c: select t1."credit" from "public"."card_high" t1 group by t1."credit"

-- Each site sorts and gives limit plus offset rows, and the driver merges.
select id from account order by balance desc limit 2 offset 1;
-- rows: 299
-- rows: 298
-- plan: Distributed request: a, b, c
-- plan: -> Project id
-- plan:   -> Limit 2 offset 1
-- plan:     -> Merge by balance desc
-- plan:       -> Site a: select t1."id", t1."balance" from "public"."account_low" t1 order by t1."balance" desc nulls first fetch first cast(? as bigint) rows only
-- plan:       -> Site b: select t1."ID", t1."BALANCE" from "PUBLIC"."ACCOUNT_MIDDLE" t1 order by t1."BALANCE" desc nulls first fetch first cast(? as bigint) rows only
-- plan:       -> Site c: select t1."id", t1."balance" from "public"."account_high" t1 order by t1."balance" desc nulls first fetch first cast(? as bigint) rows only

-- A window whose partitions lie in one fragment runs at the sites.
select id, rank() over (partition by account order by id) from card where account in (2, 202);
-- rows: 1|1
-- rows: 201|1
-- rows: 301|2
-- rows: 501|2
-- plan: Distributed request: a, c
-- plan: -> Union
-- plan:   -> Site a: select t1."id", rank() over (partition by t1."account" order by t1."id" nulls last) from "public"."card_low" t1 where (t1."account" in (cast(? as integer), cast(? as integer)))
-- plan:   -> Site c: select t1."id", rank() over (partition by t1."account" order by t1."id" nulls last) from "public"."card_high" t1 where (t1."account" in (cast(? as integer), cast(? as integer)))

-- Any other window runs in the driver.
select id, rank() over (order by balance desc) from account where id in (2, 202);
-- rows: 202|1
-- rows: 2|2
-- plan: Distributed request: a, c
-- plan: -> Project id, rank
-- plan:   -> Window rank() in order of balance desc
-- plan:     -> Union
-- plan:       -> Site a: select t1."id", t1."balance" from "public"."account_low" t1 where (t1."id" in (cast(? as integer), cast(? as integer)))
-- plan:       -> Site c: select t1."id", t1."balance" from "public"."account_high" t1 where (t1."id" in (cast(? as integer), cast(? as integer)))
