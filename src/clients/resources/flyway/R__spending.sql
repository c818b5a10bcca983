create or replace view spending as
  select c.name, sum(p.quantity * r.price) as total
  from customer c join purchase p on p.customer_id = c.id join product r on r.id = p.product_id
  group by c.name;
