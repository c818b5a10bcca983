package io.intarsia.postgresql.connection;

import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.intarsia.xa.connection.VersionRequirement;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PostgresRequirementTest {
    @ParameterizedTest
    @CsvSource({"server, 13.20 (Debian 13.20-1), 14.0", "server, 9.6.24, 18beta1", "driver, 42.7.3, 42.7.10"})
    void namesAVersionThatIsTooOld(String subject, String old, String fit) {
        VersionRequirement requirement =
                subject.equals("server") ? PostgresSiteConnection.SERVER : PostgresSiteConnection.DRIVER;
        assertThatThrownBy(() -> requirement.check(old))
                .hasMessageContainingAll(old, "or later")
                .hasFieldOrPropertyWithValue("SQLState", "0A000");
        assertThatCode(() -> requirement.check(fit)).doesNotThrowAnyException();
    }
}
