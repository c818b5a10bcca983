package io.intarsia.federation.session;

import io.intarsia.federation.rows.Rows;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The rows of a result, with their heading. They stay readable whatever the session does next, short of closing. */
public interface Cursor extends Rows {
    Heading heading();

    static Cursor of(Heading heading, List<@Nullable Object[]> rows) {
        return new Cursor() {
            private int position;

            @Override
            public Heading heading() {
                return heading;
            }

            @Override
            public @Nullable Object @Nullable [] next() {
                return position < rows.size() ? rows.get(position++) : null;
            }
        };
    }
}
