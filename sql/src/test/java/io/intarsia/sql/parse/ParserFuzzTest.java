package io.intarsia.sql.parse;

import static org.assertj.core.api.Assertions.assertThat;

import io.intarsia.error.SqlError;
import io.intarsia.sql.syntax.Statement;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Every text gives a tree or an SQLState, in steps that grow with its length alone. {@code -Dintarsia.seed} gives other texts. */
class ParserFuzzTest {
    private static final int MUTATIONS = 30_000;

    /** A step is a look at a character or a token. Brackets cost most, since the parser looks through them for a subquery. */
    private static final int STEPS_PER_CHARACTER = 150;

    /** Unlike tokens, these pieces reach into strings, and so into the body of DO. */
    private static final Pattern PIECE = Pattern.compile("\\w+\\s*|\\S\\s*");

    private static final List<String> ODDITIES = List.of(
            "'",
            "\"",
            "$$",
            "$1",
            "?",
            "??",
            ";",
            "(",
            ")",
            "[",
            "]",
            "/*",
            "--",
            "\n",
            "\\",
            "e'",
            "u&'",
            "u&\"",
            "x'",
            " uescape ",
            "\0",
            "é",
            "😀",
            "\uD800",
            ".",
            "::",
            "-",
            "0x",
            "1e",
            "1_",
            "99999999999999999999",
            "$99999999999",
            "{");

    private long steps;

    @Test
    void damagedStatementsGiveATreeOrAState() throws IOException {
        List<List<String>> seeds = seeds().stream()
                .map(sql ->
                        PIECE.matcher(sql).results().map(piece -> piece.group()).toList())
                .toList();
        Random random = new Random(Long.getLong("intarsia.seed", 1));
        Set<String> outcomes = new HashSet<>();
        for (int i = 0; i < MUTATIONS; i++) {
            List<String> pieces = new ArrayList<>(pick(seeds, random));
            do {
                damage(pieces, pick(seeds, random), random);
            } while (random.nextInt(3) == 0 && pieces.size() < 1000);
            String sql = String.join("", pieces);
            outcomes.add(outcome(sql));
            assertThat(steps).as("steps for %s", sql).isLessThan(STEPS_PER_CHARACTER * (sql.length() + 10L));
        }
        assertThat(outcomes)
                .contains("Query", "CreateTable", "Begin", "SetValue", "Explain", "Do", "42601", "0A000", "22021");
    }

    @Test
    void theSeedsAreValidAndOfEveryKind() throws IOException {
        Set<Class<?>> kinds = seeds().stream()
                .map(sql -> Parser.statement(sql, "bank").getClass())
                .collect(Collectors.toSet());
        assertThat(kinds)
                .containsExactlyInAnyOrderElementsOf(leaves(Statement.class).toList());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
        select 1                  | +-                            | 1
        select 1                  | `, ((((((a))))))`             | ``
        select a                  | .a                            | (1)
        select a                  | ` or b and c`                 | ``
        select 'a'                | ` /* /* */ */`                | ``
        select                    | ` char`                       | 'a'
        select 1                  | ;                             | select
        values (1)                | `, (2)`                       | ``
        create view v as select 1 | ;                             | select
        create table t (a         | `, a`                         | ) as select 1
        create table t (a int     | ` default 1 not null`         | )
        begin                     | ` read only`                  | ``
        do $$ begin               | ` if found then null; end if;` | end $$
        do $$ begin perform 1     | `, 1`                         | ; end $$
        """)
    void stepsGrowWithLengthAlone(String start, String repeated, String end) {
        outcome(start + repeated.repeat(1000) + " " + end);
        long few = steps;
        outcome(start + repeated.repeat(4000) + " " + end);
        assertThat(steps).isBetween(3 * few, 5 * few);
    }

    /** The class of the tree, or the SQLState. */
    private String outcome(String sql) {
        steps = 0;
        try {
            ParserInput input = new CountingInput(new CountingScanner(sql));
            Statement statement = Parser.statement(input, "bank");
            input.expectEnd();
            NormalizedStatement.ofPrepared(sql);
            return statement.getClass().getSimpleName();
        } catch (SqlError error) {
            assertThat(error.code()).as(sql).matches("(0A|22|3F|42|54)...");
            assertThat(error.position()).as(sql).isBetween(0, sql.length() + 1);
            return error.code();
        } catch (RuntimeException fault) {
            throw new AssertionError(sql, fault);
        }
    }

    private static void damage(List<String> pieces, List<String> donor, Random random) {
        int at = random.nextInt(pieces.size() + 1);
        List<String> stretch = pieces.subList(at, Math.min(at + random.nextInt(4), pieces.size()));
        switch (random.nextInt(6)) {
            case 0 -> stretch.clear();
            case 1 -> pieces.subList(at, pieces.size()).clear();
            case 2 -> pieces.add(at, pick(ODDITIES, random));
            case 3 -> pieces.add(at, String.join("", stretch).repeat(1 + random.nextInt(20)));
            default -> {
                int from = random.nextInt(donor.size() + 1);
                stretch.clear();
                stretch.addAll(donor.subList(from, Math.min(from + 1 + random.nextInt(3), donor.size())));
            }
        }
    }

    private static List<String> seeds() throws IOException {
        return Stream.concat(GrammarTest.statements().stream(), GrammarTest.lines("other-statements.sql").stream())
                .toList();
    }

    private static Stream<Class<?>> leaves(Class<?> type) {
        return type.isSealed()
                ? Stream.of(type.getPermittedSubclasses()).flatMap(ParserFuzzTest::leaves)
                : Stream.of(type);
    }

    private static <T> T pick(List<T> choices, Random random) {
        return choices.get(random.nextInt(choices.size()));
    }

    private final class CountingScanner extends TokenScanner {
        CountingScanner(String sql) {
            super(sql);
        }

        @Override
        char at(int i) {
            steps++;
            return super.at(i);
        }
    }

    private final class CountingInput extends ParserInput {
        CountingInput(TokenScanner scanner) {
            super(scanner);
        }

        @Override
        Token peek(int ahead) {
            steps++;
            return super.peek(ahead);
        }

        @Override
        ParserInput over(TokenScanner code) {
            return new CountingInput(new CountingScanner(code.sql));
        }
    }
}
