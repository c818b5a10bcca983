package io.intarsia.federation.connector;

import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.intarsia.config.Engine;
import io.intarsia.config.Layout;
import io.intarsia.config.LayoutFile;
import io.intarsia.federation.catalog.Catalog;
import io.intarsia.federation.catalog.PhysicalTable;
import io.intarsia.federation.catalog.SchemaSnapshot;
import io.intarsia.federation.define.CopyDdlBuilder;
import io.intarsia.federation.define.CopyDdlScripts;
import io.intarsia.federation.define.DdlStep;
import io.intarsia.federation.site.ValueCodec;
import io.intarsia.federation.write.table.CopyStatements.Filter;
import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.TableColumn;
import io.intarsia.rewriter.definition.ColumnDefinition;
import io.intarsia.rewriter.definition.TableDefinition;
import io.intarsia.rewriter.dialect.Dialect;
import io.intarsia.sql.syntax.CheckDefinition;
import io.intarsia.sql.syntax.SchemaTableName;
import io.intarsia.sql.type.SqlType;
import io.intarsia.sql.type.TextForms;
import io.intarsia.testing.Servers;
import io.intarsia.xa.site.Credentials;
import io.intarsia.xa.transaction.Sites;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Clock;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** What every connector's {@link ConnectorDdl} and {@link ConnectorData} must do, on a real server of its engine. */
@Timeout(60)
class DataContractTest {
    private static final String SITE = "home";
    private static final SqlType MONEY = SqlType.NUMERIC.withModifiers(8, 2);
    private static final String SMILE = "\uD83D\uDE00";
    private static final List<Sample> SAMPLES = List.of(
            new Sample(SqlType.BOOLEAN, "t", "f"),
            new Sample(SqlType.SMALLINT, "-32768", "32767"),
            new Sample(SqlType.INTEGER, "-2147483648", "2147483647"),
            new Sample(SqlType.BIGINT, "-9223372036854775808", "9223372036854775807"),
            new Sample(MONEY, "1.50", "0.00", "-999999.99"),
            new Sample(SqlType.NUMERIC, "1.500", "100", "1e-50", "1e60"),
            new Sample(SqlType.REAL, "0.1", "NaN", "-Infinity", "3.4028235e38"),
            new Sample(SqlType.DOUBLE, "0.1", "NaN", "Infinity", "4.9e-324"),
            new Sample(SqlType.TEXT, "", "it's \\ " + SMILE + " "),
            new Sample(SqlType.VARCHAR.withModifiers(2, SqlType.ANY), "a ", SMILE + SMILE),
            new Sample(SqlType.CHAR.withModifiers(3, SqlType.ANY), "a  ", "   ", SMILE + "  "),
            new Sample(SqlType.BYTEA, "\\x", "\\x00ff"),
            new Sample(SqlType.DATE, "1582-10-10", "0044-03-15 BC", "12345-01-01", "infinity", "-infinity"),
            new Sample(SqlType.TIME, "00:00:00", "23:59:59.999999"),
            new Sample(SqlType.TIMESTAMP, "2024-03-10 02:30:00.000001", "0001-01-01 00:00 BC", "infinity", "-infinity"),
            new Sample(SqlType.TIMESTAMP.withModifiers(0, SqlType.ANY), "2024-03-10 02:30:00", "infinity"),
            new Sample(SqlType.TIMESTAMPTZ, "1850-06-01 12:00:00.5+00", "infinity", "-infinity"),
            new Sample(SqlType.INTERVAL, "-1 mon 2 days -00:00:00.000003", "0", "24 hours"),
            new Sample(SqlType.UUID, "ffffffff-0000-4000-8000-000000000001"),
            new Sample(SqlType.JSON, "{\"b\":  1, \"a\": 2}"),
            new Sample(SqlType.JSONB, "{\"a\": [1.0, null]}"),
            new Sample(SqlType.INTEGER.array(), "{}", "{1,NULL}", "{{1,2},{NULL,4}}"),
            new Sample(SqlType.TEXT.array(), "{\"NULL\",NULL,\"\",\"a,\\\"b\\\\\"}"),
            new Sample(SqlType.BYTEA.array(), "{\"\\\\x00ff\",NULL}"),
            new Sample(MONEY.array(), "{1.50,NULL}"),
            new Sample(SqlType.TIMESTAMPTZ.array(), "{\"2020-01-01 00:00+03\",infinity}"));
    private static final Map<Connector, Database> DATABASES = new HashMap<>();
    private static int tables;

