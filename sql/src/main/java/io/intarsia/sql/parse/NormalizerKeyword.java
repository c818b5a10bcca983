package io.intarsia.sql.parse;

import java.util.Arrays;
import java.util.Locale;
import java.util.stream.IntStream;

/** The keywords by which the normalizer finds its way. */
enum NormalizerKeyword {
    SELECT,
    GROUP,
    ORDER,
    HAVING,
    WINDOW,
    RETURNING,
    FROM,
    UNION,
    INTERSECT,
    EXCEPT,
    JOIN,
    LATERAL,
    USING,
    AS,
    MATERIALIZED,
    WHERE,
    ON,
    SET,
    VALUES,
    LIMIT,
    OFFSET,
    CONFLICT,
    DO,
    DISTINCT,
    AND,
    OR,
    NOT,
    BETWEEN,
    CASE,
    WHEN,
    THEN,
    ELSE,
    IN,
    EXISTS,
    COLLATE,
    /** Any other word. */
    NONE;

    private static final int LETTERS = 26;
    private static final NormalizerKeyword[][] BY_INITIAL = IntStream.range(0, LETTERS)
            .mapToObj(letter -> Arrays.stream(values())
                    .filter(landmark -> landmark.word.charAt(0) == 'a' + letter)
                    .toArray(NormalizerKeyword[]::new))
            .toArray(NormalizerKeyword[][]::new);

    private final String word = name().toLowerCase(Locale.ROOT);

    /** The landmark that the scanner's current word is. */
    static NormalizerKeyword of(TokenScanner scanner, char initial) {
        int letter = (initial | 0x20) - 'a';
        if (letter >= 0 && letter < LETTERS) {
            for (NormalizerKeyword landmark : BY_INITIAL[letter]) {
                if (scanner.isWord(landmark.word)) {
                    return landmark;
                }
            }
        }
        return NONE;
    }

    boolean mayNameAFunction() {
        return this == NONE || this == SET || this == CONFLICT;
    }
}
