package io.intarsia.rewriter.bind;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import io.intarsia.error.SqlError;
import io.intarsia.rewriter.algebra.BoundStatement;
import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.schema.Schema;
import io.intarsia.sql.parse.Parser;
import io.intarsia.sql.parse.SqlScript;
import io.intarsia.sql.type.SqlType;
import io.intarsia.sql.type.Types;
import io.intarsia.testing.Servers;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each statement must get the labels and types, or the SQLState, that PostgreSQL gives when it prepares it. */
class DescriptionTest {
    private static Connection postgres;
    private static Schema schema;

    @BeforeAll
    static void create() throws SQLException, IOException {
        postgres = database();
        schema = new MirroredSchema(postgres);
    }

    @AfterAll
    static void close() throws SQLException {
        postgres.close();
    }

    static Connection database() throws SQLException, IOException {
        String url = Servers.newReference();
        Servers.execute(url, statements("schema").toArray(String[]::new));
        return Servers.connect(url);
    }

    static List<String> statements(String file) throws IOException {
        try (InputStream input = requireNonNull(DescriptionTest.class.getResourceAsStream(file + ".sql"))) {
            return new String(input.readAllBytes(), StandardCharsets.UTF_8)
                    .lines()
                    .filter(line -> !line.isBlank() && !line.startsWith("--"))
                    .toList();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"names", "expressions", "grouping", "queries", "writes"})
    void describesAsPostgresDoes(String file) throws IOException {
        List<String> differences = new ArrayList<>();
        for (String sql : statements(file)) {
            String expected = byPostgres(sql);
            String actual = byBinder(sql);
            if (!actual.equals(expected)) {
                differences.add("\n" + sql + "\n  PostgreSQL: " + expected + "\n  binder: " + actual);
            }
        }
        assertThat(String.join("", differences)).isEmpty();
    }

    @Test
    void refusesWhatItCannotSayExactly() throws IOException {
        for (String sql : statements("refused")) {
            assertThat(byPostgres(sql)).as(sql).startsWith("[");
            assertThat(byBinder(sql)).as(sql).isEqualTo("0A000");
        }
    }

    private static String byBinder(String sql) {
        try {
            List<SqlType> arguments = Collections.nCopies(SqlScript.parameterCount(sql), SqlType.UNKNOWN);
            BoundStatement bound = Binder.bind(Parser.command(sql), arguments, schema);
            Invariants.check(bound);
            return bound.body().columns().stream()
                            .map(DescriptionTest::describe)
                            .toList() + " "
                    + bound.parameters().stream().map(SqlType::name).toList();
        } catch (SqlError error) {
            return error.code();
        } catch (RuntimeException | AssertionError fault) {
            return fault + " at " + fault.getStackTrace()[0];
        }
    }

    private static String describe(Column column) {
        SqlType type = column.type();
        boolean sized = (type.isText() || Types.isNumber(type)) && type.precision() != SqlType.ANY;
        return describe(column.name(), type.name(), sized ? type.precision() : 0, Math.max(type.scale(), 0));
    }

    private static String describe(String label, String type, int precision, int scale) {
        boolean sized = Set.of("varchar", "bpchar", "numeric").contains(type) && precision % Integer.MAX_VALUE > 0;
        return label + " " + type + (sized ? "(" + precision + "," + scale + ")" : "");
    }

    private static String byPostgres(String sql) {
        try (PreparedStatement statement = postgres.prepareStatement(sql)) {
            java.sql.ParameterMetaData parameters = statement.getParameterMetaData();
            List<String> types = new ArrayList<>();
            for (int index = 1; index <= parameters.getParameterCount(); index++) {
                types.add(parameters.getParameterTypeName(index));
            }
            ResultSetMetaData result = statement.getMetaData();
            List<String> columns = new ArrayList<>();
            for (int index = 1; result != null && index <= result.getColumnCount(); index++) {
                columns.add(describe(
                        result.getColumnLabel(index),
                        result.getColumnTypeName(index).replace("serial", "int4"),
                        result.getPrecision(index),
                        result.getScale(index)));
            }
            return columns + " " + types;
        } catch (SQLException error) {
            return error.getSQLState();
        }
    }
}
