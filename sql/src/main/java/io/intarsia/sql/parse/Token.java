package io.intarsia.sql.parse;

import io.intarsia.sql.syntax.Keywords;

/**
 * A piece of SQL text.
 *
 * @param text a name folded and unquoted, a string with its escapes resolved, a number in decimal, a parameter's index
 *     counted from 0, or a symbol
 * @param start where it starts in the statement
 * @param end where it ends, exclusive
 */
record Token(Kind kind, String text, int start, int end) {
    /** Whether this is the given keyword, in lower case, or the given symbol. */
    boolean is(String keywordOrSymbol) {
        return (kind == Kind.WORD || kind == Kind.OPERATOR || kind == Kind.PUNCTUATION) && text.equals(keywordOrSymbol);
    }

    /** Whether this is a name, quoted or not, even a reserved one. */
    boolean isLabel() {
        return kind == Kind.WORD || kind == Kind.QUOTED_NAME;
    }

    /** Whether this can name a table or a column. */
    boolean isIdentifier() {
        return kind == Kind.QUOTED_NAME || (kind == Kind.WORD && !Keywords.isReserved(text));
    }

    /** The classes of token. */
    enum Kind {
        WORD,
        QUOTED_NAME,
        STRING,
        /** {@code B'01'} or {@code X'1f'}; the text starts with {@code b} or {@code x}. */
        BIT_STRING,
        NUMBER,
        PARAMETER,
        OPERATOR,
        /** One of {@code ( ) [ ] , ; . : :: := =>}. */
        PUNCTUATION,
        END
    }
}
