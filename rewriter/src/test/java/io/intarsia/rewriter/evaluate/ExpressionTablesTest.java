package io.intarsia.rewriter.evaluate;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The driver's evaluation of the tables under {@code expressions/}, against PostgreSQL's. */
class ExpressionTablesTest {
    private static final int SHOWN_PER_LINE = 4;

    private static final int DRAWS_PER_LINE = 60;

    private static Comparer comparer;

    @BeforeAll
    static void connect() throws SQLException {
        comparer = new Comparer();
    }

    @AfterAll
    static void close() throws SQLException {
        comparer.close();
    }

    @ParameterizedTest
    @ValueSource(strings = {"numbers", "casts", "resolution", "text", "patterns", "times", "formatting", "collections"})
    void givesPostgresTypeValueAndError(String table) throws IOException, SQLException {
        List<String> differences = new ArrayList<>();
        for (List<String> line : ExpressionCases.read(table)) {
            comparer.differences(line).stream().limit(SHOWN_PER_LINE).forEach(differences::add);
        }
        assertThat(String.join("\n", differences)).isEmpty();
    }

    @Test
    void givesPostgresOutcomeForRandomValues() throws IOException, SQLException {
        RandomValues values = new RandomValues(Long.getLong("intarsia.seed", 1));
        List<String> expressions = ExpressionCases.read("random").stream()
                .flatMap(List::stream)
                .flatMap(form -> Stream.generate(() -> values.fill(form)).limit(DRAWS_PER_LINE))
                .toList();
        assertThat(comparer.differences(expressions)).isEmpty();
    }
}
