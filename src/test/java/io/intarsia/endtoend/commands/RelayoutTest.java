package io.intarsia.endtoend.commands;

import static org.assertj.core.api.Assertions.assertThat;

import io.intarsia.config.Layout;
import io.intarsia.config.LayoutFile;
import io.intarsia.endtoend.Answer;
import io.intarsia.endtoend.Engines;
import io.intarsia.endtoend.Testbed;
import io.intarsia.federation.relayout.Relayout;
import io.intarsia.federation.session.Federations;
import io.intarsia.testing.Servers;
import io.intarsia.xa.site.Credentials;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;

/** The testbed's file is rewritten for each new layout, so that its check of placement follows. */
class RelayoutTest {
    private static final String SPLIT = """
            tables:
              item:
                fragments:
                  item_low: {where: "id < 5", at: a, table: item}
                  item_high: {otherwise: true, at: [b, c]}
            """;
    private static final String[] ITEMS = {
        "create table item (id integer primary key, price numeric unique check (price > 0))",
        "insert into item select n, n * 1.50 from generate_series(1, 9) n"
    };
    private static final String OWN_TABLES =
            "select count(*) from information_schema.tables where lower(table_name) like 'intarsia\\_new%'";

    /** Reports the first time that a task begins, and waits there to be killed. */
    static final class Victim {
        private Victim() {}

        public static void main(String[] arguments) {
            Layout from = LayoutFile.read(arguments[0], Map.of()).layout();
            Layout to = LayoutFile.read(arguments[1], Map.of()).layout();
            try (Relayout relayout = Relayout.open(from, to, new Credentials(Optional.empty(), Optional.empty()))) {
                relayout.apply((task, rows) -> {
                    if (task.equals(arguments[2])) {
                        System.out.println(task);
                        awaitDeath();
                    }
                });
            }
        }

        private static void awaitDeath() {
            try {
                System.in.readAllBytes();
            } catch (IOException parentIsGone) {
                // The process ends below in either case.
            }
            Runtime.getRuntime().halt(1);
        }
    }

