package io.intarsia.h2.connection;

import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;

class H2RequirementTest {
    @Test
    void namesAServerThatIsTooOld() {
        assertThatThrownBy(() -> H2SiteConnection.SERVER.check("2.1.214"))
                .hasMessageContainingAll("2.1.214", "or later")
                .hasFieldOrPropertyWithValue("SQLState", "0A000");
        assertThatCode(() -> H2SiteConnection.SERVER.check("2.2.224")).doesNotThrowAnyException();
    }
}
