package io.intarsia.rewriter.definition;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.intarsia.error.SqlError;
import io.intarsia.sql.syntax.SchemaTableName;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StoredSqlTest {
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
        String first =
                ObjectNames.choose(SchemaTableName.inPublic(table), List.of("c".repeat(40)), "key", name -> false);
        assertThat(first).isEqualTo("é".repeat(14) + "_" + "c".repeat(29) + "_key");
        assertThat(ObjectNames.choose(SchemaTableName.inPublic(table), List.of("c".repeat(40)), "key", first::equals))
                .endsWith("_key1");
        assertThat(ObjectNames.physical("n".repeat(63), "t", "t1"))
                .hasSize(63)
                .isNotEqualTo(ObjectNames.physical("n".repeat(63), "t", "t2"));
    }
}
