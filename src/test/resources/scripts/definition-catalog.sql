/*
tables:
  author: {at: [b, c]}
  book:
    fragments:
      book_title: {columns: [id, title, author, state], at: a}
      book_old: {columns: [id, price, tags, printed], where: "id < 10", at: b}
      book_new: {columns: [id, price, tags, printed], otherwise: true, at: c}
*/
create type state as enum ('draft', 'out');
create sequence isbn as integer start 100 increment 10;
create table author (id serial primary key, name varchar(40) not null default 'anon', initials char(3), unique (name, initials));
create table book (price numeric(6,2) check (price is not null), id bigint generated always as identity primary key, title text,
  author integer references author on delete set null, tags text[], state state, printed timestamp(3));
create index on book (title desc, author);
create view titles as select id, title from book;
comment on table book is 'What is for sale';
comment on column book.price is 'In euros';

select table_schema, table_name, table_type from information_schema.tables where table_schema = 'public';
select table_name, column_name, ordinal_position, column_default, is_nullable, data_type, character_maximum_length,
    character_octet_length, numeric_precision, numeric_precision_radix, numeric_scale, datetime_precision, udt_schema, udt_name,
    is_identity, identity_generation, identity_start, identity_maximum, is_generated
  from information_schema.columns where table_schema = current_schema;
select constraint_name, table_name, constraint_type from information_schema.table_constraints
  where table_schema = 'public' and constraint_name not like '%not_null';
select constraint_name, column_name, ordinal_position, position_in_unique_constraint from information_schema.key_column_usage
  where table_schema = 'public';
select constraint_name, unique_constraint_name, update_rule, delete_rule from information_schema.referential_constraints;
select table_name, column_name, constraint_name from information_schema.constraint_column_usage
  where table_schema = 'public' and constraint_name not like '%not_null';
select sequence_name, data_type, numeric_precision, start_value, maximum_value, increment, cycle_option from information_schema.sequences;
select table_name from information_schema.views where table_schema = 'public';

select relname, relkind::text, relnatts, obj_description(c.oid, 'pg_class')
  from pg_catalog.pg_class c join pg_catalog.pg_namespace n on n.oid = c.relnamespace where n.nspname = 'public';
select attname, attnum, format_type(atttypid, atttypmod), attnotnull, attidentity::text, col_description(attrelid, attnum), pg_get_expr(adbin, adrelid)
  from pg_attribute left join pg_attrdef on adrelid = attrelid and adnum = attnum
  where attrelid in ('book'::regclass, 'public.author'::regclass) and attnum > 0 and not attisdropped;
select conrelid::regclass::text, conname, contype::text, conkey, confkey, pg_get_constraintdef(oid)
  from pg_constraint where connamespace = 'public'::regnamespace and contype <> 'c';
select a.attname from pg_index i join pg_attribute a on a.attrelid = i.indrelid and a.attnum = any (i.indkey)
  where i.indrelid = 'author'::regclass and i.indisprimary;
select tablename, indexname, indexdef from pg_indexes where schemaname = 'public';
select tablename, hasindexes from pg_tables where schemaname = 'public';
select sequencename, start_value, increment_by from pg_sequences;
select typname, enumlabel from pg_type t join pg_enum on enumtypid = t.oid order by enumsortorder;
select to_regclass('book')::text, to_regclass('book_old') is null, pg_get_serial_sequence('book', 'id'), 'int4'::regtype::oid::int8;
select setting from pg_settings where name = 'standard_conforming_strings';
select count(*) from pg_depend d join pg_class s on s.oid = d.objid and s.relkind = 'S'
  where d.classid = 'pg_class'::regclass and d.refobjid = 'author'::regclass;

-- The kind of question that migration tools ask before they clean a schema.
select table_name from information_schema.tables t
  where table_schema = 'public' and not exists (
    select from pg_inherits where inhrelid = (quote_ident(t.table_schema) || '.' || quote_ident(t.table_name))::regclass::oid);
-- parameters: 'public'
select t.typname from pg_type t left join pg_depend d on d.objid = t.oid and d.deptype = 'e'
  where t.typrelid = 0 and d.objid is null and t.typnamespace in (select oid from pg_namespace where nspname = ?)
    and not exists (select from pg_type e where e.oid = t.typelem and e.typarray = t.oid);
select count(*) from pg_proc p join pg_namespace n on n.oid = pronamespace where nspname = 'public' and prokind = 'f';
select setval(pg_get_serial_sequence('author', 'id'), 7);
select relname, pg_sequence_last_value(oid::regclass) from pg_class where relkind = 'S';
select indexrelid::regclass::text, indkey::text, indkey[0], indoption[0], indkey[1:1]::int[], indkey::int[]::text, array_dims(indkey),
    array_lower(indkey, 1), array_upper(indkey, 1), array_position(indkey, 2::int2), 1 = any (indkey), (indkey::int[])[0],
    array(select pg_get_indexdef(indexrelid, k + 1, true) from generate_subscripts(indkey, 1) k order by k)
  from pg_index where indrelid in ('author'::regclass, 'book'::regclass);
select table_schema, table_name from information_schema.tables where table_name in ('pg_class', 'columns');
select table_name, column_name, ordinal_position, data_type from information_schema.columns
  where table_schema = 'pg_catalog' and table_name = 'pg_sequence';
create table box (side integer, label text, area integer generated always as (side * side) stored);
select table_name, column_name, dependent_column from information_schema.column_column_usage;
drop table box;
select attname, information_schema._pg_char_max_length(atttypid, atttypmod), information_schema._pg_numeric_scale(atttypid, atttypmod),
    information_schema._pg_numeric_precision(atttypid, atttypmod), information_schema._pg_datetime_precision(atttypid, atttypmod)
  from pg_attribute where attrelid in ('author'::regclass, 'book'::regclass) and attnum > 0;
select relname from pg_class where relkind = 'view'::"char" and relnamespace = 'public'::regnamespace;
select count(nameconcatoid(proname, oid)) from pg_proc
  where proargmodes && array['o', 'b']::"char"[] and pronamespace = 'public'::regnamespace;
select oidvectortypes('23 1043');
select oidvectortypes(proargtypes), prosecdef from pg_proc where pronamespace = 'public'::regnamespace;
-- fails: 42P01
select 'nowhere'::regclass;
-- refused: 0A000
select pg_relation_size('book');
