package io.intarsia.sql.parse;

/**
 * Follows a statement's tokens to tell where a literal may be lifted: as an operand in WHERE, ON, SET, VALUES, LIMIT or OFFSET.
 *
 * <p>A literal that stays costs only a plan, so every doubtful one stays: those in select lists, GROUP BY, HAVING and ORDER
 * BY, which are matched with each other by their text; those in a call, a type's modifiers or square brackets; typed ones;
 * patterns of LIKE; and the predicate by which ON CONFLICT names an index.
 */
final class NormalizerContext {
    private Region region = Region.TABLES;
    private int depth;

    /** One bit for each open parenthesis: whether literals are lifted outside it. */
    private long liftingOutside;

    /** How many brackets are open, counted from the outermost in which nothing is lifted. */
    private int sealedDepth;

    private NormalizerKeyword previous = NormalizerKeyword.NONE;
    private boolean afterName;
    private boolean afterDot;
    private boolean operandNext;

    private enum Region {
        TABLES,
        LIFTING,
        OUTPUT,
        CONFLICT_TARGET
    }

    /** Passes over the token that starts with this character if it lies in brackets where nothing is lifted. */
    boolean skips(char first) {
        if (sealedDepth == 0) {
            return false;
        }
        sealedDepth += first == '(' || first == '[' ? 1 : first == ')' || first == ']' ? -1 : 0;
        return true;
    }

    boolean allowsLifting() {
        return operandNext && region == Region.LIFTING;
    }

    boolean isAfterIn() {
        return previous == NormalizerKeyword.IN;
    }

    /** Whether the next word is a name even if it is spelled like a keyword. */
    boolean expectsLabel() {
        return afterDot || (previous == NormalizerKeyword.AS && region == Region.OUTPUT);
    }

    void pass(Token.Kind kind, char first, NormalizerKeyword word) {
        if (kind == Token.Kind.PUNCTUATION) {
            passBracket(first);
        } else if (word != NormalizerKeyword.NONE) {
            region = regionAfter(word);
        }
        operandNext = kind == Token.Kind.OPERATOR
                || (first == '(' && sealedDepth == 0)
                || first == ','
                || introducesOperand(word);
        afterName = kind == Token.Kind.QUOTED_NAME || (kind == Token.Kind.WORD && word.mayNameAFunction());
        afterDot = kind == Token.Kind.PUNCTUATION && first == '.';
        previous = word;
    }

    private Region regionAfter(NormalizerKeyword word) {
        if (region == Region.CONFLICT_TARGET) {
            return word == NormalizerKeyword.DO ? Region.TABLES : region;
        }
        return switch (word) {
            case SELECT, GROUP, ORDER, HAVING, WINDOW, RETURNING -> Region.OUTPUT;
            case FROM -> previous == NormalizerKeyword.DISTINCT ? region : Region.TABLES;
            case UNION, INTERSECT, EXCEPT -> Region.TABLES;
            case WHERE, LIMIT, OFFSET -> Region.LIFTING;
            case ON, SET, VALUES -> region == Region.OUTPUT ? region : Region.LIFTING;
            case CONFLICT -> previous == NormalizerKeyword.ON ? Region.CONFLICT_TARGET : region;
            default -> region;
        };
    }

    private boolean introducesOperand(NormalizerKeyword word) {
        return switch (word) {
            case WHERE, ON, LIMIT, OFFSET, AND, OR, NOT, CASE, WHEN, THEN, ELSE -> true;
            case BETWEEN -> !operandNext; // Else it may be a column's name.
            default -> false;
        };
    }

    private void passBracket(char symbol) {
        boolean open = (region == Region.TABLES || region == Region.LIFTING) && !afterName && depth < Long.SIZE;
        if (symbol == '[' || (symbol == '(' && !open)) {
            sealedDepth = 1;
        } else if (symbol == '(') {
            depth++;
            liftingOutside = (liftingOutside << 1) | (region == Region.LIFTING ? 1 : 0);
        } else if (symbol == ')' && depth > 0) {
            depth--;
            region = (liftingOutside & 1) == 1 ? Region.LIFTING : Region.TABLES;
            liftingOutside >>>= 1;
        }
    }
}
