alter table customer add column phone varchar(20);
update customer set name = upper(name);
insert into product values (1, 'Twin', 1.00);
