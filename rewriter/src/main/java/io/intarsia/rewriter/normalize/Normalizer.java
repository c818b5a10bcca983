package io.intarsia.rewriter.normalize;

import io.intarsia.rewriter.syntax.Scanner;
import io.intarsia.rewriter.syntax.Token;
import io.intarsia.rewriter.type.Argument;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Lifts the literals out of WHERE, ON, SET, VALUES, LIMIT and OFFSET in one pass over the text.
 *
 * <p>A literal that stays costs only a plan, so every doubtful one stays: those in select lists, GROUP BY, HAVING and ORDER
 * BY, which are matched with each other by their text; those in a call, a type's modifiers or square brackets; typed and
 * cast ones; patterns of LIKE; and the predicate by which ON CONFLICT names an index.
 */
final class Normalizer {
    /** From this length on, a list of literals after IN becomes one array. */
    static final int LONG_LIST = 32;

    private final String sql;
    private final int parameters;
    private final Scanner scanner;
    private final StringBuilder text = new StringBuilder(0);
    private final List<Argument> literals = new ArrayList<>();
    private int copied;

    private Region region = Region.TABLES;
    private int depth;
    /** One bit for each open parenthesis: whether literals were lifted outside it. */
    private long liftingOutside;
    /** How many brackets are open, counted from the outermost in which nothing is lifted. */
    private int closedDepth;

    private Landmark previousWord = Landmark.NONE;
    private boolean afterName;
    private boolean labelNext;
    private boolean operandNext;
    /** Where the previous token starts if it is the sign of what follows, else -1. */
    private int sign = -1;

    /** The previous token, if it is a literal that is lifted unless the next token forbids it. */
    private @Nullable Argument pending;

    private int pendingStart;
    private int pendingEnd;

    /** Where the list after IN starts in the new text while it has held only literals, else -1. */
    private int listStart = -1;

    private int listFirst;

    private enum Region {
        TABLES,
        LIFTING,
        OUTPUT,
        CONFLICT_TARGET
    }

    Normalizer(String sql, int parameters) {
        this.sql = sql;
        this.parameters = parameters;
        this.scanner = new Scanner(sql);
    }

    Normalized normalize() {
        StatementKind statement = StatementKind.of(sql);
        boolean lifts = (statement == StatementKind.QUERY || statement == StatementKind.WRITE) && sql.indexOf('\0') < 0;
        return lifts && scan() && !literals.isEmpty()
                ? new Normalized(text.append(sql, copied, sql.length()).toString(), literals)
                : new Normalized(sql, List.of());
    }

    /** False if the text has a {@code $n} of its own, which could be taken for one of ours. */
    private boolean scan() {
        for (Token.Kind kind = scanner.next(); kind != Token.Kind.END; kind = scanner.next()) {
            char first = sql.charAt(scanner.start());
            if (kind == Token.Kind.PARAMETER && first == '$') {
                return false;
            }
            if (closedDepth > 0) {
                closedDepth += first == '(' || first == '[' ? 1 : first == ')' || first == ']' ? -1 : 0;
            } else {
                step(kind, first);
            }
        }
        lift(false);
        return true;
    }

    private void step(Token.Kind kind, char first) {
        Landmark word = kind == Token.Kind.WORD && !labelNext ? Landmark.of(scanner, first) : Landmark.NONE;
        boolean endsItem = pending != null && (first == ',' || first == ')');
        if (pending != null
                && (endsItem
                        || first == ';'
                        || kind == Token.Kind.OPERATOR
                        || (kind == Token.Kind.WORD && word != Landmark.COLLATE))) {
            lift(kind == Token.Kind.WORD);
        }
        pending = operandNext && region == Region.LIFTING ? literal(kind) : null;
        boolean isSign = operandNext && scanner.isSymbol('-');
        if (pending == null && !(isSign && sign < 0) && !endsItem) {
            listStart = -1;
        }
        sign = isSign ? scanner.start() : -1;
        if (kind == Token.Kind.PUNCTUATION) {
            bracket(first);
        } else if (word != Landmark.NONE) {
            region = regionAfter(word);
        }
        operandNext = kind == Token.Kind.OPERATOR
                || (first == '(' && closedDepth == 0)
                || first == ','
                || introducesOperand(word);
        afterName = kind == Token.Kind.QUOTED_NAME
                || (kind == Token.Kind.WORD
                        && (word == Landmark.NONE || word == Landmark.SET || word == Landmark.CONFLICT));
        labelNext = (word == Landmark.AS && region == Region.OUTPUT) || scanner.isSymbol('.');
        previousWord = word;
    }

