package io.intarsia.sql.function.library;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A template of {@code to_char} for numbers, and of {@code to_number}, in locale C. */
final class NumberTemplate {
    private static final Pattern PART = Pattern.compile(
            "(?<keyword>[09.,]|EEEE|eeee|FM|fm|MI|mi|PL|pl|PR|pr|RN|rn|SG|sg|SP|sp|TH|th|[BCDGLSVbcdglsv])|\"(?<quoted>(?:\\\\.|[^\"])*+)\"?|(?:\\\\(?=\"))?(?<literal>.)",
            Pattern.DOTALL);
    private static final Set<String> REFUSED = Set.of("EEEE", "RN", "SP", "TH", "V", "B", "C");
    static final String LITERAL = "\"";

    /** Keywords in capitals, and literal texts after a quote. */
    private final List<String> parts = new ArrayList<>();

    /** The digits and the point alone. */
    private final String picture;

    private final boolean compact;

    NumberTemplate(String template) {
        for (Matcher part = PART.matcher(template); part.find(); ) {
            String keyword = part.group("keyword");
            parts.add(
                    keyword != null
                            ? keyword.toUpperCase(Locale.ROOT)
                                    .replaceFirst("^D$", ".")
                                    .replaceFirst("^G$", ",")
                            : LITERAL
                                    + (part.group("literal") != null
                                            ? part.group("literal")
                                            : part.group("quoted").replaceAll("(?s)\\\\(.)", "$1")));
        }
        picture = parts.stream().filter(NumberTemplate::isPosition).collect(Collectors.joining());
        compact = parts.contains("FM");
        if (picture.indexOf('.') != picture.lastIndexOf('.')
                || (parts.stream()
                                        .filter(Set.of("S", "MI", "SG", "PL", "PR")::contains)
                                        .count()
                                > 1
                        && (parts.contains("S") || parts.contains("PR")))) {
            throw SqlState.SYNTAX_ERROR.error("a number's template has at most one decimal point and one sign");
        }
        if (parts.stream().anyMatch(REFUSED::contains)
                || picture.endsWith(".")
                || (picture.isEmpty() && !parts.isEmpty())) {
            throw SqlError.unsupported("the number template \"" + template + "\"");
        }
    }

    static boolean isPosition(String part) {
        return part.equals("0") || part.equals("9") || part.equals(".");
    }

    /** As {@code to_number}. */
    @Nullable
    BigDecimal read(String text) {
        return parts.isEmpty() ? null : new NumberReader(text, parts, compact).read();
    }

    String format(Number number) {
        BigDecimal value = rounded(number);
        boolean negative =
                number instanceof BigDecimal ? value.signum() < 0 : Math.copySign(1, number.doubleValue()) < 0;
        String digits = positions(value.abs().toPlainString());
        int first = digits.length() - digits.stripLeading().length();
        int last = digits.stripTrailing().length() - 1;
        StringBuilder text = new StringBuilder();
        int position = 0;
        for (String part : parts) {
            if (isPosition(part)) {
                text.append(position == first ? signBefore(negative) : "");
                text.append(
                        position < first ? blank() : position > last ? "" : digits.substring(position, position + 1));
                text.append(position == last ? signAfter(negative) : "");
                position++;
            } else {
                text.append(other(part, negative, position > first && digits.charAt(position - 1) != '.'));
            }
        }
        return text.toString();
    }

    /** A float shows no more digits than it surely has. */
    private BigDecimal rounded(Number number) {
        int scale = picture.contains(".") ? picture.length() - picture.indexOf('.') - 1 : 0;
        if (number instanceof Long || number instanceof BigDecimal) {
            return RunningAccumulators.decimal(number).setScale(scale, RoundingMode.HALF_UP);
        }
        if (!Double.isFinite(number.doubleValue())) {
            throw SqlError.unsupported("to_char of a number that is NaN or infinite");
        }
        BigDecimal exact = new BigDecimal(number.doubleValue());
        int room = (number instanceof Float ? 6 : 15)
                - exact.setScale(0, RoundingMode.HALF_EVEN).precision();
        return exact.setScale(Math.max(Math.min(scale, room), 0), RoundingMode.HALF_EVEN);
    }

    /** The character for each position of the picture, or a blank where it shows none. */
    private String positions(String number) {
        int whole = (picture + ".").indexOf('.');
        int missing = whole - (number + ".").indexOf('.');
        if (missing < 0) {
            int scale = Math.max(number.length() - (number + ".").indexOf('.') - 1, 0);
            String marks = picture.substring(0, Math.min(whole + 1 + scale, picture.length()))
                    .replaceAll("\\d", "#");
            return TextOperations.pad(marks, picture.length(), " ", false);
        }
        char[] shown = TextOperations.pad(" ".repeat(missing) + number, picture.length(), " ", false)
                .toCharArray();
        int firstZero = picture.indexOf('0') >= 0 && picture.indexOf('0') < whole ? picture.indexOf('0') : whole;
        Arrays.fill(shown, Math.min(firstZero, missing), missing, '0');
        int last = missing + number.length() - 1;
        while (compact && last > Math.max(whole, picture.lastIndexOf('0')) && shown[last] == '0') {
            shown[last--] = ' ';
        }
        if (number.startsWith("0.") && firstZero == whole && last > whole) {
            shown[missing] = ' ';
        }
        return new String(shown);
    }

    private String signBefore(boolean negative) {
        if (parts.contains("S")) {
            return signLeads() ? sign(negative) : "";
        }
        if (parts.contains("MI") || parts.contains("SG")) {
            return "";
        }
        return negative ? (parts.contains("PR") ? "<" : "-") : blank();
    }

    private String signAfter(boolean negative) {
        if (parts.contains("PR")) {
            return negative ? ">" : blank();
        }
        return parts.contains("S") && !signLeads() ? sign(negative) : "";
    }

    /** Whether a digit of the whole part comes after the S. */
    private boolean signLeads() {
        long before = parts.subList(0, parts.indexOf("S")).stream()
                .filter(NumberTemplate::isPosition)
                .count();
        return before < (picture + ".").indexOf('.');
    }

    private String other(String part, boolean negative, boolean amidDigits) {
        return switch (part) {
            case "," -> amidDigits ? "," : blank();
            case "MI" -> negative ? "-" : blank();
            case "PL" -> negative ? blank() : "+";
            case "SG" -> sign(negative);
            case "L" -> " ";
            default -> part.startsWith(LITERAL) ? part.substring(1) : "";
        };
    }

    private static String sign(boolean negative) {
        return negative ? "-" : "+";
    }

    private String blank() {
        return compact ? "" : " ";
    }
}
