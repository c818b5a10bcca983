package io.intarsia.sql.parse;

import java.util.List;

/** What a statement is, by its first word. That is all a session needs to know before it looks in the plan cache. */
public enum StatementKind {
    /** A query, or anything that starts with WITH. */
    QUERY("select with values table"),
    WRITE("insert update delete merge"),
    EXPLAIN("explain"),
    TRANSACTION("begin start commit end rollback abort savepoint release"),
    SETTING("set reset show discard"),
    DEFINITION("create alter drop truncate comment"),
    ANALYZE("analyze analyse"),
    /** An anonymous block of PL/pgSQL. */
    BLOCK("do"),
    /** One of PostgreSQL's other statements. */
    OTHER(
            "call checkpoint close cluster copy deallocate declare execute fetch grant import listen load lock move notify"
                    + " prepare reassign refresh reindex revoke security unlisten vacuum"),
    /** Nothing but blanks, comments and semicolons. */
    EMPTY(""),
    /** No statement starts like this; the parser says where it goes wrong. */
    INVALID("");

    private static final List<StatementKind> ALL = List.of(values());

    @SuppressWarnings("ImmutableEnumChecker") // The list is unmodifiable.
    private final List<String> firstWords;

    StatementKind(String firstWords) {
        this.firstWords = List.of(firstWords.split(" "));
    }

    public static StatementKind of(String sql) {
        TokenScanner scanner = new TokenScanner(sql);
        Token.Kind first = scanner.next();
        while (scanner.isSymbol(';')) {
            first = scanner.next();
        }
        if (first != Token.Kind.WORD) {
            return first == Token.Kind.END ? EMPTY : scanner.isSymbol('(') ? QUERY : INVALID;
        }
        for (StatementKind kind : ALL) {
            for (String word : kind.firstWords) {
                if (scanner.isWord(word)) {
                    return kind;
                }
            }
        }
        return INVALID;
    }

    /** That of a statement which starts with this token. */
    static StatementKind of(Token first) {
        return first.kind() == Token.Kind.END || first.is(first.text()) ? of(first.text()) : INVALID;
    }
}
