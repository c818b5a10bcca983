package io.intarsia.xa;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.intarsia.error.SqlError;
import io.intarsia.xa.transaction.Sites;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Settings and gates belong to a site's session, which must be neither shared nor lost unnoticed. */
class WholeSessionTest {
    private static final String TOTAL = "select sum(balance) from account";

    @TempDir
    Path directory;

    @ParameterizedTest
    @EnumSource(names = {"TRANSACTION", "ROUND_ROBIN"})
    void aPoolerInTransactionModeIsRefused(MockPooler.Mode mode) throws IOException {
        Bank bank = Bank.on("p", directory);
        try (MockPooler pooler = new MockPooler(bank.urls.get("a"), mode)) {
            bank.urls.put("a", pooler.url());
            try (Sites sites = bank.open()) {
                assertThatThrownBy(() -> Client.autoCommit(sites).balance("a", 1))
                        .hasMessageContainingAll("site a", "pooler in transaction", "session mode")
                        .isInstanceOfSatisfying(
                                SqlError.class,
                                error -> assertThat(error.code()).isEqualTo("0A000"));
            }
        }
    }

    @Test
    void aPoolerInSessionModeServes() throws IOException {
        Bank bank = Bank.on("pp", directory);
        try (MockPooler pooler = new MockPooler(bank.urls.get("a"), MockPooler.Mode.SESSION)) {
            try (Sites sites = new Bank(directory, List.of(pooler.url(), bank.urls.get("b"))).open()) {
                Client.begin(sites).transfer().commit();
                assertThat(Client.begin(sites).sum(TOTAL, "a", "b")).isEqualTo(600);
            }
        }
        assertThat(bank.balances()).containsExactly(90L, 110L);
    }

    @Test
    void aStatementWhoseGateIsLostFails() {
        Bank bank = Bank.on("pp", directory);
        try (Sites sites = bank.open()) {
            Client reader = Client.begin(sites).add("b", 2, 0);
            assertThat(Client.outcome(() -> reader.statement(Client.reading("account", "a", "b"), () -> {
                        long atA = reader.ask("a", TOTAL);
                        bank.direct("b", """
                                select pg_terminate_backend(pid, 5000) from pg_locks where locktype = 'advisory'
                                   and database = (select oid from pg_database where datname = current_database())""");
                        Client.begin(sites).transfer().commit();
                        return atA + reader.ask("b", TOTAL);
                    })))
                    .isEqualTo("08006");
        }
    }
}