    @Test
    void distributesAnAdoptedDatabaseAndGathersItAgain() throws SQLException, IOException {
        try (Testbed bed = Testbed.open(Engines.MIXED, "")) {
            String[] bank = {
                "create type tier as enum ('plain', 'gold')",
                "create table branch (id integer primary key, town text)",
                "create table account (id serial primary key, branch integer not null references branch, tier tier default 'plain', rate numeric, tags text[], unique (branch, rate))",
                "create table movement (id bigint generated always as identity primary key, account integer references account on delete cascade,"
                        + " amount numeric(8,2) check (amount <> 0), twice numeric generated always as (2 * amount) stored)",
                "create table card (account integer references account)",
                "create table clerk (id integer primary key, name char(4), hired timestamptz, photo bytea)",
                "create view totals as select a.branch, sum(amount) as total from account a join movement m on m.account = a.id group by 1",
                "insert into branch values (1, 'Ulm'), (2, 'Bari'), (3, 'Cork')",
                "insert into account (branch, tier, rate, tags) values (1, 'gold', 1.50, '{a,\"b c\"}'), (2, 'gold', 2, '{}'), (3, 'plain', null, null), (2, 'plain', 0.1, '{null}'), (1, 'plain', 9, null)",
                "delete from account where id = 5",
                "insert into movement (account, amount) select n % 4 + 1, n from generate_series(1, 20) n",
                "insert into card values (2)",
                "insert into clerk values (1, 'Al', '2020-01-01 10:00:00.123456+02', '\\x00ff'), (2, null, null, null)"
            };
            Servers.execute(bed.siteUrl("a"), bank);
            Servers.execute(bed.referenceUrl(), bank);
            String branch = bed.at("a", "select 'branch'::regclass::oid").value();
            Path old = rewrite(bed, """
                    tables:
                      branch: {at: [a, b, c]}
                      account:
                        fragments:
                          account1: {where: "branch = 1", at: a, table: account}
                          account2: {where: "branch = 2", at: [b, c]}
                          account3: {otherwise: true, at: c}
                      movement:
                        follows: {table: account, columns: [account]}
                        fragments: {movement1: {of: account1}, movement2: {of: account2}, movement3: {of: account3}}
                      clerk:
                        fragments:
                          clerk_name: {columns: [id, name], at: c}
                          clerk_file: {columns: [id, hired, photo], at: b}
                    """);
            assertThat(Run.of("relayout", old, bed.file()).output(0))
                    .contains(
                            "keep  branch@a",
                            "build account1@a, as account",
                            "drop  movement@a",
                            "view \"totals\" moves",
                            "Nothing has changed");
            assertThat(bed.at("a", "select to_regclass('intarsia_catalog')").value())
                    .isNull();

            Run.of("relayout", old, bed.file(), "--apply").output(0);
            bed.assertPlacement();
            assertThat(bed.at("a", "select 'branch'::regclass::oid").value()).isEqualTo(branch);
            assertThat(bed.at(
                                    "c",
                                    "select string_agg(indexname, ' ' order by indexname) from pg_indexes where tablename = 'account3'")
                            .value())
                    .isEqualTo("account3_branch_rate_key account3_pkey");
            String[] probes = {
                "select * from totals",
                "select * from clerk",
                "insert into account (branch) values (2) returning *",
                "insert into movement (account, amount) values (2, 1) returning *",
                "insert into movement (account, amount) values (2, 0)",
                "insert into account (branch, rate) values (2, 2.0)",
                "delete from branch where id = 2",
                "delete from account where id = 2",
                "update account set branch = 4 - branch where id = 1",
                "select conname, contype::text from pg_constraint where connamespace = 'public'::regnamespace"
            };
            compare(bed, probes);
            assertThat(refusal(old)).contains("F0000", "no longer lies where this file says");
            assertThat(Run.of("relayout", old, bed.file(), "--apply").output(0)).contains("already lies");

            Run.of("relayout", rewrite(bed, ""), bed.file(), "--apply").output(0);
            compare(bed, probes);
            compare(bed, "delete from account where id = 3", "select * from movement");
            assertThat(bed.at(
                                    "c",
                                    "select count(*) from pg_tables where schemaname = 'public' and tablename !~ '^intarsia'")
                            .value())
                    .isEqualTo("0");
        }
    }

    @Test
    void splitsMergesMovesAndRebuilds() throws SQLException, IOException {
        try (Testbed bed = Testbed.open(Engines.H2, SPLIT)) {
            compare(bed, ITEMS);
            Path old = rewrite(bed, """
                    tables:
                      item:
                        fragments:
                          first: {where: "id<5", at: [a, c], table: item}
                          second: {where: "id between 5 and 7", at: b, table: item_high}
                          third: {where: "id > 7", at: a}
                    """);
            assertThat(Run.of("relayout", old, bed.file(), "--apply").output(0))
                    .contains("keep  first@a", "build first@c", "drop  item_high@c");
            bed.assertPlacement();

            bed.at("a", "drop table item");
            assertThat(Run.of("relayout", bed.file(), bed.file(), "--apply").output(0))
                    .contains("build first@a")
                    .doesNotContain("drop");
            bed.assertPlacement();

            Run.of("relayout", rewrite(bed, SPLIT), bed.file(), "--apply").output(0);
            compare(
                    bed,
                    "insert into item values (0, 1.5)",
                    "alter table item drop constraint item_price_key",
                    "insert into item values (0, 1.5)");
            bed.assertPlacement();
        }
    }

