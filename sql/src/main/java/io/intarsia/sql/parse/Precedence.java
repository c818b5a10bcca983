package io.intarsia.sql.parse;

/** How tightly PostgreSQL's operators bind, from loosest to tightest. */
enum Precedence {
    NONE,
    OR,
    AND,
    NOT,
    IS,
    COMPARISON,
    PATTERN,
    OTHER,
    SUM,
    PRODUCT,
    POWER,
    ZONE,
    COLLATE,
    SIGN,
    CAST;

    /** That of the operator which comes next, just after an operand. */
    static Precedence ofNext(ParserInput input) {
        Token token = input.peek();
        if (token.kind() == Token.Kind.OPERATOR) {
            return ofSymbol(token.text());
        }
        if (token.kind() != Token.Kind.WORD) {
            return token.is("::") ? CAST : NONE;
        }
        Token after = input.peek(1);
        return switch (token.text()) {
            case "or" -> OR;
            case "and" -> AND;
            case "is", "isnull", "notnull" -> IS;
            case "operator" -> after.is("(") ? OTHER : NONE;
            case "at" -> after.is("time") || after.is("local") ? ZONE : NONE;
            case "collate" -> COLLATE;
            default -> startsPattern(input, token.is("not") ? 1 : 0) ? PATTERN : NONE;
        };
    }

    static Precedence ofSymbol(String symbol) {
        return switch (symbol) {
            case "<", ">", "=", "<=", ">=", "<>" -> COMPARISON;
            case "+", "-" -> SUM;
            case "*", "/", "%" -> PRODUCT;
            case "^" -> POWER;
            default -> OTHER;
        };
    }

    boolean isTighterThan(Precedence other) {
        return compareTo(other) > 0;
    }

    /** Whether one such operator may follow the right operand of another, which {@code a < b < c} may not. */
    boolean chains() {
        return this != IS && this != COMPARISON && this != PATTERN;
    }

    private static boolean startsPattern(ParserInput input, int ahead) {
        Token word = input.peek(ahead);
        return word.is("between")
                || word.is("in")
                || word.is("like")
                || word.is("ilike")
                || (word.is("similar") && input.peek(ahead + 1).is("to"));
    }
}