    private final List<Connection> connections = new ArrayList<>();

    private record Sample(SqlType type, List<String> texts) {
        Sample(SqlType type, String... texts) {
            this(type, List.of(texts));
        }
    }

    /** A federation of one site. */
    private record Database(String url, Layout layout, Sites sites) {
        SchemaSnapshot schema() {
            return Catalog.inspect(layout, sites, UnaryOperator.identity());
        }
    }

    /** A new connector adds the URL of its test server here. */
    @BeforeAll
    static void open(@TempDir Path directory) throws SQLException, IOException {
        for (String url : List.of(Servers.newPostgres(), Servers.newH2())) {
            Path file = Files.createTempDirectory(directory, "federation").resolve("intarsia.yaml");
            Files.writeString(file, """
                    version: 1
                    name: contract
                    default-site: %s
                    sites:
                      %1$s: {url: "%s", user: %s, password: %s}
                    """.formatted(SITE, url, Servers.USER, Servers.PASSWORD));
            Layout layout = LayoutFile.read(file.toString(), Map.of()).layout();
            Sites sites = Sites.open(layout, Credentials.NONE);
            DATABASES.put(Connector.of(sites.site(SITE)), new Database(url, layout, sites));
        }
        assertThat(DATABASES).containsOnlyKeys(connectors());
    }

    @AfterAll
    static void close() {
        DATABASES.values().forEach(database -> database.sites().close());
    }

    @AfterEach
    void disconnect() throws SQLException {
        for (Connection connection : connections) {
            connection.close();
        }
    }

    static List<Connector> connectors() {
        return Engine.ALL.stream().map(Connector.class::cast).toList();
    }

    static Stream<Arguments> samples() {
        return connectors().stream()
                .flatMap(connector -> SAMPLES.stream().map(sample -> Arguments.of(connector, sample)));
    }

    @Test
    void everyBuiltInKindHasASample() {
        assertThat(SAMPLES.stream().map(sample -> sample.type().kind()).collect(toSet()))
                .isEqualTo(
                        EnumSet.complementOf(EnumSet.of(SqlType.Kind.ENUM, SqlType.Kind.OTHER, SqlType.Kind.UNKNOWN)));
    }

    @ParameterizedTest
    @MethodSource("samples")
    void valuesSurviveATable(Connector connector, Sample sample) throws SQLException {
        SqlType type = sample.type();
        List<Object> sent = new ArrayList<>();
        sample.texts().forEach(text -> sent.add(TextForms.parse(text, type, Clock.systemUTC())));
        sent.add(null);

        Table table = new Table(connector, type).create(sent.toArray());

        assertThat(texts(table.values(), type)).isEqualTo(texts(sent, type));
    }

    @ParameterizedTest
    @MethodSource("connectors")
    void enumValuesSurviveATable(Connector connector) throws SQLException {
        SqlType mood = new SqlType(SqlType.Kind.ENUM, "mood", SqlType.ANY, SqlType.ANY, null, List.of("it's", "a\\b"));
        Table table = new Table(connector, mood);
        Optional<TypeDdl> types = connector.ddl().types();
        if (types.isPresent()) {
            table.execute(types.get().createEnum(mood.name(), mood.labels()));
        }

        assertThat(table.create("a\\b", "it's").values()).containsExactly("a\\b", "it's");
    }

    @ParameterizedTest
    @MethodSource("connectors")
    void ddlRollsBackOnlyIfDeclaredTransactional(Connector connector) throws SQLException {
        Table table = new Table(connector, SqlType.INTEGER);
        table.connection.setAutoCommit(false);
        table.create();
        table.connection.rollback();

        assertThat(table.place().stored().isEmpty()).isEqualTo(connector.ddl().isTransactional());
    }

