package io.intarsia.endtoend.jdbc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.intarsia.endtoend.Engines;
import io.intarsia.endtoend.Testbed;
import java.io.StringReader;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Properties;
import javax.sql.rowset.serial.SerialBlob;
import javax.sql.rowset.serial.SerialClob;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;

/** The number of a large object never passes for its content, nor the other way round. */
class LargeObjectsTest {
    @Test
    void areRefusedWhileBytesAndTextServe() throws SQLException {
        try (Testbed bed = Testbed.open(Engines.POSTGRES, 1, "")) {
            bed.at("a", "create domain handle as oid");
            bed.at(
                    "a",
                    "create table paper (id int primary key, scan oid, copy handle, n bigint, raw bytea, body text)");
            bed.at("a", "insert into paper select 1, o, o, o, 'xy', 'abc' from lo_from_bytea(0, 'content') o");
            Properties untyped = new Properties();
            untyped.setProperty("stringtype", "unspecified");
            try (Connection connection = DriverManager.getConnection(bed.url(), untyped);
                    Statement statement = connection.createStatement()) {
                for (String column : List.of("scan", "copy")) {
                    try (PreparedStatement update =
                            connection.prepareStatement("update paper set " + column + " = ?")) {
                        update.setBlob(1, new SerialBlob(new byte[] {'7'}));
                        assertRefused(update::executeUpdate);
                        update.setClob(1, new StringReader("7"));
                        assertRefused(update::executeUpdate);
                        update.setObject(1, new SerialClob(new char[] {'7'}));
                        assertRefused(update::executeUpdate);
                    }
                }
                ResultSet row = statement.executeQuery("select *, null::oid as nothing from paper");
                assertThat(row.next()).isTrue();
                for (String column : List.of("scan", "copy", "n")) {
                    assertRefused(() -> row.getBlob(column));
                    assertRefused(() -> row.getClob(column));
                    assertRefused(() -> row.getObject(column, Blob.class));
                    assertRefused(() -> row.getObject(column, Clob.class));
                    assertThat(row.getLong(column)).isEqualTo(row.getLong("n"));
                }
                assertThat(row.getBlob("nothing")).isNull();
                assertThat(row.getBlob("raw").getBytes(1, 2)).containsExactly('x', 'y');
                assertThat(row.getClob("body").getSubString(1, 3)).isEqualTo("abc");
            }
        }
    }

    private static void assertRefused(ThrowingCallable call) {
        assertThatThrownBy(call)
                .isInstanceOfSatisfying(
                        SQLException.class,
                        failure -> assertThat(failure.getSQLState()).isEqualTo("0A000"))
                .hasMessageContaining("bytea or text");
    }
}
