package io.intarsia.endtoend.jdbc;

import static io.intarsia.endtoend.jdbc.Parity.outcome;

import java.io.ByteArrayInputStream;
import java.io.StringReader;
import java.lang.reflect.Method;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.sql.Array;
import java.sql.Date;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Time;
import java.sql.Timestamp;
import java.sql.Types;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.util.Arrays;
import java.util.Calendar;
import java.util.GregorianCalendar;
import java.util.List;
import java.util.TimeZone;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.postgresql.util.PGInterval;
import org.postgresql.util.PGobject;

/** Getters and setters convert as pgjdbc's do. */
class ValuesTest extends ParityTestBase {
    private static final List<String> SCALARS = List.of(
            "true",
            "1::int2",
            "0",
            "200",
            "-70000",
            "9000000000",
            "12.70::numeric(6,2)",
            "-0.5",
            "1e30::numeric",
            "1.1::float4",
            "1e20::float8",
            "'NaN'::float8",
            "'t'::text",
            "' 42 '::varchar(9)",
            "'4.5'::text",
            "'é'::char(3)",
            "'\\x00ff'::bytea",
            "'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11'::uuid",
            "'{\"b\": 1}'::json",
            "'[1,2]'::jsonb",
            "interval '1 year 2 days 03:04:05.5'");
    private static final List<String> MOMENTS = List.of(
            "date '2024-02-29'",
            "date '1500-03-01'",
            "date '0044-03-15 BC'",
            "'infinity'::date",
            "time '13:14:15.678'",
            "timestamp '2024-03-31 02:30:00.123456'",
            "timestamp '1890-01-01 10:00'",
            "'-infinity'::timestamp",
            "timestamptz '2024-06-01 23:30+09'",
            "'infinity'::timestamptz");
    private static final List<String> ARRAYS = List.of(
            "array[1,null,3]",
            "array[[1,2],[3,4]]::int8[]",
            "array['a b','\"']",
            "'{}'::int2[]",
            "array[1.50]",
            "array[date '2024-01-01']",
            "array[true]");

    @Test
    void getters() {
        List<Method> getters = Stream.of(
                        "Object",
                        "String",
                        "Boolean",
                        "Byte",
                        "Short",
                        "Int",
                        "Long",
                        "Float",
                        "Double",
                        "BigDecimal",
                        "Bytes",
                        "BinaryStream",
                        "CharacterStream")
                .map(name -> getter("get" + name))
                .toList();
        for (String value : Stream.of(SCALARS, MOMENTS, ARRAYS, List.of("null::int", "null::text"))
                .flatMap(List::stream)
                .toList()) {
            onRow(
                    value,
                    row -> getters.stream()
                            .map(getter -> getter.getName() + " "
                                    + outcome(() -> Arrays.asList(getter.invoke(row, 1), row.wasNull()))));
        }
    }

    @Test
    void gettersOfTimes() {
        for (String value : Stream.concat(MOMENTS.stream(), Stream.of("'2024-05-06 07:08:09'::text", "null::date"))
                .toList()) {
            onRow(
                    value,
                    row -> Stream.of(null, lordHowe())
                            .flatMap(calendar -> Stream.of(
                                    value.startsWith("time ") ? "" : outcome(() -> row.getDate(1, calendar)),
                                    outcome(() -> row.getTimestamp(1, calendar)),
                                    value.contains("infinity") ? "" : outcome(() -> row.getTime(1, calendar)))));
        }
    }

    @Test
    void typedGetObject() throws SQLException {
        assumeCurrentPgjdbc();
        List<Class<?>> classes = List.of(
                String.class,
                Boolean.class,
                Short.class,
                Integer.class,
                Long.class,
                BigInteger.class,
                BigDecimal.class,
                Float.class,
                Double.class,
                byte[].class,
                Date.class,
                Time.class,
                Timestamp.class,
                Calendar.class,
                java.util.Date.class,
                LocalDate.class,
                LocalTime.class,
                LocalDateTime.class,
                OffsetDateTime.class,
                Array.class);
        for (String value : Stream.of(SCALARS, MOMENTS, ARRAYS.subList(0, 2))
                .flatMap(List::stream)
                .toList()) {
            onRow(
                    value,
                    row -> classes.stream()
                            .map(type -> type.getSimpleName() + " " + outcome(() -> row.getObject(1, type))));
        }
        onRow(
                "'[1]'::jsonb",
                row -> Stream.of(outcome(() -> row.getObject(1, PGobject.class).getType())));
    }

    @Test
    void resultMetadata() throws SQLException {
        assumeCurrentPgjdbc();
        List<Method> methods = Arrays.stream(ResultSetMetaData.class.getDeclaredMethods())
                .filter(method -> method.getParameterCount() == 1)
                .toList();
        Stream.of(
                        SCALARS,
                        MOMENTS,
                        ARRAYS,
                        List.of(
                                "null::timestamp(1)",
                                "null::time(0)",
                                "name from item",
                                "id as key from item",
                                "price from item"))
                .flatMap(List::stream)
                .forEach(value -> onRow(
                        value,
                        row -> methods.stream()
                                .map(method ->
                                        method.getName() + " " + outcome(() -> method.invoke(row.getMetaData(), 1)))));
    }

