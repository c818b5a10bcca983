package io.intarsia.endtoend.differential;

import java.util.List;
import java.util.regex.Pattern;

/**
 * The operations that expressions are drawn from. A word in capitals is a hole: for a value of that {@link Kind}, of the SAME
 * kind as the whole, for a condition (IF) or for a comparison's operator (IS).
 */
final class Templates {
    static final Pattern HOLE = Pattern.compile("\\b([A-Z]{2,})\\b");

    static final List<String> GENERAL = List.of(
            "coalesce(SAME, SAME)",
            "nullif(SAME, SAME)",
            "greatest(SAME, SAME)",
            "least(SAME, SAME)",
            "case when IF then SAME else SAME end",
            "case WHOLE when 1 then SAME when WHOLE then SAME end");

    static final List<String> CONDITIONS = List.of(
            "SAME IS SAME",
            "SAME is distinct from SAME",
            "SAME is not distinct from SAME",
            "SAME in (SAME, SAME)",
            "SAME not between symmetric SAME and SAME",
            "(SAME, WHOLE) IS (SAME, WHOLE)",
            "SAME IS any (array[SAME, SAME])",
            "WHOLE IS all (array[1, WHOLE])",
            "TRUTH",
            "(IF) is not true",
            "(IF) is null",
            "TEXT like 'a%'",
            "TEXT not like '_'",
            "TEXT ilike '%b'",
            "TEXT like '%!%' escape '!'",
            "TEXT ~ '^[a-n]'",
            "TEXT similar to '(a|b)%'",
            "WHOLE IS FLOAT",
            "DAY IS MOMENT",
            "CODE IS TEXT");

    private Templates() {}

    static List<String> of(Kind kind) {
        return switch (kind) {
            case WHOLE ->
                List.of(
                        "(WHOLE + WHOLE)",
                        "(WHOLE - WHOLE)",
                        "(WHOLE * 3)",
                        "(- WHOLE)",
                        "(WHOLE / 2)",
                        "(WHOLE % 3)",
                        "(WHOLE / nullif(WHOLE, 0))",
                        "abs(WHOLE)",
                        "length(TEXT)",
                        "position(TEXT in TEXT)",
                        "(DAY - DAY)",
                        "cast(DECIMAL as bigint)",
                        "cast(FLOAT as bigint)",
                        "cast(TRUTH as integer)",
                        "extract(dow from DAY)::int",
                        "extract(week from MOMENT)::int");
            case TEXT ->
                List.of(
                        "(TEXT || TEXT)",
                        "upper(TEXT)",
                        "lower(TEXT)",
                        "substring(TEXT from 0 for 3)",
                        "left(TEXT, 1)",
                        "trim(TEXT)",
                        "replace(TEXT, 'a', TEXT)",
                        "concat(TEXT, WHOLE, CODE)",
                        "(CODE || 'x')",
                        "cast(DECIMAL as text)",
                        "cast(DAY as text)",
                        "cast(TRUTH as text)",
                        "lpad(TEXT, 3, '*')",
                        "reverse(TEXT)",
                        "cast(TEXT as varchar(1))");
            case DECIMAL ->
                List.of(
                        "(DECIMAL + DECIMAL)",
                        "(DECIMAL - WHOLE)",
                        "round(DECIMAL * DECIMAL / 1000, 2)",
                        "(DECIMAL % 2)",
                        "round(DECIMAL / nullif(WHOLE, 0), 2)",
                        "abs(DECIMAL)",
                        "(floor(DECIMAL) + 0.00)",
                        "cast(WHOLE as numeric(30,2))");
            case TRUTH -> List.of("(not TRUTH)", "(TRUTH and TRUTH)", "(TRUTH or TRUTH)");
            case DAY -> List.of("(DAY + 31)", "cast(MOMENT as date)", "(DAY - (WHOLE % 400)::int)");
            case MOMENT ->
                List.of("(DAY + interval '1 month')", "(MOMENT - interval '36 hours')", "date_trunc('month', MOMENT)");
            case FLOAT -> List.of("(FLOAT + FLOAT)", "abs(FLOAT)", "(FLOAT * 2)", "cast(WHOLE % 100 as float8)");
            case CODE -> List.of("cast(TEXT as char(3))");
        };
    }

    /** Aggregates whose result does not depend on the order of rows; a hole stands for the same value throughout. */
    static List<String> aggregates(Kind kind) {
        return switch (kind) {
            case WHOLE ->
                List.of(
                        "count(*)",
                        "count(TEXT)",
                        "sum(WHOLE % 1000)",
                        "min(WHOLE)",
                        "max(WHOLE)",
                        "count(distinct WHOLE)",
                        "count(distinct TEXT)",
                        "sum(distinct WHOLE % 1000)",
                        "percentile_disc(0.5) within group (order by WHOLE)");
            case TEXT ->
                List.of(
                        "min(TEXT)",
                        "max(TEXT)",
                        "string_agg(TEXT, ',' order by TEXT desc)",
                        "mode() within group (order by TEXT)");
            case DECIMAL -> List.of("sum(DECIMAL)", "max(DECIMAL)", "sum(distinct DECIMAL)");
            case TRUTH -> List.of("bool_and(TRUTH)", "bool_or(TRUTH)");
            case FLOAT -> List.of("sum(FLOAT)", "min(FLOAT)");
            case DAY, MOMENT, CODE -> List.of("min(" + kind + ")", "max(" + kind + ")");
        };
    }

    /** Aggregates whose results are of no {@link Kind}, and so are only shown. */
    static List<String> shownAggregates() {
        return List.of(
                "avg(WHOLE)",
                "avg(DECIMAL)",
                "sum(WHOLE)",
                "avg(distinct WHOLE)",
                "avg(FLOAT)",
                "var_pop(WHOLE)",
                "stddev_samp(DECIMAL)",
                "array_agg(WHOLE order by WHOLE)",
                "percentile_cont(0.25) within group (order by FLOAT)");
    }
}
