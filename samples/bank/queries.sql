-- One query at each level of transparency.
select holder, balance from account where acc_num = 201;
select holder, balance from account2 where acc_num = 201;
select holder, balance from account2@turin where acc_num = 201;

-- Each site joins its own accounts and movements.
select a.holder, count(*) as movements, sum(m.amount) as total
from account a join movement m using (acc_num)
group by a.holder order by a.holder;

-- The bakery moves to Turin, and its movements go with it.
update account set branch = 2 where acc_num = 101;
select acc_num, amount from movement2@turin order by acc_num, amount;
