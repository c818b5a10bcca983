package io.intarsia.rewriter.render;

import io.intarsia.rewriter.algebra.Expression.Call;
import java.util.Optional;

/** Unwinds the writers when the target cannot say something. It never leaves this package. */
final class NotPushable extends RuntimeException {
    private static final long serialVersionUID = 1;

    NotPushable(String construct) {
        super(construct, null, false, false);
    }

    static String require(Optional<String> template, Object construct) {
        return template.orElseThrow(() -> new NotPushable(
                construct instanceof Call call
                        ? call.function().name()
                        : construct.getClass().getSimpleName()));
    }

    static void unless(boolean sayable, String construct) {
        if (!sayable) {
            throw new NotPushable(construct);
        }
    }
}
