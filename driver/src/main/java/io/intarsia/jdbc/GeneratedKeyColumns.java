package io.intarsia.jdbc;

import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** JDBC's three ways to ask for generated keys, as one list: null for none, and empty for all columns. */
final class GeneratedKeyColumns {
    private GeneratedKeyColumns() {}

    static @Nullable List<String> of(int generatedKeys) {
        return generatedKeys == Statement.RETURN_GENERATED_KEYS ? List.of() : null;
    }

    static @Nullable List<String> of(int @Nullable [] numbers) throws SQLException {
        if (numbers != null && numbers.length > 0) {
            throw SqlExceptions.unsupported("asking for generated keys by column number");
        }
        return null;
    }

    static @Nullable List<String> of(String @Nullable [] names) {
        if (names == null || (names.length == 1 && names[0].equals("*"))) {
            return List.of();
        }
        return names.length == 0 ? null : List.of(names);
    }
}
