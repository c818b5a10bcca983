package io.intarsia.rewriter.function.library;

/** {@code to_char} and its inverses. */
final class FormattingFunctions {
    private FormattingFunctions() {}

    static void define(Scalars scalars) {
        switch (scalars.name()) {
            default -> {}
        }
    }
}