    private @Nullable Argument literal(Token.Kind kind) {
        boolean negative = kind == Token.Kind.NUMBER && sign >= 0;
        pendingStart = negative ? sign : scanner.start();
        pendingEnd = scanner.end();
        if (kind == Token.Kind.NUMBER) {
            return Literals.number(sql, scanner.start(), pendingEnd, negative);
        }
        return kind == Token.Kind.STRING && sign < 0 ? Literals.string(sql, pendingStart, pendingEnd) : null;
    }

    private void lift(boolean wordFollows) {
        if (pending == null) {
            return;
        }
        text.ensureCapacity(sql.length() + 8);
        text.append(sql, copied, pendingStart);
        copied = pendingEnd;
        placeholder(pending);
        if (wordFollows && scanner.start() == pendingEnd) {
            text.append(' ');
        }
    }

    private void placeholder(Argument literal) {
        char before = text.charAt(text.length() - 1);
        literals.add(literal);
        text.append(Character.isLetter(before) ? " $" : "$").append(parameters + literals.size());
    }

    private Region regionAfter(Landmark word) {
        if (region == Region.CONFLICT_TARGET) {
            return word == Landmark.DO ? Region.TABLES : region;
        }
        return switch (word) {
            case SELECT, GROUP, ORDER, HAVING, WINDOW, RETURNING -> Region.OUTPUT;
            case FROM -> previousWord == Landmark.DISTINCT ? region : Region.TABLES;
            case UNION, INTERSECT, EXCEPT -> Region.TABLES;
            case WHERE, LIMIT, OFFSET -> Region.LIFTING;
            case ON, SET, VALUES -> region == Region.OUTPUT ? region : Region.LIFTING;
            case CONFLICT -> previousWord == Landmark.ON ? Region.CONFLICT_TARGET : region;
            default -> region;
        };
    }

    private boolean introducesOperand(Landmark word) {
        return switch (word) {
            case WHERE, ON, LIMIT, OFFSET, AND, OR, NOT, CASE, WHEN, THEN, ELSE -> true;
            case BETWEEN -> !operandNext; // Else it may be a column's name.
            default -> false;
        };
    }

    private void bracket(char symbol) {
        boolean open = (region == Region.TABLES || region == Region.LIFTING) && !afterName && depth < Long.SIZE;
        if (symbol == '[' || (symbol == '(' && !open)) {
            closedDepth = 1;
        } else if (symbol == '(') {
            depth++;
            liftingOutside = (liftingOutside << 1) | (region == Region.LIFTING ? 1 : 0);
            listStart = previousWord == Landmark.IN ? text.length() + scanner.start() - copied : -1;
            listFirst = literals.size();
        } else if (symbol == ')' && depth > 0) {
            closeList();
            depth--;
            region = (liftingOutside & 1) == 1 ? Region.LIFTING : Region.TABLES;
            liftingOutside >>>= 1;
        }
    }

    private void closeList() {
        List<Argument> items = listStart >= 0 && literals.size() - listFirst >= LONG_LIST
                ? literals.subList(listFirst, literals.size())
                : List.of();
        Argument array = items.isEmpty() ? null : Literals.array(items);
        if (array != null) {
            items.clear();
            text.setLength(listStart);
            placeholder(array);
            text.append(' ');
            copied = scanner.end();
        }
        listStart = -1;
    }
}