    @ParameterizedTest
    @MethodSource("connectors")
    void aChangeOfATableCanBeTakenBack(Connector connector) throws SQLException {
        Table table = new Table(connector, SqlType.INTEGER).create(1L);
        CopyDdlBuilder copy = table.copy(table.definition);
        copy.renameColumn("v", "w");
        table.connection.setAutoCommit(false);
        table.execute(copy);
        assertThat(table.query("select w from " + table.name, SqlType.INTEGER)).containsExactly(1L);

        table.connection.rollback();
        if (!connector.ddl().isTransactional()) {
            List<DdlStep> steps = new ArrayList<>(copy.steps());
            Collections.reverse(steps);
            for (DdlStep step : steps) {
                table.execute(step.undo().orElseThrow());
            }
        }

        assertThat(table.values()).containsExactly(1L);
    }

    @ParameterizedTest
    @MethodSource("connectors")
    void autoCommittedDdlKnowsWhatItWouldWaitFor(Connector connector) throws SQLException {
        Table written = new Table(connector, SqlType.INTEGER).create(1L);
        Table read = new Table(connector, SqlType.INTEGER).create(1L);
        written.connection.setAutoCommit(false);
        written.execute("delete from " + written.name);
        written.query("select v from " + read.name, SqlType.INTEGER);

        Optional<AutoCommitDdl> ddl = connector.ddl().autoCommit();
        if (ddl.isPresent()) {
            assertThat(ddl.get().writtenTables(written.connection)).containsExactly(written.name);
            assertThatThrownBy(() -> ddl.get().execute(read.connection, "drop table " + written.name, 50))
                    .isInstanceOf(SQLException.class);
        }
    }

    @ParameterizedTest
    @MethodSource("connectors")
    void definitionsAreReadBackOnlyIfDeclaredKept(Connector connector) throws SQLException {
        ColumnDefinition column = ColumnDefinition.of("v", SqlType.INTERVAL)
                .filledBy(TableColumn.Generation.NONE, Optional.of("'1 day'"));
        Table table = new Table(connector, SqlType.INTERVAL);
        table.definition = table.definition.with(column).withChecks(List.of(new CheckDefinition("positive", "n >= 0")));

        PhysicalTable place = table.create().place();

        ColumnDefinition stored = place.column("v").orElseThrow();
        assertThat(stored.type().equals(SqlType.INTERVAL)
                        && stored.expression().isPresent()
                        && !place.stored().orElseThrow().definition().checks().isEmpty())
                .isEqualTo(connector.metadata().has(SiteCapability.EXACT_DEFINITIONS));
    }

    @ParameterizedTest
    @MethodSource("connectors")
    void truncationRollsBack(Connector connector) throws SQLException {
        Table table = new Table(connector, SqlType.INTEGER).create(1L, 2L);
        TableDdl ddl = connector.ddl().tables();
        table.connection.setAutoCommit(false);
        int deleted = 0;
        try (Statement statement = table.connection.createStatement()) {
            for (String sql : ddl.truncate(List.of(table.name))) {
                deleted += statement.executeUpdate(sql);
            }
        }
        assertThat(table.values()).isEmpty();
        assertThat(deleted).isEqualTo(ddl.truncatesByDeleting() ? 2 : 0);

        table.connection.rollback();

        assertThat(table.values()).containsExactly(1L, 2L);
    }

    @ParameterizedTest
    @MethodSource("connectors")
    void aDeclaredTableLockStopsWritersButNotReaders(Connector connector) throws SQLException {
        Table table = new Table(connector, SqlType.INTEGER).create(1L);
        Optional<String> lock = connector.ddl().tables().lockAgainstWriters(table.name);
        if (lock.isPresent()) {
            Connection holder = connect(connector);
            holder.setAutoCommit(false);
            DdlStep.execute(holder, lock.get());

            assertThat(table.values()).containsExactly(1L);
            try (Statement writer = table.connection.createStatement()) {
                writer.setQueryTimeout(1);
                assertThatThrownBy(() -> writer.execute("delete from " + table.name))
                        .isInstanceOf(SQLException.class);
            }
        }
    }

    @ParameterizedTest
    @MethodSource("connectors")
    void aTableIsRenamedOnceAndKeepsItsComment(Connector connector) throws SQLException {
        Table staged = new Table(connector, SqlType.INTEGER).create(1L);
        Table target = new Table(connector, SqlType.INTEGER);
        TableDdl ddl = connector.ddl().tables();
        staged.execute(ddl.comment(staged.name, Optional.of("it's \\ mine")));
        String rename = ddl.renameIfExists(staged.name, target.place());

        staged.execute(rename);
        staged.execute(rename);
        target.execute(ddl.analyze(target.name));

        assertThat(target.values()).containsExactly(1L);
        assertThat(target.place().stored().orElseThrow().definition().comment()).contains("it's \\ mine");
    }

