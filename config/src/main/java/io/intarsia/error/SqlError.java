package io.intarsia.error;

import org.jspecify.annotations.Nullable;

/** A failure with PostgreSQL's SQLState. The driver hands it to the application as an {@code SQLException}. */
public class SqlError extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final String code;
    private int position;

    /** Takes a bare code because a site may raise one that {@link SqlState} does not list. */
    public SqlError(String code, String message, @Nullable Throwable cause) {
        super(message, cause);
        this.code = code;
    }

    /** The refusal of a construct that cannot be given PostgreSQL's exact meaning. */
    public static SqlError unsupported(String construct) {
        return SqlState.FEATURE_NOT_SUPPORTED.error(construct + " is not supported");
    }

    /** Says where in the statement the fault lies, in characters from 1. */
    public SqlError withPosition(int character) {
        position = character;
        return this;
    }

    /** 0 if it is not known. */
    public int position() {
        return position;
    }

    public String code() {
        return code;
    }

    public boolean is(SqlState state) {
        return code.equals(state.code());
    }

    @Override
    public String getMessage() {
        return String.valueOf(super.getMessage());
    }
}
