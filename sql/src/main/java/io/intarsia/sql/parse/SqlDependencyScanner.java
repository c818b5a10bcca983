package io.intarsia.sql.parse;

import io.intarsia.error.SqlError;
import io.intarsia.sql.dependency.Dependencies;
import io.intarsia.sql.dependency.RelationName;
import io.intarsia.sql.dependency.RelationOperation;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Finds the dependencies of source in SQL or PL/pgSQL. PostgreSQL resolves the names in a routine's body only when it
 * runs, so its catalog has no record of them. Every name that stands where the grammar allows a relation counts as one,
 * and every name before a parenthesis as a routine; the caller looks them up and follows them further.
 */
public final class SqlDependencyScanner {
    public static final String DYNAMIC_SQL = "runs dynamic SQL";

    /** The functions of PostgreSQL and its own extensions that run a query, or read a table, given as an argument. */
    public static final Set<String> DYNAMIC_FUNCTIONS = Set.of(
            "query_to_xml",
            "query_to_xml_and_xmlschema",
            "table_to_xml",
            "table_to_xml_and_xmlschema",
            "schema_to_xml",
            "schema_to_xml_and_xmlschema",
            "database_to_xml",
            "database_to_xml_and_xmlschema",
            "ts_stat",
            "ts_rewrite",
            "crosstab",
            "crosstab2",
            "crosstab3",
            "crosstab4",
            "connectby",
            "xpath_table",
            "check_primary_key",
            "check_foreign_key",
            "autoinc",
            "dblink",
            "dblink_exec",
            "dblink_open",
            "dblink_send_query");

    private static final List<RelationOperation> READ = List.of(RelationOperation.SELECT);
    private static final Set<String> BEFORE_STATEMENT = Set.of(";", "begin", "then", "else", "loop");
    private static final Set<String> AFTER_FROM_LIST = Set.of(
            "select", "where", "group", "having", "window", "order", "limit", "offset", "for", "returning", "into");
    private static final Set<String> TAKING_FROM = Set.of("extract", "substring", "trim", "overlay");
    private static final Set<String> ON_SEQUENCES = Set.of("nextval", "currval", "setval");
    private static final Set<String> HARMLESS_LEVELS = Set.of("debug", "log", "info", "notice", "warning");

    /** What is known within one pair of brackets. */
    private static final class Level {
        boolean inFromList;
        boolean fromIsArgument;
        boolean awaitsUsing;
    }

    private final List<Token> tokens;
    private final Dependencies.Builder found;
    private final Deque<Level> outer = new ArrayDeque<>();
    private Level level = new Level();

    /** What the statement does to the next name, if a relation may stand there. */
    private List<RelationOperation> expected = List.of();

    /** The same for every name up to the end of a statement such as TRUNCATE. */
    private List<RelationOperation> throughout = List.of();

    private RelationName inserted = new RelationName("", "");

    private SqlDependencyScanner(List<Token> tokens, Dependencies.Builder found) {
        this.tokens = tokens;
        this.found = found;
    }

    /** The dependencies of a function that PostgreSQL itself has. */
    public static Dependencies ofBuiltIn(String function) {
        return DYNAMIC_FUNCTIONS.contains(function)
                ? new Dependencies.Builder().unknown(DYNAMIC_SQL).build()
                : Dependencies.NONE;
    }

    public static void scan(String source, Dependencies.Builder found) {
        List<Token> tokens;
        try {
            tokens = Lexer.tokens(source);
        } catch (SqlError unreadable) {
            found.unknown("has source that the driver cannot read");
            return;
        }
        SqlDependencyScanner scanner = new SqlDependencyScanner(tokens, found);
        for (int index = 0; index < tokens.size() - 1; index++) {
            scanner.take(index);
        }
    }

    /** The keyword or symbol at a position. Any other token, and a word after a dot, is the empty text. */
    static String word(List<Token> tokens, int index) {
        if (index < 0) {
            return ";";
        }
        Token token = tokens.get(Math.min(index, tokens.size() - 1));
        boolean field = token.isLabel() && index > 0 && tokens.get(index - 1).is(".");
        return token.kind() == Token.Kind.END ? ";" : token.is(token.text()) && !field ? token.text() : "";
    }

    static boolean startsStatement(List<Token> tokens, int index) {
        return BEFORE_STATEMENT.contains(word(tokens, index - 1));
    }

    private String word(int index) {
        return word(tokens, index);
    }

    private void take(int index) {
        Token token = tokens.get(index);
        if (token.kind() == Token.Kind.OPERATOR
                || (token.isLabel() && word(index - 1).equals("::"))) {
            found.routine(token.text());
        } else if (token.isLabel() && word(index + 1).equals("(")) {
            call(index);
        }
        if (word(index).equals("only") || word(index).equals("lateral")) {
            return;
        }
        if (token.isIdentifier() && !word(index - 1).equals(".") && !(expected.isEmpty() && throughout.isEmpty())) {
            relation(index);
        }
        if (startsStatement(tokens, index)) {
            statement(index);
        }
        expected = next(index);
    }

