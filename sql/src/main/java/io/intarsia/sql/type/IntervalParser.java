package io.intarsia.sql.type;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import java.math.BigDecimal;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads an interval in PostgreSQL's, the SQL standard's or ISO 8601's form. */
final class IntervalParser {
    private static final Pattern FIELD = Pattern.compile("[\\s,@]*+(?:(?<sign>[+-]?)\\s*+(?:"
            + "(?<first>\\d++):(?<second>\\d++)(?::(?<third>\\d++))?(?<fraction>\\.\\d*+)?"
            + "|(?<years>\\d++)-(?<months>\\d++)"
            + "|(?<amount>\\d++\\.?\\d*+|\\.\\d++))(?:\\s*+(?!ago)(?<unit>[a-z]++))?"
            + "|(?<ago>ago$))");
    private static final Pattern ISO = Pattern.compile("P(?!$)(?:NY)?(?:NM)?(?:NW)?(?:ND)?(?:T(?:NH)?(?:NM)?(?:NS)?)?"
            .replace("N", "(-?\\d++\\.?\\d*+|-?\\.\\d++)"));
    private static final Pattern ISO_ALTERNATIVE =
            Pattern.compile("P(\\d++)-(\\d++)()-(\\d++)(?:T(\\d++):(\\d++):(\\d++\\.?\\d*+))?");
    private static final List<DateTimeUnit> ISO_UNITS = List.of(
            DateTimeUnit.YEAR,
            DateTimeUnit.MONTH,
            DateTimeUnit.WEEK,
            DateTimeUnit.DAY,
            DateTimeUnit.HOUR,
            DateTimeUnit.MINUTE,
            DateTimeUnit.SECOND);
    private static final int LONGEST_TEXT = 256;

    private final String text;
    private final Optional<IntervalFields> fields;
    private final Set<DateTimeUnit> seen = EnumSet.noneOf(DateTimeUnit.class);
    private long months;
    private long days;
    private long micros;

    private IntervalParser(String text, SqlType type) {
        this.text = text;
        this.fields = IntervalFields.of(type);
    }

    static Interval parse(String text, SqlType type) {
        try {
            return new IntervalParser(text, type).parse();
        } catch (ArithmeticException | NumberFormatException tooLarge) {
            throw SqlState.INTERVAL_FIELD_OVERFLOW.error("interval field value out of range: \"" + text + "\"");
        }
    }

    private Interval parse() {
        require(text.length() <= LONGEST_TEXT);
        String folded = TextForms.trim(text).toLowerCase(Locale.ROOT);
        if (folded.matches("[+-]?infinity")) {
            throw SqlError.unsupported("an infinite interval");
        }
        boolean ago = false;
        if (!readIso(ISO.matcher(text)) && !readIso(ISO_ALTERNATIVE.matcher(text))) {
            ago = readFields(folded);
        }
        if (Interval.isInfinite(months, days, micros)) {
            throw SqlError.unsupported("an infinite interval");
        }
        Interval interval = Interval.of(months, days, micros);
        return ago ? interval.negated() : interval;
    }

    private boolean readIso(Matcher iso) {
        if (!iso.matches()) {
            return false;
        }
        for (int group = 1; group <= ISO_UNITS.size(); group++) {
            if (iso.group(group) != null && !iso.group(group).isEmpty()) {
                add(new BigDecimal(iso.group(group)), ISO_UNITS.get(group - 1));
            }
        }
        return true;
    }

    /** Reads from the right, since a bare number counts days if hours follow it. Returns whether "ago" was there. */
    private boolean readFields(String folded) {
        Deque<Matcher> found = new ArrayDeque<>();
        for (int position = 0;
                position < folded.length();
                position = found.getFirst().end()) {
            Matcher field = FIELD.matcher(folded).region(position, folded.length());
            require(field.lookingAt());
            found.push(field);
        }
        boolean ago = !found.isEmpty() && found.getFirst().group("ago") != null;
        if (ago) {
            found.pop();
        }
        require(!found.isEmpty());
        // No unit can be implied before "ago", and a quarter is none that an interval may name.
        DateTimeUnit bare =
                ago ? DateTimeUnit.QUARTER : fields.map(IntervalFields::last).orElse(DateTimeUnit.SECOND);
        for (Matcher field : found) {
            DateTimeUnit unit = readField(field, bare);
            bare = unit == DateTimeUnit.HOUR ? DateTimeUnit.DAY : unit;
        }
        return ago;
    }

