/*
tables:
  stock:
    fragments:
      stock_low: {where: "id < 10", at: b}
      stock_high: {otherwise: true, at: c}
*/
create table stock (id integer primary key, amount integer check (amount >= 0));
insert into stock values (1, 5), (11, 7);

-- FOUND follows writes and PERFORM, and no other statement.
do $$ begin update stock set amount = 6 where id = 1; if not found then insert into stock values (2, 0); end if; end $$;
do $$ begin update stock set amount = 6 where id = 12; if not(found) then insert into stock values (12, 0); end if; end; $$ language plpgsql;
do language plpgsql 'begin perform 1 from stock where id > 11; execute ''delete from stock where false''; if found then insert into stock values (3, 0); end if; end';
select * from stock;

do $$ begin if null then delete from stock; elsif (select count(*) from stock) = (case when true then 4 end) then insert into stock values (4, 0); else delete from stock; end if; end $$;
do $$ begin if true then insert into stock values (5, 0); return; end if; delete from stock; end $$;
do $$ begin if not exists (select from information_schema.columns where table_name = 'stock' and column_name = 'note') then alter table stock add note text; end if; end $$;
do $$ begin if not exists (select from information_schema.columns where table_name = 'stock' and column_name = 'note') then alter table stock add note text; end if; end $$;
do $$ begin execute format('update %I set note = %L where id > 10', 'stock', 'it''s high'); raise notice '100%% of %', 1 + 1; end $$;
select * from stock;

-- A handler undoes its own block at every site, and nothing before it.
do $$ begin insert into stock values (6, 0); begin update stock set id = id + 20 where id = 1; insert into stock values (11, 0); exception when check_violation then null; when unique_violation or sqlstate '22012' then insert into stock values (13, 0); end; end $$;
do $$ begin delete from stock; perform 1 / (count(*)) from stock; exception when data_exception then if sqlstate = '22012' then insert into stock values (14, 0); end if; end $$;
do $$ begin create index by_amount on stock (amount); create table stock (id integer); exception when duplicate_table then null; end $$;
select indexname from pg_indexes where tablename = 'stock';
begin;
do $$ begin delete from stock; raise exception 'no %', 'way'; exception when others then insert into stock values (7, 0); end $$;
insert into stock values (15, 0);
commit;
select * from stock;

-- fails: 23514
do $$ begin delete from stock where id > 10; update stock set amount = -1; exception when unique_violation then null; end $$;
-- fails: 23505
do $$ begin insert into stock values (1, 0); exception when others then delete from stock; raise; end $$;
-- fails: P0001
do $$ begin delete from stock; raise 'stop'; end $$;
-- fails: 42601
do $$ begin delete from stock; select 1; end $$;
-- fails: 42601
do $$ begin delete from stock returning id; end $$;
-- fails: 42601
do $$ begin delete from stock; raise notice '%'; end $$;
-- fails: 42601
do $$ begin delete from stock; if true then null; end $$;
-- fails: 22004
do $$ begin execute null; end $$;

-- No handler hides a refusal.
-- refused: 0A000
do $$ begin create schema other; exception when others then null; end $$;
-- refused: 0A000
do $$ declare total integer; begin delete from stock; end $$;
-- refused: 0A000
do $$ begin delete from stock; loop exit; end loop; end $$;
-- refused: 0A000
do $$ begin delete from stock; commit; end $$;
select * from stock;
