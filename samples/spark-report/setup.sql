drop table if exists sale;
create table sale (
  sold_in integer not null,
  number integer not null,
  product varchar(20) not null,
  amount numeric(10, 2) not null,
  primary key (sold_in, number)
);
insert into sale
  select sold_in, number, (array['pen', 'ink', 'pad'])[number % 3 + 1], number * 0.25
  from generate_series(2015, 2029) sold_in, generate_series(1, 300) number;
