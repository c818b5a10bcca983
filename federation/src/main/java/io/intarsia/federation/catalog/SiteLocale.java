package io.intarsia.federation.catalog;

/** What a site does with text when a statement names no collation. */
public enum SiteLocale {
    /** UTF-8 with libc's C or POSIX for both collation and character classes, in the database and every column. */
    C,
    /** UTF-8 in code point order everywhere, but with Unicode's character classes, like {@code C.UTF-8}. */
    CODE_POINT_ORDER,
    /** UTF-8 with any other collation. */
    LINGUISTIC,
    /** An encoding other than UTF-8. */
    OTHER_ENCODING,
    /** No encoding at all, so each byte of the driver's UTF-8 is a character. */
    NO_ENCODING;

    public boolean isUtf8() {
        return this != OTHER_ENCODING && this != NO_ENCODING;
    }

    public boolean countsCharacters() {
        return this != NO_ENCODING;
    }
}
