package io.intarsia.endtoend.commands;

import static org.assertj.core.api.Assertions.assertThat;

import io.intarsia.endtoend.Engines;
import io.intarsia.endtoend.Testbed;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** What {@code check} and {@code relayout} make of the objects that the sites have on their tables. */
class SiteObjectsTest {
    private static final String TRIGGER =
            "create function stamp() returns trigger language plpgsql as 'begin new.n := 1; return new; end'";

    private static String split(String table) {
        return "  T: {fragments: {T_low: {where: \"id < 5\", at: a, table: T}, T_high: {otherwise: true, at: b, table: T}}}\n"
                .replace("T", table);
    }

    @Test
    void checkListsWhatWillBeRefused() throws SQLException {
        try (Testbed bed = Testbed.open(Engines.POSTGRES, 2, "tables:\n" + split("item"))) {
            bed.adopt(
                    "a b",
                    "create collation blind (provider = icu, locale = '@colStrength=secondary', deterministic = false)",
                    "create table item (id integer primary key, n integer, nick text collate blind, constraint apart exclude (nick with =))",
                    TRIGGER,
                    "create trigger stamp before update on item for each row execute function stamp()",
                    "create function total() returns bigint language sql as 'select count(*) from item'",
                    "create function pure() returns integer language sql as 'select 1'",
                    "create materialized view frozen as select count(*) from item",
                    "create view simple as select id from item");
            assertThat(Run.of("check", bed.file()).words(1))
                    .contains(
                            "calling function total() is refused",
                            "reading view \"frozen\" is refused",
                            "constraint \"apart\" is an exclusion constraint",
                            "Note: moving a row of table \"item\" to another fragment is refused: trigger \"stamp\"",
                            "nondeterministic collation \"blind\"")
                    .doesNotContain("pure", "simple");
        }
    }

    @Test
    void relayoutRefusesToLoseARule() throws SQLException, IOException {
        Map<String, String> tables = Map.ofEntries(
                Map.entry(
                        "domain positive",
                        "create domain positive as integer check (value > 0); create table T (id integer, n positive[])"),
                Map.entry("exclusion", "create table T (id integer, exclude (id with =))"),
                Map.entry("rows of \"log\"", "create table log (id integer); create table T () inherits (log)"),
                Map.entry("DEFERRABLE", "create table T (id integer unique deferrable)"),
                Map.entry("partitions", "create table T (id integer) partition by range (id)"),
                Map.entry(
                        "trigger stamp",
                        "create table T (id integer, n integer); " + TRIGGER
                                + "; create trigger stamp before update on T for each row execute function stamp()"),
                Map.entry(
                        "rule spare",
                        "create table T (id integer); create rule spare as on delete to T do instead nothing"),
                Map.entry("row-level security", "create table T (id integer); alter table T enable row level security"),
                Map.entry("replica identity", "create table T (id integer); alter table T replica identity full"),
                Map.entry(
                        "\"outward\"",
                        "create schema annex; create table annex.p (id integer primary key); create table T (id integer constraint outward references annex.p)"),
                Map.entry(
                        "\"inward\"",
                        "create table T (id integer primary key); create schema wing; create table wing.c (id integer constraint inward references T)"),
                Map.entry(
                        "\"late\"",
                        "create table T (id integer primary key); create table c (id integer constraint late references T deferrable)"));
        assertRefusal(Engines.POSTGRES, tables);
    }

    @Test
    void relayoutRefusesToLoseWhatOnlyH2Has() throws SQLException, IOException {
        assertRefusal(
                Engines.H2,
                Map.of(
                        "invisible column \"n\"", "create table T (id integer, n integer invisible)",
                        "ON UPDATE of column", "create table T (id integer, n integer on update 1)",
                        "type ENUM", "create table T (id integer, n enum ('x', 'y'))",
                        "domain of column",
                                "create domain positive as integer check (value > 0); create table T (id positive)",
                        "NULLS NOT DISTINCT", "create table T (id integer, unique nulls not distinct (id))",
                        "\"inward\"",
                                "create table T (id integer primary key); create schema wing; create table wing.c (id integer constraint inward references public.T)"));
    }

    /** Each table is made by its SQL, in which T is its name, and the refusal must have its key. */
    private static void assertRefusal(Engines engines, Map<String, String> tables) throws SQLException, IOException {
        try (Testbed bed = Testbed.open(engines, 2, "")) {
            List<String> losses = List.copyOf(tables.keySet());
            for (String loss : losses) {
                bed.at("a", tables.get(loss).replace("T", "t" + losses.indexOf(loss)));
            }
            Path spread = withTables(
                    bed,
                    losses.stream()
                            .map(loss -> split("t" + losses.indexOf(loss)))
                            .collect(Collectors.joining()));
            Run refused = Run.of("relayout", bed.file(), spread, "--apply");
            assertThat(refused.exit()).isEqualTo(1);
            assertThat(refused.err().replaceAll("\\s+", " "))
                    .contains("Nothing has changed")
                    .contains(losses);
            assertThat(bed.answer("select count(*) from t0").value()).isEqualTo("0");
        }
    }

    @Test
    void relayoutCarriesRightsOverAndTellsOfTuning() throws SQLException, IOException {
        try (Testbed bed = Testbed.open(Engines.MIXED, 2, "")) {
            bed.adopt("a", "do $$ begin create role auditor; exception when duplicate_object then null; end $$");
            bed.adopt(
                    "a",
                    "create table item (id integer primary key) with (fillfactor = 70)",
                    "grant select, update on item to auditor",
                    "alter default privileges in schema public grant delete on tables to auditor",
                    "create function total() returns bigint language sql as 'select count(*) from item'",
                    "create view positive as select * from item where id > 0 with check option");
            Path spread = withTables(bed, split("item"));
            assertThat(Run.of("relayout", bed.file(), spread).err()).contains("role \"auditor\"", "site \"b\"");
            bed.at("b", "create role auditor");
            assertThat(Run.of("relayout", bed.file(), spread).err()).contains("WITH CHECK OPTION");
            bed.at("a", "drop view positive");

            assertThat(Run.of("relayout", bed.file(), spread, "--apply").words(0))
                    .contains("fillfactor=70", "calling function total() will be refused");
            for (String site : List.of("a", "b")) {
                assertThat(bed.at(
                                        site,
                                        "select privilege_type from information_schema.table_privileges"
                                                + " where lower(table_name) = 'item' and lower(grantee) = 'auditor'")
                                .lines())
                        .containsExactlyInAnyOrder("SELECT", "UPDATE");
            }
        }
    }

    @Test
    void relayoutDoesNotDropTheOnlyCopyWithATrigger() throws SQLException, IOException {
        try (Testbed bed = Testbed.open(Engines.POSTGRES, 2, "tables: {rate: {at: [a, b]}}")) {
            bed.adopt("a b", "create table rate (id integer, n integer)", TRIGGER);
            String trigger = "create trigger stamp after insert on rate for each row execute function stamp()";
            Path single = Files.writeString(
                    bed.file().resolveSibling("single.yaml"),
                    Files.readString(bed.file()).replace("[a, b]", "b"));
            bed.at("a", trigger);
            assertThat(Run.of("relayout", bed.file(), single).err()).contains("would lose trigger stamp");
            bed.at("b", trigger);
            assertThat(Run.of("relayout", bed.file(), single).output(0)).contains("drop  rate@a");
        }
    }

    private static Path withTables(Testbed bed, String tables) throws IOException {
        return Files.writeString(
                bed.file().resolveSibling("spread.yaml"), Files.readString(bed.file()) + "tables:\n" + tables);
    }
}
