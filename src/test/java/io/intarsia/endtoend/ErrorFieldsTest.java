package io.intarsia.endtoend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Arrays;
import java.util.List;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.postgresql.util.PSQLException;
import org.postgresql.util.ServerErrorMessage;

/** An error has the words and fields that one PostgreSQL gives, whichever engine or the driver itself has raised it. */
class ErrorFieldsTest {
    private static final String LAYOUT = """
            tables:
              owner:
                fragments: {owner1: {where: id < 10, at: a}, owner2: {otherwise: true, at: b}}
              pet:
                follows: {table: owner, columns: [owner]}
                fragments: {pet1: {of: owner1}, pet2: {of: owner2}}
            """;

    private static final String SCHEMA = """
            create table owner (id int primary key, name varchar(9) unique, "Age" int not null default 1 check ("Age" > 0))
            create table pet (id int primary key, owner int references owner)
            create table kind (name text, since date, wild boolean, size bigint, primary key (name, since, wild, size))
            create table tag (id bigint primary key, "Code" text)
            create unique index by_code on tag ("Code")
            create table label (id int primary key, tag bigint constraint of_tag references tag)
            insert into owner (id, name) values (1, 'ann'), (2, 'bob'), (11, 'ü''"\\)')
            insert into pet values (1, 1), (11, 11)
            insert into kind values ('a, b', '2020-01-31', true, 7)
            insert into tag values (5, 'table "x"'), (6, null)
            insert into label values (1, 5)""";

    private static final String FAULTS = """
            insert into owner (id) values (1)
            insert into owner (id) values (11)
            insert into owner (id, name) values (3, 'ann')
            insert into owner (id, name) values (12, 'ann')
            insert into owner (id, name) values (12, 'ü''"\\)')
            update owner set name = 'ann' where id = 2
            insert into owner values (3, 'x', null)
            update owner set "Age" = null where id = 11
            insert into owner values (3, 'x', 0)
            update owner set "Age" = "Age" - 1 where id = 11
            insert into pet values (2, 3)
            delete from owner where id = 1
            delete from owner where id = 11
            insert into kind values ('a, b', '2020-01-31', true, 7)
            insert into tag values (5, null)
            update tag set "Code" = 'table "x"' where id = 6
            insert into label values (2, 7)
            delete from tag where id = 5
            update owner set name = name || '1234567' where id = 1
            select 1 / ("Age" - 1) from owner where id = 11
            alter table owner add unique ("Age")
            alter table owner add constraint old check ("Age" > 5)
            alter table tag alter "Code" set not null
            do $$ begin update owner set name = 'ann' where id = 2; end $$""";

    @ParameterizedTest
    @EnumSource(names = {"POSTGRES", "H2"})
    void aViolationNamesTheLogicalTableAndConstraint(Engines engines) throws SQLException {
        try (Testbed bed = Testbed.open(engines, 2, LAYOUT)) {
            bed.run(SCHEMA.lines().toArray(String[]::new));
            SoftAssertions softly = new SoftAssertions();
            for (String sql : FAULTS.lines().toList()) {
                softly.assertThat(fields(bed.connection(), sql)).as(sql).isEqualTo(fields(bed.reference(), sql));
            }
            softly.assertAll();
        }
    }

    @Test
    void aConstraintThatASiteDefersIsNamedAtTheCommit() throws SQLException {
        try (Testbed bed = Testbed.open(Engines.POSTGRES, 2, "tables: {seat: {fragments: {seats: {at: b}}}}")) {
            String definition = " (id int primary key, n int unique deferrable initially deferred)";
            bed.at("b", "create table seats" + definition).orFail();
            bed.connection().setAutoCommit(false);
            bed.answer("insert into seat values (1, 1), (2, 1)").orFail();
            ServerErrorMessage error = catchThrowableOfType(PSQLException.class, bed.connection()::commit)
                    .getServerErrorMessage();
            assertThat(List.of(error.getTable(), error.getConstraint())).containsExactly("seat", "seat_n_key");
        }
    }

    @Test
    void aSyntaxErrorHasItsPositionInTheWholeText() throws SQLException {
        try (Testbed bed = Testbed.open(Engines.H2, 1, "")) {
            for (String sql : List.of("select 'abcdef', 12345 from from", "drop table table")) {
                assertThat(error(bed.connection(), sql).getPosition())
                        .as(sql)
                        .isEqualTo(error(bed.reference(), sql).getPosition());
            }
            assertThat(error(bed.connection(), "  select 1; select 2 +* from where;")
                            .getPosition())
                    .isEqualTo(25);
        }
    }

    @Test
    void anyOtherErrorOfASiteSaysWhich() throws SQLException {
        try (Testbed bed = Testbed.open(Engines.POSTGRES, 2, LAYOUT)) {
            bed.run("create table owner (id int primary key)", "insert into owner values (11)");
            assertThat(error(bed.connection(), "select 1 / (id - 11) from owner")
                            .getWhere())
                    .isEqualTo("at site b");
        }
    }

    /** Only a PostgreSQL site tells the failing row. */
    private static List<String> fields(Connection connection, String sql) {
        ServerErrorMessage error = error(connection, sql);
        String detail = String.valueOf(error.getDetail()).replaceFirst("^Failing row.*", "null");
        return Arrays.asList(
                error.getSQLState(),
                error.getMessage(),
                detail,
                error.getSchema(),
                error.getTable(),
                error.getColumn(),
                error.getConstraint());
    }

    private static ServerErrorMessage error(Connection connection, String sql) {
        return catchThrowableOfType(PSQLException.class, () -> {
                    try (Statement statement = connection.createStatement()) {
                        statement.execute(sql);
                    }
                })
                .getServerErrorMessage();
    }
}
