package io.intarsia.federation.session;

import io.intarsia.federation.rows.Rows;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The rows of a result, with their heading. They stay readable whatever the session does next, short of closing. */
public interface ResultCursor extends Rows {
    ResultColumns heading();

    static ResultCursor of(ResultColumns heading, List<@Nullable Object[]> rows) {
        return new ResultCursor() {
            private int position;

            @Override
            public ResultColumns heading() {
                return heading;
            }

            @Override
            public @Nullable Object @Nullable [] next() {
                return position < rows.size() ? rows.get(position++) : null;
            }
        };
    }
}
