package io.intarsia.rewriter.definition;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.intarsia.error.SqlError;
import io.intarsia.rewriter.syntax.TypeName;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SchemaStatementsTest {
    @Test
    void aDefaultEndsWhereTheNextConstraintBegins() {
        SchemaStatement statement = parse(
                "CREATE TABLE bank.public.\"T\" (a int DEFAULT 1 + coalesce(null, 2) NOT NULL, b text default null)");
        assertThat(statement)
                .isEqualTo(new SchemaStatement.CreateTable(
                        "T",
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
                        "t", false, List.of("a", "b"), "with w as (select 1, 2) table w", false));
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

    @Test
    void renamesAColumnButNotItsNamesakes() {
        assertThat(StoredSql.expression(
                                "date(date) > date '2020-01-01'::date and extract(date from \"date\") <> 'date'")
                        .withColumnRenamed("date", "Day"))
                .isEqualTo("date(\"Day\") > date '2020-01-01'::date and extract(date from \"Day\") <> 'date'");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            value is json value with unique keys   | n is json value with unique keys
            f(variadic value) operator(ext.=) 'x'  | f(variadic n) operator(ext.=) 'x'
            g(value => value) value (value = 1)    | g(value => n) value (value = 1)
            json_exists(value, '$.a' true on error) | json_exists(n, '$.a' true on error)
            xmlelement(name a) is null and value   | xmlelement(name a) is null and n
            """)
    void renamesAColumnInWhatOnlyASiteComputes(String before, String after) {
        assertThat(StoredSql.expression(before).withColumnRenamed("value", "n")).isEqualTo(after);
    }

    @Test
    void doesNotGuessAtWhatItCannotRead() {
        StoredSql unread = StoredSql.expression("xmlelement(name value) is not null");
        assertThatThrownBy(() -> unread.withColumnRenamed("value", "n"))
                .isInstanceOfSatisfying(
                        SqlError.class, error -> assertThat(error.code()).isEqualTo("0A000"));
    }

    @Test
    void madeUpNamesFitPostgresAndStayApart() {
        String table = "é".repeat(30);
        String first = ObjectNames.choose(table, List.of("c".repeat(40)), "key", name -> false);
        assertThat(first).isEqualTo("é".repeat(14) + "_" + "c".repeat(29) + "_key");
        assertThat(ObjectNames.choose(table, List.of("c".repeat(40)), "key", first::equals))
                .endsWith("_key1");
        assertThat(ObjectNames.physical("n".repeat(63), "t", "t1"))
                .hasSize(63)
                .isNotEqualTo(ObjectNames.physical("n".repeat(63), "t", "t2"));
    }

    private static SchemaStatement parse(String sql) {
        return SchemaStatements.parse(sql, "bank");
    }
}
