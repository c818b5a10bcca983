package io.intarsia.endtoend.commands;

import static org.assertj.core.api.Assertions.assertThat;

import io.intarsia.endtoend.Engines;
import io.intarsia.endtoend.Testbed;
import io.intarsia.testing.Servers;
import java.io.IOException;
import java.nio.file.Files;
import java.sql.SQLException;
import java.util.List;
import org.junit.jupiter.api.Test;

class CheckCommandTest {
    private static final String LAYOUT = """
            tables:
              branch: {at: [a, b]}
              account:
                fragments:
                  account1: {where: "branch = 1", at: a}
                  account2: {where: "branch = 2", at: b}
                  account3: {otherwise: true, at: c}
              movement:
                follows: {table: account, columns: [account]}
                fragments:
                  movement1: {of: account1}
                  movement2: {of: account2}
                  movement3: {of: account3}
              clerk:
                fragments:
                  clerk_name: {columns: [id, name, grade], at: a}
                  clerk_low: {columns: [id, pay], where: "grade < 3", at: b}
                  clerk_high: {columns: [id, pay], where: "grade >= 3", at: c}
            """;

    /** The test servers do not force their writes to disk, which is a finding of its own. */
    private static String dataFindings(Testbed bed) {
        return Run.of("check", bed.file(), "--data").words(1);
    }

    @Test
    void findsEachKindOfFaultPlantedAtASite() throws SQLException {
        try (Testbed bed = Testbed.open(Engines.MIXED, LAYOUT)) {
            bed.run(
                    "create table branch (id int primary key, rate numeric)",
                    "create table account (id int primary key, branch int references branch, iban text unique)",
                    "create table movement (id int primary key, account int not null)",
                    "create table clerk (id int primary key, name text, grade int not null, pay int)",
                    "insert into branch values (1, 1.5), (2, 2.0), (3, 0)",
                    "insert into account values (10, 1, 'x'), (20, 2, 'y'), (30, 3, null), (31, null, null)",
                    "insert into movement values (1, 10), (2, 20)",
                    "insert into clerk values (1, 'one', 1, 100), (2, 'two', 5, 200)");
            assertThat(Run.of("check", bed.file(), "--data").out()).doesNotContain("Remedy:", "could not be checked");

            bed.at("b", "insert into account2 values (21, 1, 'misplaced'), (10, 2, 'x')");
            bed.at("c", "insert into account3 values (32, 2, 'not otherwise'), (33, 9, 'no branch')");
            bed.at("a", "insert into movement1 values (3, 99), (4, 20)");
            bed.at("a", "update branch set rate = 2.00 where id = 2");
            bed.at("a", "insert into clerk_name values (3, 'unpaid', 1)");
            bed.at("a", "update clerk_name set grade = 4 where id = 1");
            bed.at("c", "insert into clerk_high values (4, 400)");

            assertThat(dataFindings(bed))
                    .contains(
                            "account2@b holds rows for which its predicate is not true, so queries may miss them id = 21, branch = 1 Remedy:")
                    .contains(
                            "account3@c holds rows for which its predicate is not true, so queries may miss them id = 32, branch = 2 Remedy:")
                    .contains(
                            "clerk_low@b holds rows for which its predicate is not true, so queries may miss them id = 1, grade = 4 Remedy:")
                    .contains("key account_pkey more than once id = 10 Remedy:")
                    .contains("key account_iban_key more than once iban = x Remedy:")
                    .contains(
                            "movement1@a holds rows whose owner is not in account1",
                            "id = 3, account = 99",
                            "id = 4, account = 20")
                    .contains("in [clerk_name] that have no part in [clerk_low, clerk_high] id = 3 Remedy:")
                    .contains("in [clerk_low, clerk_high] that have no part in [clerk_name] id = 4 Remedy:")
                    .contains(
                            "branch@a holds rows that its copy branch@b lacks, or holds otherwise id = 2, rate = 2.00 Remedy:")
                    .contains(
                            "branch@b holds rows that its copy branch@a lacks, or holds otherwise id = 2, rate = 2.0 Remedy:")
                    .contains("foreign key account_branch_fkey branch = 9 Remedy:")
                    .doesNotContain("could not be checked");
        }
    }

    @Test
    void findsGapsOverlapsMissingTablesAndSitesThatAreDown() throws SQLException, IOException {
        String layout = """
                tables:
                  absent: {at: a}
                  t:
                    fragments:
                      low: {where: "k < 10", at: a}
                      high: {where: "k > 10", at: b}
                """;
        try (Testbed bed = Testbed.open(Engines.H2, layout)) {
            bed.at("a", "create table low (k int not null)");
            bed.at("b", "create table high (k int not null)");
            assertThat(Run.of("check", bed.file()).words(1))
                    .contains(
                            "table absent is in the file, but at no site",
                            "allows rows that fit no fragment",
                            "for example k = 10 Remedy:");

            Files.writeString(bed.file(), Files.readString(bed.file()).replace("k > 10", "k >= 9"));
            assertThat(Run.of("check", bed.file()).words(1))
                    .contains("low", "high", "9")
                    .doesNotContain("fit no fragment");

            Files.writeString(
                    bed.file(),
                    Files.readString(bed.file())
                            .replace(
                                    bed.siteUrl("c"),
                                    "jdbc:h2:" + bed.file().resolveSibling("missing") + ";IFEXISTS=TRUE"));
            assertThat(Run.of("check", bed.file()).words(1)).contains("site c");
        }
    }

    @Test
    void printsDefinitionsThatEachSiteAccepts() throws SQLException {
        try (Testbed bed = Testbed.open(Engines.MIXED, "tables: {t: {at: [a, b]}}")) {
            String[] bySite = Run.of("check", bed.file(), "--ddl").output(0).split("-- at ", -1);

            for (String script : List.of(bySite).subList(1, bySite.length)) {
                Servers.execute(bed.siteUrl(script.substring(0, 1)), script.substring(1));
            }

            assertThat(bed.at("a", "select tablename from pg_tables where tablename like 'intarsia%'")
                            .lines())
                    .contains("intarsia_catalog", "intarsia_counters", "intarsia_tickets");
            bed.run("create table t (k serial primary key)", "insert into t default values", "select * from t");
        }
    }
}
