package io.intarsia.cli.adopt;

import io.intarsia.rewriter.definition.TableDefinition;
import java.util.List;
import java.util.regex.Pattern;

/** A table that exists in one of the databases. */
record DiscoveredTable(String site, TableDefinition definition) {
    String name() {
        return definition.name().name();
    }

    /** Equal for tables that could be parts of one. */
    List<List<Object>> shape() {
        return definition.columns().stream()
                .<List<Object>>map(column -> List.of(column.name(), column.type()))
                .toList();
    }

    /** Its name without a number or the site's name at the end, as in {@code account2} or {@code account_turin}. */
    String stem() {
        String stem = name().replaceFirst("(_?\\d+|_" + Pattern.quote(site) + ")$", "");
        return stem.isEmpty() ? name() : stem;
    }
}
