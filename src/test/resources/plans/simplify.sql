-- A filter moves into a subquery, and the columns that nothing reads go.
select id from (select id, balance, region from account) s where id = 5;

-- An equality carries a filter to the other side of a join, where it prunes too.
select c.id from account a join card c on c.account = a.id where a.id = 120;

-- A filter moves into each branch of a union.
select k from (select id as k from account union all select account from card) u where k = 210;

-- A filter on a grouping key moves below the aggregate.
select account, sum(credit) from card group by account having account = 3;

-- A WITH query that is read once is planned in its place.
with rich as (select id from account where balance > 2980) select id from rich where id > 200;
