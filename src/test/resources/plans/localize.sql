-- Only the fragment that can hold the key is asked.
select balance from account where id = 150;

-- A range leaves two fragments.
select id from account where id between 99 and 101;

-- An OR keeps the fragments of each branch.
select id from account where id = 1 or id = 300;

-- A contradiction asks no site.
select id from account where id < 50 and id > 250;

-- One vertical fragment has all the columns that are read.
select name from person;

-- Otherwise the vertical fragments are joined by their key.
select name, salary from person where salary > 15;

-- A write goes only where its rows can be.
begin;
update account set balance = balance + 1 where id = 7;
delete from card where account = 250;
rollback;
