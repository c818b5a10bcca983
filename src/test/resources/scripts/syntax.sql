/*
tables:
  reading:
    fragments:
      reading_low: {where: "id < 0", at: a}
      reading_middle: {where: "id >= 0 and id < 100", at: b}
      reading_rest: {otherwise: true, at: [c, a]}
*/
create table reading (id integer primary key, top text, minus real, value numeric(6,2), fine boolean);
insert into reading values
  (-2147483648, E'tab\t', 16777216, -0.5, true), (-1, $$it's$$, 0.1, 1, false), (7, U&'\00e9', 1.5, null, null), (100, '?', null, 99.99, true);

-- Words that other dialects reserve are names.
select top, minus, value, id qualify from reading connect order by qualify;

-- Operators bind as in PostgreSQL.
select top || id + 1, - + - value, 2 ^ 3 ^ 2, - 2 ^ 2, value is null = fine, not fine is true from reading;
select id from reading where fine = id between -1 and 7;
select id from reading where id = 7 union select 1 intersect select 2 order by 1;
(select id from reading limit 2) order by id;
select a.id, c.id from reading a left join reading b join reading c using (fine) on a.id = b.id;

-- A literal means the same when it is lifted out of the text.
select id from reading where id = -2147483648;
-- fails: 22003
select id from reading where id - 1 < -2147483648;
select id from reading where id - 2147483649 < -4294967296;
select id from reading where top = 'it''s' or top = E'tab\t' or top = '?';
select id from reading where value = '99.99' or fine = 'no';
-- fails: 22P02
select id from reading where id = '1.5';
select id from reading where minus = 0.1;
select id from reading where minus in (0.1, 16777217);
select id from reading where minus in (0.1, 16777217, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31, 32);
select id from reading where id not in (-1, 0.5, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31, 32);
select id from reading where id in ('100', '1', '2', '3', '4', '5', '6', '7', '8', '9', '10', '11', '12', '13', '14', '15', '16', '17', '18', '19', '20', '21', '22', '23', '24', '25', '26', '27', '28', '29', '30', '31');
select value + 1, count(*) from reading where value + 1 > 0 group by value + 1 order by 1 limit 2 offset 1;
select * from (values (1, 'a'), (2.5, 'b')) v where 'a' = 'a' and 'a' is not null;
-- parameters: 7, 1
select id from reading where id >= ? and top <> '?' and 2 > ?;

-- fails: 42601
select top 1 id from reading;
-- fails: 42601
select id from reading limit 1, 2;
-- refused: 0A000
select id from reading tablesample system (50);
-- reference: select id from reading where id >= 100
select id from reading_rest@a;
