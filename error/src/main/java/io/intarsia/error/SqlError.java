package io.intarsia.error;

import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** A failure with PostgreSQL's SQLState and fields. The driver hands it to the application as an {@code SQLException}. */
public class SqlError extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final String code;
    private final Map<ErrorField, String> fields = new EnumMap<>(ErrorField.class);

    /** Takes a bare code because a site may raise one that {@link SqlState} does not list. */
    public SqlError(String code, String message, @Nullable Throwable cause) {
        super(message, cause);
        this.code = code;
    }

    /** The refusal of a construct that cannot be given PostgreSQL's exact meaning. */
    public static SqlError unsupported(String construct) {
        return SqlState.FEATURE_NOT_SUPPORTED.error(construct + " is not supported");
    }

    public String code() {
        return code;
    }

    public boolean is(SqlState state) {
        return code.equals(state.code());
    }

    public Optional<String> field(ErrorField field) {
        return Optional.ofNullable(fields.get(field));
    }

    /** Sets a field of this error, or with null clears it. */
    public SqlError with(ErrorField field, @Nullable String value) {
        fields.compute(field, (any, old) -> value);
        return this;
    }

    public SqlError withPosition(int position) {
        return with(ErrorField.POSITION, String.valueOf(position));
    }

    /** 0 if there is none. */
    public int position() {
        return field(ErrorField.POSITION).map(Integer::parseInt).orElse(0);
    }

    /** A new error with the same code, fields and cause. */
    public SqlError reworded(UnaryOperator<String> wording) {
        return copy(wording.apply(primaryMessage()), getCause());
    }

    /** A new error with the same code, message and fields. */
    public SqlError causedBy(@Nullable Throwable cause) {
        return copy(primaryMessage(), cause);
    }

    private SqlError copy(String message, @Nullable Throwable cause) {
        SqlError copy = new SqlError(code, message, cause);
        copy.fields.putAll(fields);
        return copy;
    }

    /** The message without any field. */
    public String primaryMessage() {
        return String.valueOf(super.getMessage());
    }

    /** One line with the detail, the hint and the site, for logs and for other errors to quote. */
    @Override
    public String getMessage() {
        return primaryMessage()
                + field(ErrorField.DETAIL).map("; "::concat).orElse("")
                + field(ErrorField.HINT).map("; "::concat).orElse("")
                + field(ErrorField.SITE).map(site -> " (at site " + site + ")").orElse("");
    }
}
