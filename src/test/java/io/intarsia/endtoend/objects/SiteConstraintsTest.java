package io.intarsia.endtoend.objects;

import io.intarsia.endtoend.Engines;
import io.intarsia.endtoend.Testbed;
import io.intarsia.testing.Servers;
import java.io.IOException;
import java.nio.file.Files;
import java.sql.SQLException;
import java.util.List;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Constraints, collations, encodings and schemas that the sites already have. */
class SiteConstraintsTest {
    private static final String ITEM = "tables:\n" + Layouts.split("item");

    @Test
    void anExclusionConstraintMustHoldAcrossFragments() throws SQLException {
        try (Testbed bed = Testbed.open(Engines.POSTGRES, 2, ITEM + Layouts.split("slot"))) {
            bed.adopt(
                    "a b",
                    "create table item (id integer primary key, zone integer, n integer, span int4range, constraint apart exclude using gist (span with &&))",
                    "create table slot (zone integer, hour integer, exclude (zone with =, hour with =))");
            bed.adopt("a", "insert into item values (1, 1, 0, '[1,5)')");
            bed.refuses("insert into item values (2, 2, 0, '[4,9)')", "constraint \"apart\"", "exclusion");
            bed.refuses("update item set span = '[1,9)' where id = 1", "constraint \"apart\"");
            bed.run("update item set n = 1", "delete from item", "insert into slot values (1, 8), (2, 8)");
            bed.sameFailure("23P01", "insert into slot values (2, 8)");
            bed.refuses("insert into slot values (2, 8) on conflict do nothing", "exclusion");
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"POSTGRES", "H2"})
    void aKeyWhoseNullsAreNotDistinctTakesAllButNulls(Engines engines) throws SQLException {
        try (Testbed bed = Testbed.open(engines, 2, ITEM)) {
            Assumptions.assumeTrue(engines == Engines.H2 || Servers.postgresVersion() >= 15);
            bed.adopt(
                    "a b",
                    "create table item (id integer primary key, zone integer, card integer, unique nulls not distinct (card))");
            bed.adopt("a", "insert into item values (1, 1, null)");
            bed.run("insert into item values (2, 2, 5)", "update item set zone = 2 where id = 1");
            bed.sameFailure("23505", "insert into item values (3, 1, 5)");
            bed.refuses("insert into item values (3, 1, null)", "NULLS NOT DISTINCT");
            bed.refuses("update item set card = null where id = 2", "NULLS NOT DISTINCT");
        }
    }

    @Test
    void deferredAndFullConstraintsAreRefusedWhereTheDriverWouldDiffer() throws SQLException {
        try (Testbed bed = Testbed.open(Engines.POSTGRES, 2, ITEM)) {
            bed.adopt(
                    "a b",
                    "create table item (id integer primary key, zone integer, seat integer unique deferrable initially deferred, x integer, y integer)");
            bed.adopt(
                    "a",
                    "create table spot (x integer, y integer, primary key (x, y))",
                    "alter table item add foreign key (x, y) references spot match full deferrable initially deferred");
            bed.run("insert into spot values (1, 1)", "insert into item values (1, 1, 1, 1, 1), (2, 2, 2, null, null)");
            bed.sameFailure("23505", "insert into item values (3, 2, 1)");
            bed.sameFailure("23503", "insert into item values (3, 2, 3, 7, 7)");
            bed.refuses("insert into item values (3, 2, 3, 1, null)", "MATCH FULL");
            bed.refuses("update item set seat = 3 - seat", "DEFERRABLE");
            bed.connection().setAutoCommit(false);
            for (String early :
                    List.of("insert into item values (3, 2, 1)", "insert into item values (3, 2, 3, 7, 7)")) {
                bed.refuses(early, "INITIALLY DEFERRED");
                bed.connection().rollback();
            }
        }
    }

    @Test
    void onlyASiteComparesUnderANondeterministicCollation() throws SQLException {
        try (Testbed bed = Testbed.open(Engines.POSTGRES, 2, ITEM)) {
            bed.adopt(
                    "a b",
                    "create collation blind (provider = icu, locale = '@colStrength=secondary', deterministic = false)",
                    "create table item (id integer primary key, zone integer, nick text collate blind, plain text)");
            bed.run(
                    "insert into item values (1, 1, 'Ada', 'ada'), (2, 2, 'ADA', 'ADA'), (3, 2, 'Bob', 'x')",
                    "select id, nick || '!' from item where nick = 'ada'",
                    "select id from item where nick = 'ada' and nick in ('aDa', 'bob')",
                    "select count(nick) from item",
                    "select plain from item order by plain",
                    "update item set plain = 'y' where nick = 'bob'");
            for (String sql : List.of(
                    "select count(distinct nick) from item",
                    "select nick from item union select 'ada'",
                    "select count(*) from (select nick || '' as n from item) made group by n",
                    "select count(*) from item x join item y on x.nick = y.plain",
                    "select id from item where plain in (select nick from item)",
                    "select rank() over (partition by nick) from item",
                    "select id from item where zone = 2 order by nick",
                    "select max(nick) from item",
                    "delete from item where zone = 1 and nick < 'b'")) {
                bed.refuses(sql, "column \"nick\"", "\"blind\"");
            }
            bed.adopt("a b", "delete from item", "create unique index one_nick on item (nick)");
            bed.refuses("insert into item values (4, 1, 'Eve')", "\"one_nick\"");
        }
    }

    @Test
    void aSiteInSqlAsciiIsNotAskedAboutCharacters() throws SQLException, IOException {
        try (Testbed bed = Testbed.open(Engines.POSTGRES, 2, ITEM)) {
            String bytes = Servers.newPostgres("encoding 'SQL_ASCII' template template0");
            Files.writeString(bed.file(), Files.readString(bed.file()).replace(bed.siteUrl("b") + '"', bytes + '"'));
            bed.run(
                    "create table item (id integer primary key, zone integer, name text, code char(4))",
                    "insert into item values (1, 1, 'Søren', 'é'), (2, 2, 'Søren', 'é')",
                    "select id, code, code || '|', concat(code, '|') from item where name like 'S_ren' and name = 'Søren'",
                    "select left(name, 2), strpos(name, 'r'), reverse(name), lpad(name, 6), name::varchar(2), translate(name, 'ø', 'o') from item",
                    "update item set name = substr(name, 3)",
                    "select * from item");
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"POSTGRES", "H2"})
    void aSearchPathMayNotLeadPastTheFederationsSchema(Engines engines) throws SQLException {
        try (Testbed bed = Testbed.open(engines, 1, "")) {
            bed.adopt("a", "create schema annex");
            bed.refuses("set search_path = annex, public", "\"annex\"");
            bed.refuses("select set_config('search_path', 'nowhere,ANNEX,public', false)", "\"annex\"");
            bed.run(
                    "show search_path",
                    "set search_path = public, annex",
                    "set search_path = nowhere, pg_catalog, public");
        }
    }
}
