package io.intarsia.federation.execute;

import static org.assertj.core.api.Assertions.assertThat;

import io.intarsia.config.QuerySettings;
import io.intarsia.error.SqlError;
import io.intarsia.federation.rows.Rows;
import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.bind.Binder;
import io.intarsia.rewriter.schema.Schema;
import io.intarsia.sql.parse.Parser;
import io.intarsia.sql.type.TextForms;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Runs bound queries that need no site, within a budget. In their text, $a and $b stand for two tables of odd rows. */
final class LocalRun implements AutoCloseable {
    static final long TINY = 16 << 10;
    static final long AMPLE = 1 << 30;

    private static final Schema SCHEMA = new SchemaWithoutTables();
    private static final String A = """
            (select i, nullif(i * 7 % 311, 5) k, nullif(i % 7, 3) g, 'row ' || i % 97 t, i % 50 * 0.25 n
             from generate_series(1, 900) i)""";
    private static final String B = """
            (select j, nullif(j * 3 % 401, 9) k, nullif(j % 5, 4) g, 'row ' || j % 131 t, j % 40 * 0.5 n
             from generate_series(1, 600) j)""";

    final StatementExecution execution;
    private final Path directory;

    LocalRun(long budget, Path directory) {
        this.directory = directory;
        StatementExecution.Context context =
                new StatementExecution.Context(null, new QuerySettings(budget, directory), null);
        this.execution = new StatementExecution(context, null, Clock.systemUTC(), Instant.EPOCH, new Object[0]);
    }

    static String expand(String sql) {
        return sql.replace("$a", A).replace("$b", B);
    }

    static Relation bind(String sql) {
        return (Relation)
                Binder.bind(Parser.command(expand(sql)), List.of(), SCHEMA).body();
    }

    Rows open(Relation plan) {
        return CompiledQuery.compile(plan, SCHEMA, LockOperatorFactory.NONE).open(execution);
    }

    /** Each row as its values' text forms, or else the SQLState of the failure. */
    List<String> lines(Relation plan) {
        try {
            return open(plan).toList().stream()
                    .map(row -> line(row, plan.columns()))
                    .toList();
        } catch (SqlError failure) {
            return List.of("fails with " + failure.code());
        }
    }

    boolean spilled() {
        return execution.workspace().spilledBytes() > 0;
    }

    void assertNothingHeld() {
        assertThat(execution.workspace().reserved()).as("bytes reserved").isZero();
        assertThat(execution.workspace().openFiles()).as("open files").isZero();
    }

    @Override
    public void close() {
        execution.close();
        assertThat(execution.workspace().openFiles()).isZero();
        assertThat(directory).isEmptyDirectory();
    }

    private static String line(Object[] row, List<Column> columns) {
        return IntStream.range(0, row.length)
                .mapToObj(index -> row[index] == null
                        ? "null"
                        : TextForms.format(row[index], columns.get(index).type(), ZoneOffset.UTC))
                .collect(Collectors.joining("|"));
    }
}
