package io.intarsia.sql.parse;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SqlScriptTest {
    @Test
    void splitsOnlyAtSemicolonsThatEndAStatement() {
        assertThat(SqlScript.split("; select ';', \";\" -- ;\n, $$;$$ ;; /* ; */ select (1; 2) ; -- end"))
                .containsExactly("select ';', \";\" -- ;\n, $$;$$", "select (1; 2)");
    }

    @Test
    void countsOnlyQuestionMarksThatAreParameters() {
        assertThat(SqlScript.parameterCount("select ?, '?', \"?\", a ?? b, a=?+?/* ? */"))
                .isEqualTo(3);
    }

    @ParameterizedTest
    @CsvSource({
        "/* a */ SELECT 1, QUERY",
        "((values (1))), QUERY",
        "Merge into t, WRITE",
        "abort, TRANSACTION",
        "show all, SETTING",
        "truncate t, DEFINITION",
        "vacuum, OTHER",
        "; -- a, EMPTY",
        "selects, INVALID",
        "1, INVALID"
    })
    void tellsAStatementsKind(String sql, StatementKind kind) {
        assertThat(StatementKind.of(sql)).isEqualTo(kind);
    }
}
