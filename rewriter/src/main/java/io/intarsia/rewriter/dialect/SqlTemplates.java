package io.intarsia.rewriter.dialect;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Fills in a dialect's templates. What stands in quotes is a name or a string, and is left as it is whatever it holds. */
public final class SqlTemplates {
    private static final String QUOTED = "\"[^\"]*+\"|'[^']*+'|";
    private static final Pattern SLOT = Pattern.compile(QUOTED + "\\{(\\d+|distinct|order|suffix)}");
    private static final Pattern PARAMETER = Pattern.compile(QUOTED + "(\\?)");

    private SqlTemplates() {}

    public static String fill(String template, List<String> operands) {
        return fill(template, operands, Map.of());
    }

    public static String fill(String template, List<String> operands, Map<String, String> clauses) {
        return replace(
                SLOT,
                template,
                name -> Character.isDigit(name.charAt(0))
                        ? operands.get(Integer.parseInt(name))
                        : Objects.requireNonNull(clauses.get(name), name));
    }

    /** What {@link Dialect#parameter} gives, with something else in the place of its {@code ?}. */
    public static String withParameter(String parameter, String sql) {
        return replace(PARAMETER, parameter, mark -> sql);
    }

    private static String replace(Pattern pattern, String template, UnaryOperator<String> replacement) {
        StringBuilder sql = new StringBuilder();
        Matcher found = pattern.matcher(template);
        int copied = 0;
        while (found.find()) {
            if (found.group(1) != null) {
                sql.append(template, copied, found.start()).append(replacement.apply(found.group(1)));
                copied = found.end();
            }
        }
        return sql.append(template, copied, template.length()).toString();
    }
}
