package io.intarsia.sql.function.library;

import io.intarsia.error.SqlError;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * One part of a date or time template, such as {@code FMDDth} or a literal character.
 *
 * @param key the keyword in capitals, or empty for a literal
 * @param text the keyword as written, whose case a name takes on, or the literal character
 * @param compact whether padding is left out
 * @param suffix {@code TH}, {@code th}, or empty; for a literal in quotes, the quote
 */
record TemplateField(String key, String text, boolean compact, String suffix) {
    private static final String KEYWORDS =
            "A\\.D\\.|A\\.M\\.|B\\.C\\.|P\\.M\\.|AD|AM|BC|PM|CC|DAY|DDD|DD|DY|D|FF[1-6]|FX|HH24|HH12|HH|IDDD|ID|IW"
                    + "|IYYY|IYY|IY|I|J|MI|MM|MONTH|MON|MS|OF|Q|RM|SSSSS|SSSS|SS|TZH|TZM|TZ|US|WW|W|Y,YYY|YYYY|YYY|YY|Y";
    private static final Pattern PART = Pattern.compile(
            "(?<prefix>FM|fm|TM|tm)?(?:(?<keyword>Day|Dy|Month|Mon|" + KEYWORDS + "|"
                    + KEYWORDS.toLowerCase(Locale.ROOT)
                    + ")(?<suffix>TH|th|SP)?|\"(?<quoted>(?:\\\\.|[^\"])*+)\"?|(?:\\\\(?=\"))?(?<literal>.)|$)",
            Pattern.DOTALL);

    static List<TemplateField> parse(String template) {
        List<TemplateField> fields = new ArrayList<>();
        for (Matcher part = PART.matcher(template); part.find(); ) {
            String keyword = part.group("keyword");
            if (keyword != null) {
                boolean compact = "fm".equalsIgnoreCase(part.group("prefix"));
                if (part.group("prefix") != null && !compact) {
                    throw SqlError.unsupported("the prefix TM, whose names depend on a server's locale,");
                }
                fields.add(new TemplateField(
                        keyword.toUpperCase(Locale.ROOT),
                        keyword,
                        compact,
                        Objects.toString(part.group("suffix"), "").replace("SP", "")));
            } else if (part.group("quoted") != null) {
                TextOperations.split(part.group("quoted").replaceAll("(?s)\\\\(.)", "$1"), null)
                        .forEach(text -> fields.add(new TemplateField("", text, false, "\"")));
            } else if (part.group("literal") != null) {
                fields.add(new TemplateField("", part.group("literal"), false, ""));
            }
        }
        return fields;
    }

    boolean isLiteral() {
        return key.isEmpty();
    }

    /** A name that is given in capitals, in the case of this keyword. */
    String cased(String name) {
        if (text.equals(key)) {
            return name;
        }
        String lower = name.toLowerCase(Locale.ROOT);
        return Character.isUpperCase(text.charAt(0)) ? name.charAt(0) + lower.substring(1) : lower;
    }
}
