package io.intarsia.config;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;

/** A place in the file. Lines and columns count from 1. */
public record Position(String file, int line, int column) {
    public SqlError error(String message) {
        return SqlState.CONFIG_FILE_ERROR.error(this + ": " + message);
    }

    @Override
    public String toString() {
        return file + ":" + line + ":" + column;
    }
}
