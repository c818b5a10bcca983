-- PostgreSQL tests a key row by row, so keys can be shifted down but not up
update purchase set id = id + 1; -- 23505
update purchase set id = 5 - id where id in (1, 4); -- 23505
update purchase set id = id - 1;
-- Keys, also where equal values would lie in different fragments
insert into client (id, city, name) values (1, 'Rome', 'Twin'); -- 23505
insert into client (id, email, city, name) values (30, 'a@x', 'Rome', 'Twin'); -- 23505
insert into client (id, city, name, credit) values (30, 'Rome', 'Ann', 10.0); -- 23505
insert into client (id, email, city, name) values (3, 'n@x', 'Bern', 'G'), (31, 'n@x', 'Rome', 'H'); -- 23505
insert into client (id, city, name) values (3, 'Bern', 'Gil'), (31, 'Rome', 'Hal');
update client set email = 'a@x' where id = 22; -- 23505
update client set email = 'same' where email is null; -- 23505
update client set name = 'Ann' where id = 21; -- 23505
update client set id = 22 where id = 3; -- 23505
-- The first bad row decides the error
insert into client (id, city, name) values (1, 'Rome', 'Twin'), (40, 'Rome', null); -- 23505
insert into client (id, city, name) values (40, 'Rome', null), (1, 'Rome', 'Twin'); -- 23502
insert into client (id, city, name, credit) values (40, 'Rome', null, -1); -- 23502
insert into client (id, city, name, credit, referrer) values (40, 'Rome', 'Ivy', -1, 99); -- 23514
insert into purchase (client, note) values (11, 'much too long'); -- 22001
update purchase set note = note || 'much too long' where id = 4; -- 22001
update client set credit = credit - 11 where id = 11; -- 23514
update client set credit = credit * 1000000 where id = 11; -- 22003
update client set name = null where id = 11; -- 23502
update line set qty = qty / (n - 1); -- 22012
update client set credit = credit + id returning id, credit, doubled;
-- Foreign keys, from the child
insert into client (id, city, name, referrer) values (40, 'Rome', 'Ivy', 99); -- 23503
insert into client (id, city, name, region) values (40, 'Rome', 'Ivy', 'we'); -- 23503
insert into client (id, city, name, referrer, region) values (40, 'Rome', 'Ivy', 5, 'e'), (5, 'Bern', 'Jo', 40, 'so');
insert into purchase (id, client) values (50, 99); -- 23503
insert into purchase (id, client) values (50, 99), (2, 11); -- 23505
insert into purchase (id, client) values (2, 99); -- 23505
insert into purchase (id, client) values (50, 99), (51, null); -- 23502
insert into review values (2, 'none', 1); -- 23503
update review set email = 'none' where id = 1; -- 23503
update purchase set client = 99 where id = 1; -- 23503
update purchase set client = 21 where id = 1;
-- and from the parent
delete from client where id = 11; -- 23503
update client set email = 'new@x' where id = 1; -- 23503
update client set email = email, city = 'Oslo' where id = 1;
update region set code = 'nw' where code = 'e';
delete from region where code = 'so';
delete from region where code = 'no'; -- 23503
update client set id = id + 100 where id in (1, 12);
update purchase set id = id + 20 where id < 3;
delete from client where id in (2, 40) returning id, name;
delete from review;
delete from client;
