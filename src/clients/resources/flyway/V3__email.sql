alter table customer add column email varchar(80);
create index purchase_by_customer on purchase (customer_id);
update customer set email = lower(name) || '@example.com';
