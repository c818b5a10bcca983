-- Tables that are divided alike are joined at each site.
select a.id, c.id from account a join card c on c.account = a.id where a.balance in (10, 1500, 3000);

-- A replicated table is joined wherever the other side lies.
select a.id, r.name from account a join region r on r.id = a.region where a.id in (1, 101);

-- A few rows meet many at another site.
select l.id, p.amount from alert l join payment p on p.id = l.payment;

-- EXISTS becomes a join at the fragments' sites.
select count(*) from account a where exists (select from card c where c.account = a.id and c.credit = 0);

-- H2 has no FULL JOIN, so the driver computes it.
select count(*) from account_middle a full join card_middle c on c.account = a.id and c.credit = 0;

-- An uncorrelated value is sent as a parameter.
select id from person where id = (select min(id) from payment);
