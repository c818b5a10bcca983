package io.intarsia.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.intarsia.error.SqlError;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MistakesTest {
    private static final String START =
            "version: 1\nsites: {east: {url: 'jdbc:h2:mem:e'}, west: {url: 'jdbc:h2:mem:w'}}\n";

    @TempDir
    Path directory;

    /** The text is the file's third line, and a tilde in it starts another. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            tabels: {}                                  | 3:1  | unknown key "tabels"; did you mean "tables"?
            default-site: est                           | 3:15 | there is no site "est"; did you mean "east"?
            transactions: {manager: atomicos}           | 3:25 | did you mean "atomikos"?
            transactions: {commit-timeout: 30}          | 3:32 | in ms, s, min or h
            transactions: {consistent-reads: flase}     | 3:34 | did you mean "false"?
            queries: {memory: 999999999999GB}           | 3:19 | takes a size
            collation: klingon                          | 3:12 | no known language
            name: ../up                                 | 3:7  | also names a directory
            name: ${NOT_SET_ANYWHERE}                   | 3:7  | NOT_SET_ANYWHERE is not set
            name: ${config.dri}                         | 3:7  | did you mean "config.dir"?
            name: “shop”                                | 3:7  | typographic quotes
            SITES: {}                                   | 3:1  | duplicate key "sites"; the first is on line 2
            tables:~\tt: {at: east}                     | 4:1  | a tab
            tables:~\u00a0\u00a0t: {at: east}           | 4:1  | no-break
            name:\u00a0shop~tables: {}                  | 3:6  | no-break
            tables: {t: {at: east}, T: {at: west}}      | 3:25 | duplicate key "t"
            tables: {t: {at: [east, EAST]}}             | 3:25 | listed twice
            tables:~  t:~    at: east, west             | 5:9  | in brackets
            tables: {t: {at: []}}                       | 3:18 | empty list
            tables: {t: {}}                             | 3:10 | needs "at" or "fragments"
            tables: {intarsia_x: {at: east}}            | 3:10 | the driver's own tables
            tables: {t: {at: "east}}                    | 3:18 | never closed
            tables: {t: {at: east, fragments: {}}}      | 3:14 | belongs to each fragment
            tables: {t: {fragments: {f: {where: , at: east}}}}                       | 3:36 | "where" has no value
            tables: {t: {fragments: {f: {at: east}, g: {where: a, at: west}}}}       | 3:26 | overlaps the others
            tables: {t: {fragments: {f: {otherwise: true, where: a, at: east}}}}     | 3:47 | cannot stand beside
            tables: {t: {fragments: {f: {of: g}}}}                                   | 3:30 | needs "follows"
            tables: {t: {at: east}, u: {fragments: {t: {at: west}}}}                 | 3:41 | has the name of a table
            tables: {t: {at: east}, u: {at: east, table: T}}                         | 3:25 | same physical table
            tables: {t: {follows: {table: t, columns: k}, fragments: {f: {of: f}}}}  | 3:10 | follows itself
            tables: {t: {fragments: {f: {otherwise: true, at: east}, g: {otherwise: true, at: west}}}} | 3:58 | same rows as "f"
            tables:~  t: {fragments: {f: {where: a, at: east}, g: {where: b, at: west}}}~  u: {follows: {table: t, columns: k}, fragments: {h: {of: f}}} | 5:3 | "of: g"
            ---~name: other                             | 3:1  | second YAML document
            """)
    void namesThePlaceAndTheCause(String text, String place, String cause) throws IOException {
        assertThat(failure(START + text.replace('~', '\n')))
                .contains("f.yaml:" + place + ": ")
                .contains(cause);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{url: 'jdbc:h2:mem:a', password: ab,hunter2}",
                "{url: 'jdbc:h2:mem:a', password:hunter2}",
                "{url: 'jdbc:h2:mem:a', password hunter2}",
                "{url: 'jdbc:h2:mem:a', password: *hunter2}",
                "{url: 'jdbc:h2:mem:a', password: &hunter2 }",
                "{url: 'jdbc:h2:mem:a', password: !hunter2 }",
                "{url: 'jdbc:h2:mem:a', password: @hunter2}",
                "{url: 'jdbc:h2:mem:a', password: [hunter2]}",
                "{url: 'jdbc:h2:mem:a', password: \"\\uhunter2\"}",
                "{url: 'jdbc:h2:mem:a', password: '${hunter2'}",
                "{url: 'jdbc:h2:mem:a', password: 'hunter2}",
                "{url: 'jdbc:mysql://host/db?password=hunter2'}",
                "jdbc:postgresql://host/db?password=hunter2"
            })
    void neverShowsAPassword(String site) throws IOException {
        assertThat(failure("version: 1\nsites:\n  a: " + site))
                .contains("f.yaml:3:")
                .doesNotContain("hunt");
    }

    @Test
    void refusesALaterVersionBeforeItsKeys() throws IOException {
        assertThat(failure("regions: {}\nversion: 2")).contains(":2:10: ", "reads only");
    }

    @Test
    void refusesALegacyCodePage() throws IOException {
        assertThat(failure((START + "name: café\n").getBytes(Charset.forName("windows-1252"))))
                .contains(":3:10: ", "legacy code page");
    }

    @Test
    void refusesWhatIsPastItsLimits() throws IOException {
        assertThat(failure(new byte[LayoutFile.MAX_BYTES + 1])).contains("larger than 8 MB");
        assertThat(failure(START + "tables: " + "[".repeat(50_000))).contains("more than 16 levels");
        assertThat(failure(START + "tables: [&a x" + ", *a".repeat(10_001) + "]"))
                .contains("more than 10000 aliases");
        assertThat(failure(START + "tables: &loop {<<: *loop}")).contains("merges nested");
    }

    @Test
    void refusesAliasesThatMultiply() throws IOException {
        String merges = "&m0 {}";
        for (int level = 1; level <= 5; level++) {
            merges = "&m%d {<<: [%s%s]}".formatted(level, merges, (", *m" + (level - 1)).repeat(30));
        }
        assertThat(failure(START + "tables: " + merges)).contains("more than 1000000 values");
    }

    @Test
    void namesAFileThatCannotBeRead() throws IOException {
        assertThat(failure("# nothing\n")).contains("the file is empty");
        assertThatThrownBy(() -> LayoutFile.read(directory + "/absent.yaml", Map.of()))
                .hasMessageContaining("absent.yaml: there is no such file");
        assertThatThrownBy(() -> LayoutFile.read(directory.toString(), Map.of()))
                .hasMessageContaining("is a directory");
        assertThatThrownBy(() -> LayoutFile.read("classpath:absent.yaml", Map.of()))
                .hasMessageContaining("no such resource");
    }

    private String failure(String text) throws IOException {
        return failure(text.getBytes(StandardCharsets.UTF_8));
    }

    private String failure(byte[] bytes) throws IOException {
        Path file = Files.write(directory.resolve("f.yaml"), bytes);
        SqlError error = org.junit.jupiter.api.Assertions.assertThrows(
                SqlError.class, () -> LayoutFile.read(file.toString(), Map.of()));
        assertThat(error.code()).isEqualTo("F0000");
        assertThat(error).hasNoCause();
        return error.getMessage();
    }
}
