package io.intarsia.sql.function.library;

import io.intarsia.error.SqlState;
import java.math.BigDecimal;
import java.util.List;
import java.util.Set;

/** One reading of a text by the parts of a {@link NumberTemplate}. Like PostgreSQL, it passes over what does not fit. */
final class NumberReader {
    private final String text;
    private final List<String> parts;
    private final boolean compact;
    private final long wholeDigits;
    private final long decimals;
    private final StringBuilder digits = new StringBuilder();
    private int position;
    private char sign = ' ';
    private int wholeRead;
    private int decimalsRead;

    NumberReader(String text, List<String> parts, boolean compact) {
        this.compact = compact;
        this.text = text;
        this.parts = parts;
        this.wholeDigits = parts.stream()
                .takeWhile(part -> !part.equals("."))
                .filter(NumberTemplate::isPosition)
                .count();
        this.decimals = parts.stream()
                .dropWhile(part -> !part.equals("."))
                .skip(1)
                .filter(NumberTemplate::isPosition)
                .count();
    }

    BigDecimal read() {
        for (String part : parts) {
            if (position >= text.length()) {
                break;
            }
            read(part);
        }
        if (wholeRead + decimalsRead == 0) {
            throw SqlState.INVALID_TEXT_REPRESENTATION.error("invalid input syntax for type numeric: \"" + text + "\"");
        }
        BigDecimal number = new BigDecimal(digits.toString());
        if (number.signum() != 0 && number.precision() - number.scale() > wholeDigits) {
            throw SqlState.NUMERIC_VALUE_OUT_OF_RANGE.error("numeric field overflow");
        }
        return sign == '-' ? number.negate() : number;
    }

    private void read(String part) {
        if (NumberTemplate.isPosition(part)) {
            readPosition();
            position++;
        } else if (part.startsWith(NumberTemplate.LITERAL)) {
            position += part.length() - NumberTemplate.LITERAL.length();
        } else if (part.equals(",")) {
            position += !compact && at(",") ? 1 : 0;
        } else if ((part.equals("MI") && at("-"))
                || (part.equals("PL") && at("+"))
                || (part.equals("SG") && at("+-"))) {
            sign = text.charAt(position++);
        } else if (Set.of("MI", "PL", "SG", "L").contains(part) && !at("0123456789.,+-")) {
            position++;
        }
    }

    private void readPosition() {
        position += at(" ") ? 1 : 0;
        if (sign == ' ' && wholeRead + decimalsRead == 0 && (at("+-") || (parts.contains("PR") && at("<")))) {
            sign = text.charAt(position++) == '+' ? '+' : '-';
        }
        boolean afterPoint = digits.indexOf(".") >= 0;
        if (at("0123456789") && !afterPoint) {
            digits.append(text.charAt(position));
            wholeRead++;
        } else if (at("0123456789") && decimalsRead < decimals) {
            digits.append(text.charAt(position));
            decimalsRead++;
        } else if (at(".") && !afterPoint && parts.contains(".")) {
            digits.append('.');
        } else if (sign == ' '
                && wholeRead + decimalsRead > 0
                && at("+-")
                && !parts.contains("S")
                && (parts.contains("MI") || parts.contains("PL") || parts.contains("SG"))) {
            sign = text.charAt(position);
            return;
        } else {
            return;
        }
        if (sign == ' '
                && wholeRead + decimalsRead > 0
                && parts.contains("S")
                && position + 1 < text.length()
                && "+-".indexOf(text.charAt(position + 1)) >= 0) {
            sign = text.charAt(++position);
        }
    }

    private boolean at(String symbols) {
        return position < text.length() && symbols.indexOf(text.charAt(position)) >= 0;
    }
}
