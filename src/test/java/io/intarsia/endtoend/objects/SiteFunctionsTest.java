package io.intarsia.endtoend.objects;

import io.intarsia.endtoend.Engines;
import io.intarsia.endtoend.Testbed;
import io.intarsia.testing.Servers;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Functions that the sites already have. */
class SiteFunctionsTest {
    private static Testbed shop() throws SQLException {
        Testbed bed = Testbed.open(Engines.POSTGRES, 2, Layouts.SHOP);
        bed.adopt(
                "a b",
                "create table item (id serial primary key, zone integer, item text)",
                "create table rate (id integer primary key, percent integer)",
                "insert into rate values (1, 10), (2, 20)");
        return bed;
    }

    private static String function(String name, String body) {
        return "create function " + name + "() returns bigint language plpgsql as $body$ declare n bigint; begin "
                + body + "; return n; end $body$";
    }

    @Test
    void oneThatReachesBeyondItsSiteIsRefused() throws SQLException {
        List<String> bodies = new ArrayList<>(List.of(
                "select count(*) into n from item",
                "select count(*) into n from (select 1) one, public.item",
                "select count(*) into n from (rate r left join only \"item\" i on true)",
                "n := (select count(*) from rate r join rate s on r.id = any (array[1, 2]), lateral (table item) i)",
                "delete from memo using rate, item",
                "merge into memo using item on false when matched then delete",
                "if true then update rate set percent = 0; end if",
                "truncate memo, rate",
                "n := atomic()",
                "n := 1 ### 2",
                "n := 1::known",
                "select count(*) into n from items",
                "insert into defaulted default values",
                "insert into ruled values (1)",
                "insert into triggered values (1)",
                "delete from parent",
                "n := nextval('item_id_seq')",
                "execute 'select count(*) from item' into n",
                "execute 'select count(*) from ' || 'item' into n",
                "perform query_to_xml('table item', true, true, '')"));
        if (Servers.postgresVersion() < 15) {
            bodies.removeIf(body -> body.startsWith("merge"));
        }
        try (Testbed bed = shop()) {
            bed.adopt(
                    "a",
                    "create table memo (id integer)",
                    "create function atomic() returns bigint begin atomic select count(*) from item; end",
                    "create function operate(integer, integer) returns bigint language sql as 'select atomic()'",
                    "create operator ### (function = operate, leftarg = integer, rightarg = integer)",
                    "create domain known as integer check (value <= atomic())",
                    "create view items as select * from item",
                    "create table defaulted (n bigint default atomic())",
                    "create table checked (n known)",
                    "create table ruled (id integer)",
                    "create rule onward as on insert to ruled do also delete from item",
                    "create function onward() returns trigger language plpgsql as 'begin delete from item; return null; end'",
                    "create table triggered (id integer)",
                    "create trigger onward after insert on triggered execute function onward()",
                    "create table parent (id integer primary key)",
                    "create table child (id integer references parent on delete cascade)",
                    "create trigger onward after delete on child for each row execute function onward()");
            for (int index = 0; index < bodies.size(); index++) {
                bed.at("a", function("probe" + index, bodies.get(index)));
            }
            for (int index = 0; index < bodies.size(); index++) {
                bed.refuses("select probe" + index + "()", "function probe" + index, "site \"a\"");
            }
            bed.refuses("select query_to_xml('table item', true, true, '')", "dynamic SQL");
            bed.refuses("insert into defaulted default values", "column \"n\"", "atomic");
            bed.refuses("insert into checked values (0)", "domain", "atomic");
            bed.refuses("insert into ruled values (1)", "rule \"onward\"");
            bed.refuses("delete from parent", "trigger \"onward\"", "table \"child\"");
            bed.run("insert into defaulted values (1)", "insert into parent values (1)", "delete from ruled");
        }
    }

    @Test
    void oneThatNeedsOnlyItsSiteRunsThere() throws SQLException {
        try (Testbed bed = shop()) {
            bed.adopt(
                    "a b",
                    "create function label(item text, zone integer) returns text language plpgsql as $$ declare rate text; begin"
                            + " /* from item */ select item || ' from item' into rate where item is distinct from rate;"
                            + " return substring(item from zone) || rate; end $$",
                    "create function percent(integer) returns integer language sql as 'select percent from rate where id = $1'",
                    "create function percent(text) returns integer language sql as 'select count(*)::integer from item'",
                    "create table memo (id integer)",
                    "create function memos(integer) returns bigint stable language sql as 'select count(*) + $1 from memo'");
            bed.adopt(
                    "a",
                    "create function twice(integer) returns integer language sql as 'select 2 * $1'",
                    function("fixed", "execute 'insert into memo values (1) returning id' into n"));
            bed.adopt("a", "create function tax() returns integer language sql return 19");
            bed.at("b", "create function tax() returns integer language sql return 7");
            bed.adopt("a b", "create function gross(integer) returns integer language sql as 'select $1 + tax()'");
            bed.run(
                    "insert into item (zone, item) values (1, 'nail'), (2, 'screw')",
                    "select fixed()",
                    "select label(item, zone), percent(zone), twice(zone), memos(zone), gross(zone) from item");
            bed.refuses("select percent(item) from item", "function percent");

            bed.adopt("a b", "create function lower(text) returns text language sql return 'mine'");
            bed.run("select public.percent(zone), lower(item) from item");
            bed.refuses("select public.lower(item) from item", "public.lower");
            bed.sameFailure("42883", "select public.upper(item) from item");

            bed.adopt("a", "create function late() returns integer language sql as 'select max(id) from item'");
            bed.refuses("select late()", "table \"item\"");
        }
    }

    @Test
    void dynamicSqlRunsWhileNoTableIsSpread() throws SQLException {
        try (Testbed bed = Testbed.open(Engines.POSTGRES, 1, "")) {
            bed.adopt(
                    "a",
                    "create table memo (id integer)",
                    function("memos", "execute 'select count(*) from ' || 'memo' into n"));
            bed.run("insert into memo values (1)", "select memos()");
        }
    }
}