    private void call(int index) {
        String name = tokens.get(index).text();
        found.routine(name);
        if (DYNAMIC_FUNCTIONS.contains(name)) {
            found.unknown(DYNAMIC_SQL);
        } else if (ON_SEQUENCES.contains(name)) {
            Token argument = tokens.get(index + 2);
            if (argument.kind() == Token.Kind.STRING && Set.of(")", ",", "::").contains(word(index + 3))) {
                found.access(name(SqlText.nameParts(argument.text())), List.of(RelationOperation.UPDATE));
            } else {
                found.unknown("draws from a sequence whose name it computes");
            }
        }
    }

    private void relation(int index) {
        List<String> parts = new ArrayList<>(List.of(tokens.get(index).text()));
        for (int dot = index + 1; word(dot).equals(".") && tokens.get(dot + 1).isLabel(); dot += 2) {
            parts.add(tokens.get(dot + 1).text());
        }
        RelationName named = name(parts);
        if (expected.equals(List.of(RelationOperation.UPDATE))) {
            found.update(named, assigned(index));
        } else {
            found.access(named, expected);
        }
        found.access(named, throughout);
        if (expected.contains(RelationOperation.INSERT)) {
            inserted = named;
        }
    }

    /** The names that may be targets in the SET clause that follows a position. */
    private Set<String> assigned(int start) {
        Set<String> names = new HashSet<>();
        boolean amongTargets = false;
        int depth = 0;
        for (int index = start; depth >= 0 && !word(index).equals(";"); index++) {
            String word = word(index);
            depth += word.equals("(") ? 1 : word.equals(")") ? -1 : 0;
            if (depth == 0 && word.equals("where")) {
                break;
            } else if (amongTargets && tokens.get(index).isLabel()) {
                names.add(tokens.get(index).text());
            } else if (depth == 0 && (word.equals("set") || word.equals(",") || word.equals("="))) {
                amongTargets = !word.equals("=");
            }
        }
        return names;
    }

    private static RelationName name(List<String> parts) {
        return new RelationName(parts.size() > 1 ? parts.get(parts.size() - 2) : "", parts.get(parts.size() - 1));
    }

    private void statement(int index) {
        switch (word(index)) {
            case "truncate" -> throughout = List.of(RelationOperation.TRUNCATE);
            case "alter", "drop", "copy", "refresh" -> throughout = RelationOperation.ON_ROWS;
            case "lock" -> throughout = READ;
            case "do" -> found.unknown(DYNAMIC_SQL);
            case "assert" -> found.raises();
            case "raise" -> {
                if (!HARMLESS_LEVELS.contains(word(index + 1))) {
                    found.raises();
                }
            }
            default -> {}
        }
    }

    /** Takes in a keyword or symbol, and gives what the statement would do to a relation right after it. */
    private List<RelationOperation> next(int index) {
        String word = word(index);
        String previous = word(index - 1);
        if (AFTER_FROM_LIST.contains(word)) {
            level.inFromList = false;
        }
        switch (word) {
            case ";" -> {
                outer.clear();
                level = new Level();
                throughout = List.of();
            }
            case "(", "[" -> {
                outer.push(level);
                level = new Level();
                level.inFromList = !expected.isEmpty();
                level.fromIsArgument = TAKING_FROM.contains(previous);
                return expected;
            }
            case ")", "]" -> level = outer.isEmpty() ? level : outer.pop();
            case "," -> {
                return level.inFromList ? READ : List.of();
            }
            case "from" -> {
                boolean compares =
                        previous.equals("distinct") && Set.of("is", "not").contains(word(index - 2));
                if (!level.fromIsArgument && !compares) {
                    level.inFromList = true;
                    level.awaitsUsing = previous.equals("delete");
                    return level.awaitsUsing ? List.of(RelationOperation.DELETE) : READ;
                }
            }
            case "using" -> {
                if (level.awaitsUsing) {
                    level.awaitsUsing = false;
                    return READ;
                }
            }
            case "join", "table" -> {
                return READ;
            }
            case "into" -> {
                level.awaitsUsing = previous.equals("merge");
                return level.awaitsUsing
                        ? RelationOperation.ON_ROWS
                        : previous.equals("insert") ? List.of(RelationOperation.INSERT) : List.of();
            }
            case "update" -> {
                if (previous.equals("do")) {
                    found.update(inserted, assigned(index));
                } else if (!previous.equals("for") && !previous.equals("key")) {
                    return List.of(RelationOperation.UPDATE);
                }
            }
            case "execute" -> execute(index);
            default -> {}
        }
        return List.of();
    }

    private void execute(int index) {
        Token command = tokens.get(index + 1);
        if (command.kind() == Token.Kind.STRING
                && Set.of(";", "into", "using", "loop").contains(word(index + 2))) {
            scan(command.text(), found);
        } else {
            found.unknown(DYNAMIC_SQL);
        }
    }
}
