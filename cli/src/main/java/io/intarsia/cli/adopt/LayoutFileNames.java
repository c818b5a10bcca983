package io.intarsia.cli.adopt;

import io.intarsia.sql.parse.SqlText;
import io.intarsia.sql.type.Json;
import java.util.Set;

/** Chooses names, and writes them as YAML. */
final class LayoutFileNames {
    private LayoutFileNames() {}

    static String unused(String wanted, Set<String> taken) {
        String name = wanted;
        for (int number = 2; taken.contains(name); number++) {
            name = wanted + "_" + number;
        }
        return name;
    }

    /** A name that does not fold to itself needs SQL's quotes, inside YAML's. */
    static String yaml(String name) {
        return name.matches("[a-z_][a-z0-9_]*") && !name.equals("null") ? name : Json.quote(SqlText.quote(name));
    }
}
