package io.intarsia.config;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;

/** A place in the file. Lines and columns count from 1. */
public record FilePosition(String file, int line, int column) {
    /** The place of a character of the file's text. */
    static FilePosition at(String file, String text, int index) {
        int lineStart = text.lastIndexOf('\n', index - 1) + 1;
        long breaks = text.chars().limit(lineStart).filter(next -> next == '\n').count();
        return new FilePosition(file, (int) breaks + 1, text.codePointCount(lineStart, index) + 1);
    }

    public SqlError error(String message) {
        return SqlState.CONFIG_FILE_ERROR.error(this + ": " + message);
    }

    @Override
    public String toString() {
        return file + ":" + line + ":" + column;
    }
}
