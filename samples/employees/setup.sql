create table employee (
  emp_num integer primary key,
  role varchar(20) not null,
  department varchar(20) not null,
  country char(2) not null check (country in ('IT', 'CH')),
  salary numeric(8, 2) not null
);

insert into employee values
  (1, 'engineer', 'Research', 'IT', 3900.00),
  (2, 'manager', 'Research', 'CH', 8100.00),
  (3, 'clerk', 'Sales', 'IT', 2300.00),
  (4, 'agent', 'Sales', 'CH', 5600.00),
  (5, 'engineer', 'Research', 'CH', 7200.00);
