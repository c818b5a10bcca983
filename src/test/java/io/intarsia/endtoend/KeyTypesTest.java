package io.intarsia.endtoend;

import java.sql.SQLException;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Rows are found, checked and moved by keys of every type, alone and in a composite key, on both engines. */
class KeyTypesTest {
    private static final String LAYOUT = """
            tables:
              holder:
                fragments: {holder1: {where: side = 1, at: a}, holder2: {where: side = 2, at: b}}
              part:
                follows: {table: holder, columns: [k, n]}
                fragments: {part1: {of: holder1}, part2: {of: holder2}}
            """;

    private static Testbed bed;

    @BeforeAll
    static void open() throws SQLException {
        bed = Testbed.open(Engines.MIXED, 2, LAYOUT);
        bed.run("create type mood as enum ('sad', 'calm', 'glad')");
    }

    @AfterAll
    static void close() throws SQLException {
        bed.close();
    }

    @AfterEach
    void drop() throws SQLException {
        bed.run("drop table if exists part, holder");
    }

    /** The last value equals the first, in another form. */
    @ParameterizedTest(name = "{0}")
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            char(4)      | a                      | b                   | c                   | `a  `
            numeric(5,2) | 1.5                    | 2                   | -3                  | 1.500
            numeric      | 1.5                    | 2                   | -3                  | 1.500
            real         | 0                      | 0.1                 | NaN                 | -0
            bytea        | \\x41                  | \\x                 | \\x00ff             | A
            timestamptz  | 2024-01-01 00:00:00+00 | 1999-12-31 23:59:59 | infinity            | 2024-01-01 02:00:00+02
            uuid         | 0000000a-0000-0000-0000-000000000001 | ffffffff-0000-0000-0000-000000000002 | 80000000-0000-0000-0000-000000000003 | 0000000A000000000000000000000001
            mood         | sad                    | calm                | glad                | sad
            int[]        | {1,2}                  | {}                  | {null}              | { 1, 2 }
            """)
    void keysOfAType(String type, String first, String second, String third, String likeFirst) throws SQLException {
        bed.run(
                "create table holder (k " + type + " unique, n int, side int, primary key (k, n))",
                "create table part (k " + type
                        + ", n int, body json, foreign key (k, n) references holder on update cascade on delete cascade)",
                "insert into holder values ('%s', 1, 1), ('%s', 1, 2), ('%s', 1, 2)".formatted(first, second, third),
                "insert into part select k, n, '[1]' from holder, generate_series(1, 2)");
        bed.sameFailure("23505", "insert into holder values ('%s', 2, 2)".formatted(likeFirst));
        bed.run("update holder set side = 3 - side, n = 5");
        bed.sameFailure("23505", "insert into holder values ('%s', 2, 1)".formatted(likeFirst));
        bed.run("delete from holder where side = 2");
        bed.assertPlacement();
    }
}