    @ParameterizedTest
    @MethodSource("connectors")
    void aViewIsFoundAsADependent(Connector connector) throws SQLException {
        Table read = new Table(connector, SqlType.INTEGER).create();
        Table unread = new Table(connector, SqlType.INTEGER).create();
        read.execute("create view \"reader\" as select v from " + read.name);
        String query = connector.ddl().tables().dependentsQuery();
        List<SqlType> names = List.of(SqlType.TEXT.array());

        assertThat(read.query(query, SqlType.TEXT, names, List.of(List.of(read.name))))
                .containsExactly("reader");
        assertThat(read.query(query, SqlType.TEXT, names, List.of(List.of(unread.name))))
                .isEmpty();
    }

    /** PostgreSQL prints a boolean in lower case, where the standard has upper case. */
    @ParameterizedTest
    @MethodSource("connectors")
    void aColumnGetsPostgresValuesWithItsNewType(Connector connector) throws SQLException {
        Table table = new Table(connector, SqlType.BOOLEAN).create(true, false);
        ColumnDefinition before = table.definition.existingColumn("v");
        ColumnDefinition after = before.withType(SqlType.TEXT);
        CopyDdlBuilder first = table.copy(table.definition.with(after));
        CopyDdlBuilder second = table.copy(table.definition.with(after));
        Optional<ColumnConversion> conversion =
                connector.ddl().conversion(table.place(), after).filter(own -> !own.castsExactlyFrom(before.type()));

        if (conversion.isPresent()) {
            conversion.get().begin(first);
            table.execute(first);
            conversion.get().fill(table.connection, List.of(new Column("v", before.type())), row -> row[0].toString());
            conversion.get().end(second);
            table.execute(second);
        } else {
            first.setType(before, after, Optional.empty());
            table.execute(first);
        }

        assertThat(table.query("select v from " + table.name + " order by n", SqlType.TEXT))
                .containsExactly("true", "false");
    }

    @ParameterizedTest
    @MethodSource("connectors")
    void anAddressTellsEqualValuesApart(Connector connector) throws SQLException {
        Table table = new Table(connector, SqlType.INTEGER).create(7L, 7L, 7L);
        DmlSyntax dml = table.dml();
        List<Object> addresses =
                table.query("select " + dml.rowAddress() + " from " + table.name + " order by n", SqlType.TEXT);

        Filter filter = dml.atAddresses(List.of((String) addresses.get(2), (String) addresses.get(0)));

        assertThat(table.query(
                        "select n from " + table.name + filter.clause(),
                        SqlType.INTEGER,
                        filter.types(),
                        filter.values()))
                .containsExactlyInAnyOrder(0L, 2L);
    }

    @ParameterizedTest
    @MethodSource("connectors")
    void numbersAreComparedByValue(Connector connector) throws SQLException {
        Table table = new Table(connector, SqlType.NUMERIC)
                .create(new BigDecimal("1.0"), new BigDecimal("1.01"), new BigDecimal("1.00"));
        String condition =
                table.dml().byValue("v", SqlType.NUMERIC) + " = " + table.dml().parameter(SqlType.NUMERIC);

        assertThat(table.query(
                        "select n from " + table.name + " where " + condition,
                        SqlType.INTEGER,
                        List.of(SqlType.NUMERIC),
                        List.of(BigDecimal.ONE)))
                .containsExactlyInAnyOrder(0L, 2L);
    }

    @ParameterizedTest
    @MethodSource("connectors")
    void writesReturnTheirRows(Connector connector) throws SQLException {
        Table table = new Table(connector, SqlType.INTEGER).create(1L, 2L);
        DmlSyntax dml = table.dml();

        assertThat(table.query(
                        dml.returning("update " + table.name + " set v = 5 where n = 0", false, "v"), SqlType.INTEGER))
                .containsExactly(5L);
        assertThat(table.query(dml.returning("delete from " + table.name + " where n = 1", true, "v"), SqlType.INTEGER))
                .containsExactly(2L);
        assertThat(table.values()).containsExactly(5L);
    }

