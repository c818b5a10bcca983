package io.intarsia.federation.site;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.intarsia.config.Engine;
import io.intarsia.error.SqlError;
import io.intarsia.federation.connector.Connector;
import io.intarsia.sql.type.Interval;
import io.intarsia.sql.type.SqlType;
import io.intarsia.sql.type.TextForms;
import io.intarsia.sql.type.Types;
import io.intarsia.testing.Servers;
import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Clock;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Values come back from a table at each engine as they were sent. */
class ValueCodecTest {
    /** Enough for pgjdbc to change to binary transfer. */
    private static final int READINGS = 7;

    private static final SqlType MONEY = SqlType.NUMERIC.withModifiers(8, 2);
    private static final Engine H2 = Engine.forUrl("jdbc:h2:").orElseThrow();
    private static final Engine POSTGRESQL = Engine.forUrl("jdbc:postgresql:").orElseThrow();
    private static final Map<Engine, Connection> SITES = new LinkedHashMap<>();

    @BeforeAll
    static void connect() throws SQLException {
        SITES.put(POSTGRESQL, Servers.connect(Servers.newPostgres()));
        SITES.put(H2, Servers.connect(Servers.newH2()));
        execute(POSTGRESQL, "set time zone 'Asia/Kathmandu'");
        execute(H2, "set time zone 'America/New_York'");
    }

    @AfterAll
    static void disconnect() throws SQLException {
        for (Connection site : SITES.values()) {
            site.close();
        }
    }

    static Stream<Arguments> roundTrip() {
        return Stream.of(
                values(SqlType.BOOLEAN, "boolean", "t", "f"),
                values(SqlType.SMALLINT, "smallint", "-32768", "0"),
                values(SqlType.INTEGER, "integer", "2147483647"),
                values(SqlType.BIGINT, "bigint", "-9223372036854775808"),
                values(MONEY, "numeric(8,2)", "1.50", "0.00", "100.00"),
                values(
                        SqlType.NUMERIC,
                        "varchar",
                        "1.500",
                        "100",
                        "0.00000000000000000000000000000000000000000000000010",
                        "1e60"),
                values(SqlType.REAL, "real", "0.1", "NaN", "-Infinity", "3.4028235e38"),
                values(SqlType.DOUBLE, "double precision", "0.1", "NaN", "Infinity", "4.9e-324"),
                values(SqlType.TEXT, "varchar", "", "it's \\ \uD83D\uDE00 "),
                values(SqlType.CHAR.withModifiers(3, SqlType.ANY), "char(3)", "a  ", "   ", "\uD83D\uDE00  "),
                values(SqlType.BYTEA, "varbinary", "\\x", "\\x00ff"),
                values(SqlType.DATE, "date", "1582-10-10", "0044-03-15 BC", "12345-01-01", "infinity", "-infinity"),
                values(SqlType.TIME, "time(6)", "00:00:00", "23:59:59.999999"),
                values(
                        SqlType.TIMESTAMP,
                        "timestamp(6)",
                        "2024-03-10 02:30:00.000001",
                        "0001-01-01 00:00 BC",
                        "infinity",
                        "-infinity"),
                values(
                        SqlType.TIMESTAMPTZ,
                        "timestamp(6) with time zone",
                        "1850-06-01 12:00:00.5+00",
                        "infinity",
                        "-infinity"),
                values(SqlType.INTERVAL, "varchar", "-1 mon 2 days -00:00:00.000003", "0"),
                values(SqlType.UUID, "uuid", "ffffffff-0000-4000-8000-000000000001"),
                values(SqlType.JSON, "varchar", "{\"b\":  1, \"a\": 2}"),
                values(SqlType.JSONB, "varchar", "{\"a\": [1.0, null]}"),
                values(SqlType.SMALLINT.array(), "smallint array", "{}", "{1,NULL}"),
                values(SqlType.INTEGER.array(), "integer array array", "{{1,2},{NULL,4}}"),
                values(SqlType.BIGINT.array(), "bigint array", "{NULL,9223372036854775807}"),
                values(SqlType.REAL.array(), "real array", "{0.1,NaN}"),
                values(SqlType.DOUBLE.array(), "double precision array", "{1e300,-Infinity}"),
                values(SqlType.TEXT.array(), "varchar array", "{\"NULL\",NULL,\"\",\"a,\\\"b\\\\\"}"),
                values(SqlType.BYTEA.array(), "varbinary array", "{\"\\\\x00ff\",NULL}"),
                values(MONEY.array(), "numeric(8,2) array", "{1.50,NULL}"),
                values(
                        SqlType.TIMESTAMPTZ.array(),
                        "timestamp(6) with time zone array",
                        "{\"2020-01-01 00:00+03\",infinity}"));
    }

