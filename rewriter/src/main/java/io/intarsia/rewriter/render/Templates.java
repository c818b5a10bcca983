package io.intarsia.rewriter.render;

import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Fills in a dialect's templates. */
public final class Templates {
    private static final Pattern SLOT = Pattern.compile("\\{(\\d+|distinct|order|suffix)}");

    private Templates() {}

    public static String fill(String template, List<String> operands) {
        return fill(template, operands, Map.of());
    }

    static String fill(String template, List<String> operands, Map<String, String> clauses) {
        StringBuilder sql = new StringBuilder();
        Matcher slot = SLOT.matcher(template);
        int copied = 0;
        while (slot.find()) {
            String name = slot.group(1);
            sql.append(template, copied, slot.start());
            sql.append(Character.isDigit(name.charAt(0)) ? operands.get(Integer.parseInt(name)) : clauses.get(name));
            copied = slot.end();
        }
        return sql.append(template, copied, template.length()).toString();
    }
}
