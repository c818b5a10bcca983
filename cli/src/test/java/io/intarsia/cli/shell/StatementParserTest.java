package io.intarsia.cli.shell;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StatementParserTest {
    @ParameterizedTest
    @ValueSource(strings = {"", "select 1;", "select 1; -- done", "select ';';", "\\d t"})
    void acceptsEndedInput(String input) {
        assertThat(ShellLineParser.isComplete(input)).isTrue();
    }

    @ParameterizedTest
    @ValueSource(strings = {"select 1", "select 'a;", "select 1 -- ;", "select $$;", "select 1; select", "/* ;"})
    void waitsForMore(String input) {
        assertThat(ShellLineParser.isComplete(input)).isFalse();
    }
}
