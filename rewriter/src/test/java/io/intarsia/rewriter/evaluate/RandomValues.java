package io.intarsia.rewriter.evaluate;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.LocalDateTime;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Fills the holes of an expression, such as {@code <numeric>}, with random constants. */
final class RandomValues {
    private static final Pattern HOLE = Pattern.compile("<([a-z0-9]+)(?::([^>]*))?>");

    private final Random random;

    RandomValues(long seed) {
        random = new Random(seed);
    }

    /** Besides the names of types there are {@code <one:a b>}, and {@code <some:a b>} for a few of the words joined. */
    String fill(String expression) {
        return HOLE.matcher(expression)
                .replaceAll(hole -> Matcher.quoteReplacement(value(hole.group(1), hole.group(2))));
    }

    private String value(String kind, String words) {
        return switch (kind) {
            case "one" -> pick(words).replace('·', ' ');
            case "some" ->
                Stream.generate(() -> value("one", words))
                        .limit(random.nextInt(7))
                        .collect(Collectors.joining());
            case "int" -> "(" + (random.nextInt(41) - 20) + ")";
            case "numeric" -> numeric(1 + random.nextInt(80), random.nextInt(20));
            case "small" -> numeric(1 + random.nextInt(12), random.nextInt(4));
            case "float8" -> "'" + Double.longBitsToDouble(random.nextLong()) + "'::float8";
            case "float4" -> "'" + Float.intBitsToFloat(random.nextInt()) + "'::float4";
            case "timestamp" -> "timestamp '" + moment() + "'";
            case "timestamptz" -> "timestamptz '" + moment() + "'";
            case "interval" ->
                "interval '%d mons %d days %d us'"
                        .formatted(
                                random.nextInt(61) - 30,
                                random.nextInt(101) - 50,
                                random.nextLong() >> (25 + random.nextInt(38)));
            case "regex" -> regex(2);
            default -> throw new IllegalArgumentException(kind);
        };
    }

    private String numeric(int bits, int scale) {
        return "(" + (random.nextInt(4) == 0 ? "-" : "")
                + new BigDecimal(new BigInteger(bits, random), scale).toPlainString() + "::numeric)";
    }

    private LocalDateTime moment() {
        LocalDateTime hour = LocalDateTime.of(1981, 1, 1, 0, 0).plusHours(random.nextInt(500_000));
        return random.nextBoolean() ? hour : hour.plusNanos(1000L * random.nextInt(Integer.MAX_VALUE));
    }

    private String regex(int depth) {
        StringBuilder regex = new StringBuilder();
        for (int parts = 1 + random.nextInt(3); parts > 0; parts--) {
            boolean group = depth > 0 && random.nextInt(3) == 0;
            regex.append(group ? pick("( ( (?:") + regex(depth - 1) + ")" : pick("a b c a b . [ab] [^a]"));
            regex.append(random.nextBoolean() ? "" : pick("* + ? * + ? *? +? ?? {2} {1,2} {0,2}?"));
        }
        return random.nextInt(5) == 0 ? regex + "|" + regex(Math.max(depth - 1, 0)) : regex.toString();
    }

    private String pick(String words) {
        String[] choices = words.split(" ", -1);
        return choices[random.nextInt(choices.length)];
    }
}
