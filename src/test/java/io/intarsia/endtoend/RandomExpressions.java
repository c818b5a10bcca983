package io.intarsia.endtoend;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Draws well-typed expressions over the columns of {@link Places}. */
final class RandomExpressions {
    private static final Pattern HOLE = Pattern.compile("<([a-z]+)>");

    /** For each type, its columns and constants, then after an empty line the forms that take operands. */
    private static final Map<String, String> GRAMMAR = Map.of(
            "int", """
            s ;; i ;; l ;; id ;; 0 ;; 2 ;; 7 ;; (-1) ;; 100 ;; 3000000000 ;; null::int

            <int> + <int> ;; <int> - <int> ;; <int> * <int> ;; <int> / <int> ;; <int> % <int> ;; - <int> ;; abs(<int>) ;; <num>::int
            <float>::bigint ;; length(<text>) ;; strpos(<text>, <text>) ;; <date> - <date> ;; <int>::smallint ;; <bool>::int ;; cardinality(a) ;; a[<int>]""",
            "num", """
            n ;; u ;; n ;; 0.0 ;; 1.5 ;; 2.50 ;; (-0.005) ;; 10.000 ;; null::numeric

            <num> + <num> ;; <num> - <int> ;; <num> * <num> ;; <int> * <num> ;; <num> / <num> ;; <num> % <num> ;; - <num> ;; abs(<num>) ;; <int>::numeric
            round(<num>, 1) ;; trunc(<num>) ;; <num>::numeric(6,1) ;; <int>::numeric(12,3) ;; sqrt(<num>) ;; ln(<num>) ;; <num> ^ 2 ;; extract(year from <date>)
            extract(epoch from <span>) ;; extract(dow from <stamp>)""",
            "float", """
            f ;; r ;; 0.1::float8 ;; 0.1::real ;; 2.5::float8

            <float> + <float> ;; <float> * <int> ;; <float> / <float> ;; - <float> ;; <num>::float8 ;; <int>::float8 ;; <int>::real ;; round(<float>)""",
            "text", """
            x ;; v ;; c ;; 'apple'::text ;; 'a'::char(2) ;; ''::text ;; 'B'::varchar ;; '😀'::text ;; 'é'::text ;; null::text

            <text> || <text> ;; upper(<text>) ;; lower(<text>) ;; substr(<text>, 0, 3) ;; left(<text>, 2) ;; btrim(<text>) ;; <text>::text ;; <text>::varchar(2)
            <text>::char(3) ;; <int>::text ;; <num>::text ;; <date>::text ;; <float>::text ;; concat(<text>, <num>) ;; replace(<text>, 'p', '_') ;; j ->> 'k'
            to_char(<stamp>, 'YYYY-MM-DD HH24') ;; regexp_replace(<text>, '[[:alpha:]]', '*', 'g') ;; initcap(<text>) ;; <text> || <int>""",
            "date", """
            d ;; date '2024-02-29' ;; date '2000-01-01' ;; null::date

            <date> + 30 ;; <stamp>::date""",
            "stamp", """
            m ;; z ;; timestamp '2024-02-29' ;; timestamp '2021-01-03 12:00' ;; timestamptz '2024-03-31 01:30'

            <stamp> + <span> ;; <date> - <span> ;; <date> + h ;; date_trunc('month', <stamp>) ;; <stamp> at time zone 'Asia/Tokyo' ;; <date>::timestamp""",
            "span", """
            p ;; interval '1 month' ;; interval '25 hours'

            <span> + <span> ;; <span> * 1.5 ;; <stamp> - <stamp> ;; age(<stamp>, <stamp>) ;; justify_interval(<span>)""",
            "bool", """
            b ;; true ;; null::boolean ;; (g < 'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11') ;; (y > '\\x01') ;; (h >= '10:30') ;; (j = '1') ;; (a = '{1,2}')

            <bool> and <bool> ;; <bool> or <bool> ;; not <bool> ;; <bool> is not true ;; <int> < <num> ;; <num> = <int> ;; <float> >= <num> ;; <date> < <stamp>
            <date> = <stamp> ;; <text> like 'a%' ;; <text> like '_' ;; <text> not like 'a_b%' ;; <text> like '%\\_%' ;; <text> ilike 'é%' ;; <text> ilike 'a%E'
            <text> like <text> ;; <text> ~ '^\\w+$' ;; <int> = any (a) ;; <int> = any ('{7,0}') ;; <int> <> all ('{}'::int[]) ;; <text> = any ('{apple,a,NULL}')
            <num> = any ('{1.5,10}') ;; <same> = <same> ;; <same> <> <same> ;; <same> < <same> ;; <same> >= <same> ;; <same> = <same> ;; <same> is null
            <same> is distinct from <same> ;; <same> in (<same>, <same>) ;; <same> not in (<same>, <same>) ;; <same> between <same> and <same>""");

    private static final List<String> OF_ANY_TYPE = List.of(
            "case when <bool> then <own> else <own> end",
            "coalesce(<own>, <own>)",
            "nullif(<own>, <own>)",
            "greatest(<own>, <own>)");
    private static final List<String> TYPES =
            List.of("int", "int", "num", "num", "text", "text", "text", "float", "date", "stamp", "span", "bool");

    private final Random random;

    RandomExpressions(long seed) {
        random = new Random(seed);
    }

    String query() {
        String value = expression(pick(TYPES), 1 + random.nextInt(3));
        return switch (random.nextInt(6)) {
            case 0, 1 -> "select id from t where " + expression("bool", 1 + random.nextInt(3));
            case 2 -> "select id from t order by " + value + " desc, id";
            case 3 ->
                "select count(distinct " + value + "), sum(" + expression(pick(List.of("int", "num")), 1) + ") from t";
            case 4 -> "select " + value + " as e from t where id = " + (1 + random.nextInt(Places.ROWS));
            default -> "select id, " + value + " as e from t";
        };
    }

    private String expression(String type, int depth) {
        String[] parts = GRAMMAR.get(type).split("\n\n", -1);
        if (depth == 0) {
            return pick(List.of(parts[0].split(" ;; ", -1)));
        }
        String form = random.nextInt(7) == 0 ? pick(OF_ANY_TYPE) : pick(List.of(parts[1].split(" ;; |\n", -1)));
        String typed = form.replace("<own>", "<" + type + ">").replace("<same>", "<" + pick(TYPES) + ">");
        return "("
                + HOLE.matcher(typed)
                        .replaceAll(hole -> Matcher.quoteReplacement(expression(hole.group(1), random.nextInt(depth))))
                + ")";
    }

    private String pick(List<String> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
