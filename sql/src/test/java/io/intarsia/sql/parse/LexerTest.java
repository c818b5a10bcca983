package io.intarsia.sql.parse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.intarsia.error.SqlError;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LexerTest {
    @Test
    void foldsOnlyUnquotedAsciiLettersAndCutsLongNames() {
        assertThat(texts("Abc \"A\"\"b\" ÉCOLE a$1 U&\"\\0041\"")).containsExactly("abc", "A\"b", "École", "a$1", "A");
        assertThat(texts("é".repeat(40))).containsExactly("é".repeat(31));
    }

    @Test
    void resolvesEveryKindOfString() {
        assertThat(texts("'a''\\' E'\\'\\n\\303\\251\\x41\\u00e9' $$'$$ $a$ $$ $a$ U&'!+01F600!!' uescape '!'"))
                .containsExactly("a'\\", "'\néAé", "'", " $$ ", "😀!");
        assertThat(texts("'a' -- it goes on\n 'b' 'c'")).containsExactly("ab", "c");
    }

    @Test
    void writesNumbersInDecimal() {
        assertThat(texts("0x1F 0b11 0o17 1_000 .5 1.e-3")).containsExactly("31", "3", "15", "1000", ".5", "1.e-3");
    }

    @Test
    void endsOperatorsWherePostgresDoes() {
        assertThat(texts("a<=-1 @-2 != ->> +/* a /* b */ c */- ??| =? ::--x"))
                .containsExactly("a", "<=", "-", "1", "@-", "2", "<>", "->>", "+", "-", "?|", "=", "0", "::");
    }

    @ParameterizedTest
    @CsvSource(quoteCharacter = '`', textBlock = """
            'a, 42601
            "a, 42601
            "", 42601
            $a$ b, 42601
            /* a, 42601
            12abc, 42601
            E'\\ud800', 42601
            E'\\u12', 22025
            E'\\377', 22021
            $0, 42P02
            """)
    void rejectsMalformedTokens(String sql, String state) {
        assertThat(assertThrows(SqlError.class, () -> Lexer.tokens(sql)).code()).isEqualTo(state);
    }

    @Test
    void givesTheTextUpToATopLevelKeyword() {
        TokenCursor tokens = new TokenCursor("null::int + f(1, 2) + CASE WHEN not a THEN t.not END not null, b");

        assertThat(tokens.textUntil("not", "null")).isEqualTo("null::int + f(1, 2) + CASE WHEN not a THEN t.not END");
        assertThat(tokens.accept("not", "null", ",")).isTrue();
        assertThat(tokens.textUntil()).isEqualTo("b");
    }

    private static List<String> texts(String sql) {
        return Lexer.tokens(sql).stream()
                .filter(token -> token.kind() != Token.Kind.END)
                .map(Token::text)
                .toList();
    }
}