    @Test
    void setObject() throws SQLException {
        PGobject json = new PGobject();
        json.setType("jsonb");
        json.setValue("{\"b\":1,\"a\":2}");
        for (Object value : List.of(
                true,
                (byte) 1,
                (short) 2,
                3,
                4L,
                1.1f,
                2.2,
                new BigDecimal("1.50"),
                new BigDecimal("1E+3"),
                BigInteger.TEN,
                "text",
                'c',
                "zero\0",
                new byte[] {1, 2},
                new UUID(1, 2),
                LocalDate.of(2024, 2, 29),
                LocalDate.MAX,
                LocalTime.of(1, 2, 3, 456_789_500),
                LocalTime.MAX,
                LocalDateTime.of(2024, 1, 1, 23, 59, 59, 999_999_700),
                OffsetDateTime.parse("2024-06-01T12:00+05:30"),
                OffsetDateTime.MIN,
                json,
                new PGInterval("1 day 2 hours"),
                new int[] {1, 2},
                new String[] {"a", null},
                new Long[][] {{1L}, {2L}},
                new Object(),
                Instant.EPOCH)) {
            bound("select ?", value, statement -> statement.setObject(1, value));
        }
    }

    @Test
    void setObjectWithAType() {
        for (Object value : List.of(1, 2.75, "1", true, new BigDecimal("0.125"), "x")) {
            for (int type : new int[] {
                Types.SMALLINT,
                Types.INTEGER,
                Types.BIGINT,
                Types.DOUBLE,
                Types.NUMERIC,
                Types.VARCHAR,
                Types.BOOLEAN,
                Types.OTHER
            }) {
                bound("select ?", value + " as " + type, statement -> statement.setObject(1, value, type, 2));
                bound("select ?", "null as " + type, statement -> statement.setNull(1, type));
            }
        }
    }

    @Test
    void settersOfTimes() {
        Timestamp moment = Timestamp.valueOf("2024-07-01 22:30:00.1234565");
        for (Calendar calendar : Arrays.asList(null, lordHowe())) {
            for (String sql : List.of("select ?::timestamp", "select ?::timestamptz", "select ?::date")) {
                bound(sql, "timestamp", statement -> statement.setTimestamp(1, moment, calendar));
                bound(sql, "date", statement -> statement.setDate(1, Date.valueOf("1500-03-01"), calendar));
            }
            bound("select ?::time", "time", statement -> statement.setTime(1, Time.valueOf("10:11:12"), calendar));
        }
        bound("select date '2024-07-01' = ?", "typed date", statement -> statement.setObject(1, moment, Types.DATE));
    }

    @Test
    void streamsAndArrays() {
        bound(
                "select ?",
                "bytes",
                statement -> statement.setBinaryStream(1, new ByteArrayInputStream(new byte[] {1, 2, 3}), 2));
        bound(
                "select ?",
                "all bytes",
                statement -> statement.setBinaryStream(1, new ByteArrayInputStream(new byte[] {1, 2, 3})));
        bound(
                "select ?",
                "characters",
                statement -> statement.setCharacterStream(1, new StringReader("é".repeat(9000)), 5000));
        bound(
                "select ?",
                "ASCII",
                statement -> statement.setAsciiStream(1, new ByteArrayInputStream(new byte[] {65, 66}), 2));
        for (String type : List.of("int4", "bigint", "numeric")) {
            bound(
                    "select name from item where id = any(?) order by id",
                    type,
                    statement -> statement.setArray(
                            1, statement.getConnection().createArrayOf(type, new Object[] {8, 30, null})));
        }
    }

    private interface Binding {
        void on(PreparedStatement statement) throws SQLException;
    }

    private void bound(String sql, Object what, Binding binding) {
        parity.same(sql + " with " + what, connection -> {
            try (PreparedStatement statement = connection.prepareStatement(sql)) {
                binding.on(statement);
                ResultSet rows = statement.executeQuery();
                return rows.getMetaData().getColumnTypeName(1) + " " + Parity.show(rows);
            }
        });
    }

    private void onRow(String value, Function<ResultSet, Stream<String>> calls) {
        parity.sameOnStatement(value, statement -> {
            ResultSet row = statement.executeQuery("select " + value);
            row.next();
            return calls.apply(row).collect(Collectors.joining("\n"));
        });
    }

    private static Calendar lordHowe() {
        return new GregorianCalendar(TimeZone.getTimeZone("Australia/Lord_Howe"));
    }

    private static Method getter(String name) {
        try {
            return ResultSet.class.getMethod(name, int.class);
        } catch (NoSuchMethodException failure) {
            throw new AssertionError(failure);
        }
    }
}
