package io.intarsia.endtoend.jdbc;

import static org.junit.jupiter.api.Assumptions.assumeFalse;

import io.intarsia.endtoend.Answer;
import io.intarsia.endtoend.Engines;
import io.intarsia.endtoend.Testbed;
import io.intarsia.xa.connection.ProductVersion;
import java.sql.SQLException;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.TestInstance;

/** Gives each test a {@link Parity} over one federation per class, whose table {@code item} starts with three rows. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class ParityTestBase {
    Testbed bed;
    Parity parity;

    @BeforeAll
    void open() throws SQLException {
        bed = Testbed.open(Engines.MIXED, Parity.LAYOUT);
        bed.run("create table item (name varchar(20) not null, id serial primary key, price numeric(8,2) default 1.5)");
    }

    @AfterAll
    void close() throws SQLException {
        bed.close();
    }

    @BeforeEach
    void fill() throws SQLException {
        bed.answer("delete from item").orFail();
        Answer.of(bed.reference(), "delete from item").orFail();
        bed.run("insert into item values ('nut', 8, 0.10), ('bolt', 9, null), ('gear', 30, 12)");
        parity = new Parity(bed);
    }

    @AfterEach
    void verify() throws SQLException {
        parity.verify();
    }

    /** For calls whose answers pgjdbc has changed since the oldest version that the driver runs with. */
    void assumeCurrentPgjdbc() throws SQLException {
        String version = bed.reference().getMetaData().getDriverVersion();
        assumeFalse(ProductVersion.of(version).isOlderThan(ProductVersion.of("42.7.15")));
    }
}
