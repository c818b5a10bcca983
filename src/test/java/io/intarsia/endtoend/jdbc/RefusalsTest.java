package io.intarsia.endtoend.jdbc;

import static org.assertj.core.api.Assertions.assertThat;

import io.intarsia.endtoend.Engines;
import io.intarsia.endtoend.Testbed;
import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Array;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.ParameterMetaData;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.sql.Statement;
import java.util.Arrays;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** Calls every method of the interfaces. None may throw anything but an SQLException, and the manual lists those that refuse. */
class RefusalsTest {
    private static final Pattern TABLE_ROW = Pattern.compile("(?m)^\\| `(\\w+)` \\| (.*) \\|$");

    @Test
    void theManualListsExactlyTheMethodsThatRefuse() throws Exception {
        Set<String> refusing = new TreeSet<>();
        try (Testbed bed = Testbed.open(Engines.H2, 1, "")) {
            Connection shared = bed.connection();
            refusing.addAll(refusals(Connection.class, bed::connect));
            refusing.addAll(refusals(Statement.class, shared::createStatement));
            refusing.addAll(refusals(PreparedStatement.class, () -> shared.prepareStatement("select ?")));
            refusing.addAll(refusals(ResultSet.class, () -> row(shared)));
            refusing.addAll(refusals(ResultSetMetaData.class, () -> row(shared).getMetaData()));
            refusing.addAll(refusals(
                    ParameterMetaData.class,
                    () -> shared.prepareStatement("select ?").getParameterMetaData()));
            refusing.addAll(refusals(DatabaseMetaData.class, shared::getMetaData));
            refusing.addAll(refusals(Array.class, () -> shared.createArrayOf("int4", new Object[] {1})));
        }
        assertThat(listed()).isEqualTo(refusing);
    }

    private static Set<String> refusals(Class<?> type, Parity.Call source) throws Exception {
        Set<String> names = new TreeSet<>();
        for (Method method : type.getDeclaredMethods()) {
            try {
                if (Modifier.isPublic(method.getModifiers()) && !Modifier.isStatic(method.getModifiers())) {
                    method.invoke(
                            source.make(),
                            Arrays.stream(method.getParameterTypes())
                                    .map(RefusalsTest::sample)
                                    .toArray());
                }
            } catch (InvocationTargetException failure) {
                assertThat(failure.getCause()).as(method.toString()).isInstanceOf(SQLException.class);
                if (failure.getCause() instanceof SQLFeatureNotSupportedException) {
                    names.add(type.getSimpleName() + "." + method.getName());
                }
            }
        }
        return names;
    }

    private static Object sample(Class<?> type) {
        Object zero = java.lang.reflect.Array.get(java.lang.reflect.Array.newInstance(type, 1), 0);
        return Map.<Class<?>, Object>of(
                        int.class,
                        1,
                        long.class,
                        1L,
                        String.class,
                        "a",
                        Properties.class,
                        new Properties(),
                        java.sql.SQLType.class,
                        java.sql.JDBCType.VARCHAR)
                .getOrDefault(type, zero);
    }

    private static ResultSet row(Connection connection) throws SQLException {
        ResultSet rows = connection.createStatement().executeQuery("select 1 as a");
        rows.next();
        return rows;
    }

    private static Set<String> listed() throws IOException {
        String manual = Files.readString(Path.of(System.getProperty("intarsia.root"), "docs/jdbc.md"));
        return TABLE_ROW
                .matcher(manual.substring(manual.indexOf("## Methods that refuse")))
                .results()
                .flatMap(row -> Pattern.compile("`(\\w+)`")
                        .matcher(row.group(2))
                        .results()
                        .map(name -> row.group(1) + "." + name.group(1)))
                .collect(Collectors.toCollection(TreeSet::new));
    }
}
