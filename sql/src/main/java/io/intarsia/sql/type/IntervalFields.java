package io.intarsia.sql.type;

import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** The fields that an interval type is restricted to. The type's scale holds their {@link #code}. */
enum IntervalFields {
    YEAR,
    MONTH,
    DAY,
    HOUR,
    MINUTE,
    SECOND,
    YEAR_TO_MONTH,
    DAY_TO_HOUR,
    DAY_TO_MINUTE,
    DAY_TO_SECOND,
    HOUR_TO_MINUTE,
    HOUR_TO_SECOND,
    MINUTE_TO_SECOND;

    static IntervalFields named(String sql) {
        return valueOf(sql.toUpperCase(Locale.ROOT).replace(' ', '_'));
    }

    static Optional<IntervalFields> of(SqlType type) {
        return type.scale() == SqlType.ANY
                ? Optional.empty()
                : Optional.of(List.of(values()).get(type.scale()));
    }

    int code() {
        return List.of(values()).indexOf(this);
    }

    String sql() {
        return name().toLowerCase(Locale.ROOT).replace('_', ' ');
    }

    /** The finest field, which a bare number counts and below which values are cut. */
    DateTimeUnit last() {
        return DateTimeUnit.valueOf(name().substring(name().lastIndexOf('_') + 1));
    }
}