    @ParameterizedTest
    @MethodSource("connectors")
    void aWriteThatMayNotWaitCanLockFirst(Connector connector) throws SQLException {
        Table table = new Table(connector, SqlType.INTEGER).create(1L, 2L);
        String row = " from " + table.name + " where n = 0";

        table.execute(
                table.dialect().has(Dialect.Feature.WAITS_FOR_INTEGER_KEYS)
                        ? "delete" + row
                        : table.dml()
                                .lockingFirst("delete" + row, "select count(*)" + row)
                                .orElseThrow());

        assertThat(table.values()).containsExactly(2L);
    }

    @ParameterizedTest
    @MethodSource("connectors")
    void aRepeatedCallKeepsTheOrderOfItsArguments(Connector connector) throws SQLException {
        Table table = new Table(connector, SqlType.INTEGER);
        Optional<String> call = connector.data().repeatedCall("abs({0})", List.of(SqlType.INTEGER));
        if (call.isPresent()) {
            assertThat(table.query(
                            call.get(),
                            SqlType.INTEGER,
                            List.of(SqlType.INTEGER, SqlType.TEXT.array()),
                            List.of(3L, Arrays.asList("-9", null, "2"))))
                    .containsExactly(9L, null, 2L);
        }
    }

    private static List<String> texts(List<Object> values, SqlType type) {
        return values.stream()
                .map(value -> value == null ? null : TextForms.format(value, type, ZoneOffset.UTC))
                .toList();
    }

    private Connection connect(Connector connector) throws SQLException {
        Connection connection = Servers.connect(DATABASES.get(connector).url());
        connections.add(connection);
        return connection;
    }

    /** A table with a row's number in {@code n} and its value in {@code v}, and a connection to its site. */
    private final class Table {
        final Connector connector;
        final Connection connection;
        final ValueCodec codec;
        final String name;
        TableDefinition definition;

        Table(Connector connector, SqlType type) throws SQLException {
            this.connector = connector;
            this.connection = connect(connector);
            this.codec = connector.data().values();
            this.definition = TableDefinition.of(
                    SchemaTableName.inPublic("t" + ++tables),
                    List.of(ColumnDefinition.of("n", SqlType.INTEGER), ColumnDefinition.of("v", type)));
            this.name = place().sqlName();
        }

        SchemaSnapshot schema() {
            return DATABASES.get(connector).schema();
        }

        PhysicalTable place() {
            return schema().definitions().places(definition.name()).get(0);
        }

        Dialect dialect() {
            return schema().dialect(SITE);
        }

        DmlSyntax dml() {
            return connector.data().dml(dialect());
        }

        CopyDdlBuilder copy(TableDefinition changed) {
            return connector.ddl().copy(schema(), place(), changed, changed.columnNames());
        }

        Table create(Object... values) throws SQLException {
            for (String sql : CopyDdlScripts.createCopy(schema(), place(), definition, definition.columnNames())) {
                execute(sql);
            }
            try (PreparedStatement insert = connection.prepareStatement("insert into " + name + " values (?, ?)")) {
                for (int index = 0; index < values.length; index++) {
                    insert.setInt(1, index);
                    codec.bindStored(insert, 2, definition.existingColumn("v").type(), values[index]);
                    insert.executeUpdate();
                }
            }
            return this;
        }

        void execute(String sql) throws SQLException {
            DdlStep.execute(connection, sql);
        }

        void execute(CopyDdlBuilder copy) throws SQLException {
            for (DdlStep step : copy.steps()) {
                execute(step.sql());
            }
        }

        List<Object> values() throws SQLException {
            return query(
                    "select v from " + name + " order by n",
                    definition.existingColumn("v").type());
        }

        List<Object> query(String sql, SqlType result) throws SQLException {
            return query(sql, result, List.of(), List.of());
        }

        List<Object> query(String sql, SqlType result, List<SqlType> types, List<Object> arguments)
                throws SQLException {
            try (PreparedStatement query = connection.prepareStatement(sql)) {
                for (int index = 0; index < types.size(); index++) {
                    codec.bind(query, index + 1, types.get(index), arguments.get(index));
                }
                List<Object> values = new ArrayList<>();
                try (ResultSet rows = query.executeQuery()) {
                    while (rows.next()) {
                        values.add(codec.read(rows, 1, result));
                    }
                }
                return values;
            }
        }
    }
}
