package io.intarsia.xa.connection;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BranchXidTest {
    @ParameterizedTest
    @CsvSource({
        "intarsia_0123456789abcdef-7_01, intarsia_0123456789abcdef-7, _01, true",
        "intarsia_0123456789abcdef-7_1, intarsia_0123456789abcdef-7, _1, false",
        "intarsia_x0123abcdA1Zm9v_2, intarsia_x0123abcdZm9v_2, A1, true",
        "intarsia_x0123abcd01Zm9v, intarsia_x0123abcdZm9v, 01, false",
        "intarsia_alone, intarsia_alone, '', false"
    })
    void theIndexInTheNameIsTheQualifier(String name, String global, String qualifier, boolean marked) {
        BranchXid xid = new BranchXid(name);

        assertThat(xid.getGlobalTransactionId())
                .asString(StandardCharsets.UTF_8)
                .isEqualTo(global);
        assertThat(xid.getBranchQualifier()).asString(StandardCharsets.UTF_8).isEqualTo(qualifier);
        assertThat(xid.isMarked()).isEqualTo(marked);
    }
}