    private DateTimeUnit readField(Matcher field, DateTimeUnit bare) {
        String sign = field.group("sign");
        DateTimeUnit unit = field.group("unit") == null
                ? bare
                : DateTimeUnit.named(field.group("unit")).orElseThrow(() -> TextForms.invalid(text, SqlType.INTERVAL));
        if (field.group("first") != null) {
            readTime(field, sign);
            return DateTimeUnit.HOUR;
        }
        if (field.group("years") != null) {
            int monthsOfYear = below(12, field.group("months"));
            add(
                    new BigDecimal(sign + (Integer.parseInt(field.group("years")) * 12L + monthsOfYear)),
                    DateTimeUnit.MONTH);
            return DateTimeUnit.MONTH;
        }

        require(unit != DateTimeUnit.QUARTER);
        BigDecimal amount = new BigDecimal(sign + field.group("amount"));
        add(amount, unit);
        if (unit == DateTimeUnit.SECOND && amount.remainder(BigDecimal.ONE).signum() != 0) {
            require(seen.add(DateTimeUnit.MILLISECOND) && seen.add(DateTimeUnit.MICROSECOND));
        }
        return unit;
    }

    private void readTime(Matcher field, String sign) {
        String fraction = Objects.requireNonNullElse(field.group("fraction"), "");
        boolean minutesFirst = field.group("third") == null
                && (!fraction.isEmpty() || fields.equals(Optional.of(IntervalFields.MINUTE_TO_SECOND)));
        String minutes = field.group(minutesFirst ? "first" : "second");
        String seconds = Objects.requireNonNullElse(field.group(minutesFirst ? "second" : "third"), "0");
        add(new BigDecimal(sign + (minutesFirst ? "0" : field.group("first"))), DateTimeUnit.HOUR);
        add(new BigDecimal(sign + below(60, minutes)), DateTimeUnit.MINUTE);
        add(new BigDecimal(sign + below(61, seconds) + fraction), DateTimeUnit.SECOND);
        require(seen.add(DateTimeUnit.MILLISECOND) && seen.add(DateTimeUnit.MICROSECOND));
    }

    private static int below(int limit, String digits) {
        int value = Integer.parseInt(digits);
        if (value >= limit) {
            throw new ArithmeticException("the field must be below " + limit);
        }
        return value;
    }

    /** A fraction of a year goes to the nearest month; one of a month, week or day flows down into days and time. */
    private void add(BigDecimal amount, DateTimeUnit unit) {
        require(seen.add(unit));
        long whole = amount.toBigInteger().longValueExact();
        double fraction = amount.remainder(BigDecimal.ONE).doubleValue();
        Interval length = unit.length();
        months += (long) Math.toIntExact(whole * Integer.signum(length.months())) * length.months();
        days += Math.toIntExact(Math.multiplyExact(whole, length.days()));
        micros = Math.addExact(micros, Math.multiplyExact(whole, length.microseconds()));
        if (length.months() > 1) {
            months += (long) Math.rint(fraction * length.months());
        } else if (length.microseconds() > 0) {
            addMicros(fraction * (double) length.microseconds());
        } else {
            double fractionalDays = fraction * (double) length.span().toDays();
            days += (long) fractionalDays;
            addMicros(fractionalDays % 1 * (double) DateTimes.MICROS_PER_DAY);
        }
    }

    private void addMicros(double amount) {
        micros = Math.addExact(micros, (long) amount + (long) Math.rint(amount % 1));
    }

    private void require(boolean wellFormed) {
        if (!wellFormed) {
            throw TextForms.invalid(text, SqlType.INTERVAL);
        }
    }
}
