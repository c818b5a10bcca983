insert into product values (1, 'Pen', 1.50), (2, 'Ink', 4.00);
insert into customer (name, region) values ('Ada', 'N'), ('Bo', 'S'), ('Cy', 'N');
insert into purchase (customer_id, product_id, quantity)
  select c.id, p.id, length(c.name) from customer c, product p where c.name <> 'Cy';
