package io.intarsia.cli.print;

/** The forms in which rows are printed. */
public enum OutputFormat {
    TABLE,
    /** RFC 4180 with a header. A null is an empty field, and empty text is quoted. */
    CSV,
    /** An array of objects for each result. */
    JSON
}
