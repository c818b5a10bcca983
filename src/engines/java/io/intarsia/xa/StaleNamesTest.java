package io.intarsia.xa;

import static org.assertj.core.api.Assertions.assertThat;

import io.intarsia.testing.Servers;
import io.intarsia.xa.commit.XaCalls;
import io.intarsia.xa.connection.BranchXid;
import io.intarsia.xa.connection.InternalTable;
import io.intarsia.xa.connection.SiteConnection;
import io.intarsia.xa.pool.SiteEndpoint;
import io.intarsia.xa.transaction.Sites;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Optional;
import javax.transaction.xa.XAException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** H2 gives a recovered branch's name to a transaction that is open at the next crash. A crash is a copy of the file. */
class StaleNamesTest {
    private static final String MARKED = "intarsia_0123456789abcdef-7_01";
    private static final String UNMARKED = "intarsia_0123456789abcdef-7_1";
    private static final String ADD = "update account set balance = balance + ? where id = 1";

    @TempDir
    Path directory;

    private int crashes;

    @ParameterizedTest
    @CsvSource({MARKED + ", true", MARKED + ", false", UNMARKED + ", true", UNMARKED + ", false"})
    void onlyTheTrueBranchStaysInDoubtThoughItsLogIsElsewhere(String name, boolean commit) throws Exception {
        Bank reopened = name.equals(MARKED) ? crashPrepared(name) : crashPreparedByFirstRelease();
        Bank again;
        try (Sites sites = reopened.open();
                SiteConnection link = sites.site("a").endpoint().connect()) {
            assertThat(reopened.inDoubt()).isEqualTo(1);
            assertThat(XaCalls.finish(link.xaResource(), new BranchXid(name), commit))
                    .isTrue();
            link.begin(false);
            link.execute(ADD, 1000);
            again = crash(reopened);
        }
        assertThat(again.inDoubt()).as("by the stale name").isEqualTo(1);
        try (Sites sites = again.open()) {
            Client.autoCommit(sites).add("a", 1, 1).commit();
            assertThat(again.balances()).containsExactly(commit ? 111L : 101L);
            assertThat(again.inDoubt()).isZero();
        }
    }

    @Test
    void aNameThatIsUsedAgainIsNotStaleAndMarkersDoNotPileUp() throws SQLException, XAException {
        Bank bank = bank().filled();
        try (Sites sites = bank.open();
                SiteConnection link = sites.site("a").endpoint().connect()) {
            link.tables().create(markers(link));
            for (String name : List.of(MARKED + "1", MARKED, MARKED)) {
                prepare(link, name);
                sites.site("a").endpoint().connect().close();
                assertThat(XaCalls.finish(link.xaResource(), new BranchXid(name), true))
                        .isTrue();
            }
            assertThat(bank.balances()).containsExactly(130L);
            assertThat(bank.number("a", "select count(*) from intarsia_branches"))
                    .isEqualTo(1);
        }
    }

    @Test
    void aBranchOfASiteInAnotherSchemaIsNotStale() throws Exception {
        Bank reopened = crashPrepared(MARKED);
        reopened.direct("a", "create schema annex");
        reopened.urls.put("b", reopened.urls.get("a") + ";SCHEMA=ANNEX");
        try (Sites sites = reopened.open()) {
            requireMarkers(sites.site("b").endpoint());
            sites.site("b").endpoint().connect().close();
            assertThat(reopened.inDoubt("a")).isEqualTo(1);
        }
    }

    private Bank crashPrepared(String name) throws SQLException, XAException, IOException {
        Bank bank = bank().filled();
        try (Sites sites = bank.open();
                SiteConnection link = sites.site("a").endpoint().connect()) {
            link.tables().create(markers(link));
            prepare(link, name);
            return crash(bank);
        }
    }

    private static void prepare(SiteConnection link, String name) throws SQLException, XAException {
        link.begin(false);
        link.execute(ADD, 10);
        link.xaResource().enlistWriter(new BranchXid(name), Optional.empty());
        link.xaResource().prepare(new BranchXid(name));
    }

    private static InternalTable markers(SiteConnection link) {
        return link.boundBranches().orElseThrow().tables().stream()
                .filter(table -> table.tableName().equals("intarsia_branches"))
                .findFirst()
                .orElseThrow();
    }

    private static void requireMarkers(SiteEndpoint site) {
        site.require(site.control(StaleNamesTest::markers));
    }

    /** With the very command that release 0.1.0 sends, at a site where a later one has been at work too. */
    private Bank crashPreparedByFirstRelease() throws SQLException, IOException {
        Bank bank = bank().filled();
        try (Sites sites = bank.open();
                Connection connection = Servers.connect(bank.urls.get("a"));
                Statement statement = connection.createStatement()) {
            requireMarkers(sites.site("a").endpoint());
            connection.setAutoCommit(false);
            statement.execute(ADD.replace("?", "10"));
            statement.execute("PREPARE COMMIT \"XID|1229870145||" + UNMARKED + "333\"");
            return crash(bank);
        }
    }

    private Bank crash(Bank bank) throws IOException {
        bank.direct("a", "checkpoint sync");
        Files.copy(directory.resolve("site" + crashes + ".mv.db"), directory.resolve("site" + ++crashes + ".mv.db"));
        return bank();
    }

    private Bank bank() {
        return new Bank(
                directory.resolve("log"),
                List.of("jdbc:h2:" + directory.resolve("site" + crashes) + ";AUTO_COMPACT_FILL_RATE=0"));
    }
}
