package io.intarsia.xa.engine;

import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RequirementTest {
    @ParameterizedTest
    @CsvSource({
        "POSTGRESQL, 13.20 (Debian 13.20-1), 14.0",
        "POSTGRESQL, 9.6.24, 18beta1",
        "PGJDBC, 42.7.3, 42.7.10",
        "H2_SERVER, 2.1.214, 2.2.224"
    })
    void namesAVersionThatIsTooOld(Requirement requirement, String old, String fit) {
        assertThatThrownBy(() -> requirement.check(old))
                .hasMessageContainingAll(old, "or later")
                .hasFieldOrPropertyWithValue("SQLState", "0A000");
        assertThatCode(() -> requirement.check(fit)).doesNotThrowAnyException();
    }
}
