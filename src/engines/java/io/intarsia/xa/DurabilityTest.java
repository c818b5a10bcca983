package io.intarsia.xa;

import static org.assertj.core.api.Assertions.assertThat;

import io.intarsia.testing.Servers;
import io.intarsia.xa.admin.TransactionAdministration;
import io.intarsia.xa.transaction.Sites;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A copy of an open database's file is what a crash at that moment would leave. */
class DurabilityTest {
    @TempDir
    Path directory;

    @Test
    void embeddedH2FindsEachCommitAgainOnceItReusesSpace() throws IOException {
        // Space is otherwise reused only after 45 seconds. Without compaction nothing moves while the file is copied.
        Bank bank = new Bank(
                        directory,
                        List.of("jdbc:h2:" + directory.resolve("site") + ";RETENTION_TIME=20;AUTO_COMPACT_FILL_RATE=0"))
                .filled();
        try (Sites sites = bank.open()) {
            for (long balance = 101; balance <= 160; balance++) {
                Client.autoCommit(sites).add("a", 1, 1).commit();
                Files.copy(
                        directory.resolve("site.mv.db"),
                        directory.resolve("crashed.mv.db"),
                        StandardCopyOption.REPLACE_EXISTING);
                assertThat(new Bank(directory, List.of("jdbc:h2:" + directory.resolve("crashed"))).balances())
                        .containsExactly(balance);
            }
        }
    }

    @Test
    void anOperatorIsToldOfAnH2ServerThatReusesSpace() {
        Bank bank = new Bank(
                directory,
                List.of(
                        Servers.newH2(),
                        Servers.newH2() + ";REUSE_SPACE=FALSE",
                        "jdbc:h2:" + directory.resolve("site")));
        try (TransactionAdministration operator = TransactionAdministration.open(bank.layout(), bank.credentials)) {
            boolean sound = bank.number("a", "select count(*) where h2version() in ('2.3.232', '2.4.240')") == 1;
            assertThat(operator.cautions("a"))
                    .hasSize(sound ? 0 : 1)
                    .allMatch(caution -> caution.contains("REUSE_SPACE=FALSE") && caution.contains("2.4.240"));
            assertThat(operator.cautions("b")).isEmpty();
            assertThat(operator.cautions("c")).isEmpty();
        }
    }
}
