package io.intarsia.sql.parse;

import io.intarsia.sql.type.Argument;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Copies a statement in one pass, with a parameter in place of each literal that its {@link NormalizerContext} allows to be lifted. */
final class Normalizer {
    /** From this length on, a list of literals after IN becomes one array. */
    static final int LONG_LIST = 32;

    private final String sql;
    private final int parameters;
    private final TokenScanner scanner;
    private final NormalizerContext context = new NormalizerContext();
    private final StringBuilder text = new StringBuilder(0);
    private final List<Argument> literals = new ArrayList<>();
    private int copied;

    /** Where the previous token starts if it is the sign of what follows, else -1. */
    private int sign = -1;

    /** The previous token, if it is a literal that is lifted unless a cast or the like follows. */
    private @Nullable Argument pending;

    private int pendingStart;
    private int pendingEnd;

    /** Where the list after IN starts in the new text while it has held only literals, else -1. */
    private int listStart = -1;

    private int literalsBeforeList;

    Normalizer(String sql, int parameters) {
        this.sql = sql;
        this.parameters = parameters;
        this.scanner = new TokenScanner(sql);
    }

    NormalizedStatement normalize() {
        StatementKind statement = StatementKind.of(sql);
        boolean lifts = (statement == StatementKind.QUERY || statement == StatementKind.WRITE) && sql.indexOf('\0') < 0;
        return lifts && scan() && !literals.isEmpty()
                ? new NormalizedStatement(text.append(sql, copied, sql.length()).toString(), literals)
                : new NormalizedStatement(sql, List.of());
    }

    /** False if the text has a {@code $n} of its own, which could be taken for one of ours. */
    private boolean scan() {
        for (Token.Kind kind = scanner.next(); kind != Token.Kind.END; kind = scanner.next()) {
            char first = sql.charAt(scanner.start());
            if (kind == Token.Kind.PARAMETER && first == '$') {
                return false;
            }
            if (!context.skips(first)) {
                step(kind, first);
            }
        }
        liftPending(false);
        return true;
    }

    private void step(Token.Kind kind, char first) {
        boolean isWord = kind == Token.Kind.WORD;
        NormalizerKeyword word =
                isWord && !context.expectsLabel() ? NormalizerKeyword.of(scanner, first) : NormalizerKeyword.NONE;
        boolean endsItem = pending != null && (first == ',' || first == ')');
        if (endsItem || first == ';' || kind == Token.Kind.OPERATOR || (isWord && word != NormalizerKeyword.COLLATE)) {
            liftPending(isWord);
        }
        pending = context.allowsLifting() ? literal(kind) : null;
        boolean isSign = context.allowsLifting() && scanner.isSymbol('-');
        followList(first, endsItem || pending != null || (isSign && sign < 0));
        sign = isSign ? scanner.start() : -1;
        context.pass(kind, first, word);
    }

    private @Nullable Argument literal(Token.Kind kind) {
        pendingStart = sign >= 0 ? sign : scanner.start();
        pendingEnd = scanner.end();
        if (kind == Token.Kind.NUMBER) {
            return LiftedLiterals.number(sql, scanner.start(), pendingEnd, sign >= 0);
        }
        return kind == Token.Kind.STRING && sign < 0 ? LiftedLiterals.string(sql, pendingStart, pendingEnd) : null;
    }

    private void liftPending(boolean wordFollows) {
        if (pending == null) {
            return;
        }
        text.ensureCapacity(sql.length());
        text.append(sql, copied, pendingStart);
        copied = pendingEnd;
        writeParameter(pending);
        if (wordFollows && scanner.start() == pendingEnd) {
            text.append(' ');
        }
    }

    private void followList(char first, boolean partOfLiteralList) {
        if (first == '(' && context.isAfterIn()) {
            listStart = text.length() + scanner.start() - copied;
            literalsBeforeList = literals.size();
        } else if (first == ')' || !partOfLiteralList) {
            if (partOfLiteralList && listStart >= 0 && literals.size() - literalsBeforeList >= LONG_LIST) {
                collapse(literals.subList(literalsBeforeList, literals.size()));
            }
            listStart = -1;
        }
    }

    private void collapse(List<Argument> items) {
        Argument array = LiftedLiterals.array(items);
        if (array != null) {
            items.clear();
            text.setLength(listStart);
            writeParameter(array);
            text.append(' ');
            copied = scanner.end();
        }
    }

    private void writeParameter(Argument literal) {
        boolean afterWord = Character.isLetter(text.charAt(text.length() - 1));
        literals.add(literal);
        text.append(afterWord ? " $" : "$").append(parameters + literals.size());
    }
}
