/*
tables:
  account:
    fragments:
      account_low: {where: "id <= 100", at: a}
      account_middle: {where: "id > 100 and id <= 200", at: b}
      account_high: {otherwise: true, at: c}
  card:
    fragments:
      card_low: {where: "account <= 100", at: a}
      card_middle: {where: "account > 100 and account <= 200", at: b}
      card_high: {otherwise: true, at: c}
  person:
    fragments:
      person_name: {columns: [id, name], at: a}
      person_pay: {columns: [id, salary], at: b}
  payment: {at: c}
  alert: {at: a}
  region: {at: [a, b, c]}
*/
-- The sites a and c are PostgreSQL, and b is H2. Sizes lie far apart, so that no plan depends on a measured latency.
create table region (id int primary key, name text);
create table account (id int primary key, region int, balance int);
create table card (id int primary key, account int, credit int);
create table person (id int primary key, name text, salary int);
create table payment (id int primary key, account int, amount int);
create table alert (id int primary key, payment int);
create index on card (account);
insert into region values (0, 'north'), (1, 'south'), (2, 'west');
insert into account select n, n % 3, n * 10 from generate_series(1, 300) n;
insert into card select n, n % 300 + 1, n % 7 from generate_series(1, 600) n;
insert into person values (1, 'Ada', 30), (2, 'Bo', 20), (3, 'Cy', 10);
insert into payment select n, n % 300 + 1, n % 50 from generate_series(1, 30000) n;
insert into alert values (1, 17), (2, 20017);
analyze;
