package io.intarsia.sql.parse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.intarsia.error.SqlError;
import io.intarsia.sql.syntax.Alteration;
import io.intarsia.sql.syntax.SchemaStatement;
import io.intarsia.sql.syntax.SchemaTableName;
import io.intarsia.sql.syntax.Statement;
import io.intarsia.sql.syntax.TypeName;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DdlParserTest {
    @Test
    void aDefaultEndsWhereTheNextConstraintBegins() {
        Statement statement = parse(
                "CREATE TABLE bank.public.\"T\" (a int DEFAULT 1 + coalesce(null, 2) NOT NULL, b text default null)");
        assertThat(statement)
                .isEqualTo(new SchemaStatement.CreateTable(
                        SchemaTableName.inPublic("T"),
                        false,
                        List.of(
                                new Alteration.AddColumn(
                                        "a",
                                        TypeName.of("int4"),
                                        false,
                                        List.of(
                                                new Alteration.SetDefault("a", Optional.of("1 + coalesce(null, 2)")),
                                                new Alteration.SetNullable("a", false))),
                                new Alteration.AddColumn(
                                        "b",
                                        TypeName.of("text"),
                                        false,
                                        List.of(new Alteration.SetDefault("b", Optional.of("null")))))));
    }

    @Test
    void tellsNamesForAQueryFromColumnDefinitions() {
        assertThat(parse("create table t (a, b) as with w as (select 1, 2) table w with no data;"))
                .isEqualTo(new SchemaStatement.CreateTableAs(
                        SchemaTableName.inPublic("t"),
                        false,
                        List.of("a", "b"),
                        "with w as (select 1, 2) table w",
                        false));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            create table t (a int) partition by range (a)                     | 0A000 | PARTITION
            create table t (a int references p deferrable initially deferred) | 0A000 | DEFERRED
            create table t (a int, exclude using gist (a with =))             | 0A000 | EXCLUDE
            create table t (a text collate "de-x-icu")                        | 0A000 | COLLATE
            create unique index on t (a) nulls not distinct                   | 0A000 | NULLS NOT DISTINCT
            create materialized view v as select 1                            | 0A000 | MATERIALIZED
            create view v as select 1 with check option                       | 0A000 | CHECK OPTION
            alter table t enable row level security                           | 0A000 | ENABLE
            drop trigger g on t                                               | 0A000 | TRIGGER
            drop table other.public.t                                         | 0A000 | another database
            create table t (a int,)                                           | 42601 | )
            create sequence s start 1 start 2                                 | 42601 | start
            create tabel t (a int)                                            | 42601 | tabel
            """)
    void refusesByName(String sql, String state, String named) {
        assertThatThrownBy(() -> parse(sql))
                .isInstanceOfSatisfying(
                        SqlError.class, error -> assertThat(error.code()).isEqualTo(state))
                .hasMessageContaining(named);
    }

    private static Statement parse(String sql) {
        return Parser.statement(sql, "bank");
    }
}
