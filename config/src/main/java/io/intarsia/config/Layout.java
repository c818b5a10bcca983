package io.intarsia.config;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/**
 * One federation as its file declares it. Names are folded to lower case; maps keep the file's order.
 *
 * @param collation a language tag such as {@code en-US}, or empty for code point order
 */
public record Layout(
        String name,
        String defaultSite,
        Optional<String> collation,
        TransactionSettings transactions,
        QuerySettings queries,
        Map<String, SiteLayout> sites,
        Map<String, TableLayout> tables) {
    public Layout {
        sites = Collections.unmodifiableMap(new LinkedHashMap<>(sites));
        tables = Collections.unmodifiableMap(new LinkedHashMap<>(tables));
    }
}
