create table client (
  name varchar(30) primary key,
  city varchar(20) not null check (city in ('Dublin', 'San Jose', 'Taipei', 'Zurich'))
);
create table salesperson (
  badge integer primary key,
  city varchar(20) not null check (city in ('Dublin', 'San Jose', 'Taipei', 'Zurich'))
);
create table production (
  serial_num integer primary key,
  part_type varchar(10) not null check (part_type in ('cpu', 'keyboard', 'screen', 'cable')),
  model varchar(10) not null,
  quantity integer not null
);
create table pickup (
  serial_num integer not null references production,
  lot integer not null,
  client varchar(30) not null references client,
  salesperson integer not null references salesperson,
  amount numeric(10, 2) not null,
  primary key (serial_num, lot)
);

insert into client values ('Airport', 'Dublin'), ('Hospital', 'San Jose'), ('Library', 'Taipei'), ('School', 'Zurich');
insert into salesperson values (1, 'San Jose'), (2, 'Zurich'), (3, 'Taipei');
insert into production values
  (1001, 'cpu', 'C7', 400),
  (2001, 'keyboard', 'K2', 900),
  (3001, 'screen', 'S24', 250),
  (4001, 'cable', 'U3', 5000);
insert into pickup values
  (1001, 1, 'Airport', 2, 12000.00),
  (1001, 2, 'Library', 3, 3000.00),
  (2001, 1, 'School', 2, 800.00),
  (3001, 1, 'Hospital', 1, 9500.00),
  (4001, 1, 'Airport', 2, 150.00);