    @ParameterizedTest
    @MethodSource
    void roundTrip(SqlType type, String h2Type, List<String> texts) throws SQLException {
        List<Object> sent = new ArrayList<>();
        texts.forEach(text -> sent.add(TextForms.parse(text, type, Clock.systemUTC())));
        sent.add(null);
        for (Engine engine : SITES.keySet()) {
            execute(engine, "drop table if exists sample");
            execute(
                    engine,
                    "create table sample (n integer, v " + (engine.equals(H2) ? h2Type : Types.sql(type)) + ")");
            // PostgreSQL 14 keeps the parameter types of a prepared text, although its table is made anew.
            try (PreparedStatement insert =
                    SITES.get(engine).prepareStatement("insert into sample values (?, ?) -- " + Types.sql(type))) {
                for (int index = 0; index < sent.size(); index++) {
                    insert.setInt(1, index);
                    ((Connector) engine).data().values().bind(insert, 2, type, sent.get(index));
                    insert.executeUpdate();
                }
            }
            for (int reading = 0; reading < READINGS; reading++) {
                assertThat(texts(
                                read(engine, "select v as \"" + type.name() + "\" from sample order by n", type), type))
                        .as("%s, reading %d", engine, reading)
                        .isEqualTo(texts(sent, type));
            }
        }
    }

    @Test
    void h2ValuesTakeTheShapeOfTheirType() throws SQLException {
        assertThat(read(H2, "select cast(100 as decfloat)", SqlType.NUMERIC)).containsExactly(new BigDecimal("100"));
        assertThat(read(H2, "select 1.5", MONEY)).containsExactly(new BigDecimal("1.50"));
        assertThat(read(H2, "select 'a'", SqlType.CHAR.withModifiers(3, SqlType.ANY)))
                .containsExactly("a  ");
        assertThat(read(H2, "select '{1,NULL}'", SqlType.INTEGER.array())).containsExactly(Arrays.asList(1L, null));
        assertThat(read(H2, "select interval '-1-2' year to month", SqlType.INTERVAL))
                .containsExactly(new Interval(-14, 0, 0));
        assertThat(read(H2, "select interval '2 00:00:01.5' day to second", SqlType.INTERVAL))
                .containsExactly(new Interval(0, 2, 1_500_000));
        assertThat(read(H2, "select interval '25' hour", SqlType.INTERVAL))
                .containsExactly(new Interval(0, 0, 90_000_000_000L));
    }

    @ParameterizedTest
    @ValueSource(strings = {"NaN", "Infinity", "-Infinity"})
    void numericThatIsNoNumberIsRefusedByName(String value) {
        for (int reading = 0; reading < READINGS; reading++) {
            assertThatThrownBy(() -> read(POSTGRESQL, "select '" + value + "'::numeric", SqlType.NUMERIC))
                    .isInstanceOf(SqlError.class)
                    .hasMessageContaining("numeric value " + value + " is not supported");
        }
    }

    private static Arguments values(SqlType type, String h2Type, String... texts) {
        return Arguments.of(type, h2Type, List.of(texts));
    }

    private static List<String> texts(List<Object> values, SqlType type) {
        return values.stream()
                .map(value -> value == null ? null : ValueCodec.format(value, type))
                .toList();
    }

    private static List<Object> read(Engine engine, String sql, SqlType type) throws SQLException {
        try (PreparedStatement query = SITES.get(engine).prepareStatement(sql);
                ResultSet rows = query.executeQuery()) {
            List<Object> values = new ArrayList<>();
            while (rows.next()) {
                values.add(((Connector) engine).data().values().read(rows, 1, type));
            }
            return values;
        }
    }

    private static void execute(Engine engine, String sql) throws SQLException {
        try (Statement statement = SITES.get(engine).createStatement()) {
            statement.execute(sql);
        }
    }
}
