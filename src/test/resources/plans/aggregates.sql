-- Each site gives a sum and a count, and the driver divides.
select region, avg(balance) from account group by region order by region;

-- A group that lies in one fragment is finished at its site.
select account, count(*) from card group by account having sum(credit) = 12 and account < 20;

-- The argument of DISTINCT becomes a further key at the sites.
select count(distinct credit) from card;

-- Each site sorts and gives limit plus offset rows, and the driver merges.
select id from account order by balance desc limit 2 offset 1;

-- A window whose partitions lie in one fragment runs at the sites.
select id, rank() over (partition by account order by id) from card where account in (2, 202);

-- Any other window runs in the driver.
select id, rank() over (order by balance desc) from account where id in (2, 202);