    @Test
    void leavesTheOldLayoutWhenItCannotGoAhead() throws SQLException, IOException {
        try (Testbed bed = Testbed.open(Engines.MIXED, SPLIT)) {
            compare(bed, ITEMS);
            Path gap = variant(
                    bed,
                    "gap",
                    "tables: {item: {fragments: {p: {where: \"id < 3\", at: b}, q: {where: \"id > 4\", at: c}}}}");
            assertThat(failure(bed.file(), gap)).contains("23514", "2 of the 9 rows", "the old file still applies");
            assertThat(bed.at("b", OWN_TABLES).value()).isEqualTo("0");

            Path gathered = variant(bed, "gathered", "tables: {item: {at: b}}");
            try (Connection attached = DriverManager.getConnection(bed.url())) {
                assertThat(Answer.of(attached, "select count(*) from item").value())
                        .isEqualTo("9");
                assertThat(failure(bed.file(), gathered)).contains("55006", "stop them first");
            }
            Federations.closeIdle();
            bed.at("b", "create table item (k integer)");
            assertThat(failure(bed.file(), gathered)).contains("42P07", "not part of the old layout");
            bed.at("b", "drop table item");
            bed.at("c", "create view dear as select * from item_high");
            assertThat(failure(bed.file(), gathered)).contains("2BP01", "\"dear\" at site \"c\"");
            bed.at("c", "drop view dear");

            bed.at("b", "update item_high set price = '13.5' where id = 9");
            Path widened = variant(bed, "widened", SPLIT.replace("[b, c]", "[a, b, c]"));
            assertThat(failure(bed.file(), widened)).contains("XX001", "differs from another");
            compare(bed, "select count(*) from item");
        }
    }

    @Test
    void aSecondRunFinishesWhatWasKilled() throws SQLException, IOException, InterruptedException {
        try (Testbed bed = Testbed.open(Engines.MIXED, SPLIT)) {
            compare(bed, ITEMS);
            Path old = rewrite(bed, SPLIT.replace("id < 5", "id < 3"));
            kill(old, bed.file(), "copying item_high");
            assertThat(refusal(old)).contains("55000", "run it again");
            assertThat(Run.of("relayout", old, bed.file(), "--abandon").output(0))
                    .contains("applies again");
            assertThat(bed.at("a", OWN_TABLES).value()).isEqualTo("0");

            kill(old, bed.file(), "copying item_high");
            kill(old, bed.file(), "renaming");
            assertThat(refusal(bed.file())).contains("55000");
            assertThat(Run.of("relayout", old, bed.file(), "--abandon").err()).contains("can only be finished");
            assertThat(Run.of("relayout", old, bed.file(), "--apply").output(0))
                    .contains("finish the interrupted switch");
            bed.assertPlacement();
            compare(bed, "select * from item");
        }
    }

    private static void kill(Path old, Path target, String task) throws IOException, InterruptedException {
        Process process = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-XX:+UseSerialGC",
                        "-Dslf4j.internal.verbosity=ERROR",
                        "-cp",
                        System.getProperty("java.class.path"),
                        Victim.class.getName(),
                        old.toString(),
                        target.toString(),
                        task)
                .redirectErrorStream(true)
                .start();
        try (BufferedReader output =
                new BufferedReader(new InputStreamReader(process.getInputStream(), StandardCharsets.UTF_8))) {
            assertThat(output.readLine()).isEqualTo(task);
        } finally {
            process.destroyForcibly().waitFor();
        }
    }

    /** Gives the testbed's file other tables, and returns a file with those that it had. */
    private static Path rewrite(Testbed bed, String tables) throws IOException {
        Path old = Files.copy(bed.file(), bed.file().resolveSibling("old.yaml"), StandardCopyOption.REPLACE_EXISTING);
        Files.move(variant(bed, "new", tables), bed.file(), StandardCopyOption.REPLACE_EXISTING);
        return old;
    }

    private static Path variant(Testbed bed, String name, String tables) throws IOException {
        return Files.writeString(
                bed.file().resolveSibling(name + ".yaml"),
                Files.readString(bed.file()).replaceFirst("(?ms)^tables:.*", "") + tables);
    }

    /** Runs statements on both sides, and leaves nothing attached. */
    private static void compare(Testbed bed, String... statements) throws SQLException {
        try (Connection connection = DriverManager.getConnection(bed.url())) {
            for (String sql : statements) {
                assertThat(Answer.of(connection, sql).differenceFrom(Answer.of(bed.reference(), sql), false))
                        .as(sql)
                        .isEmpty();
            }
        } finally {
            Federations.closeIdle();
        }
    }

    private static String failure(Path old, Path target) {
        Run run = Run.of("relayout", old, target, "--apply");
        run.output(1);
        return run.err();
    }

    private static String refusal(Path file) {
        Run run = Run.of("sql", file, "-e", "select 1");
        run.output(1);
        return run.err();
    }
}
