package io.intarsia.sql.syntax;

import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * The options written for a sequence or an identity.
 *
 * @param written the first word of each, but for NO
 * @param numbers the values of those that have one, by that word
 * @param owner the column after OWNED BY; empty for NONE
 */
public record SequenceClauses(
        Set<String> written,
        Map<String, Long> numbers,
        Optional<TypeName> type,
        boolean cycle,
        Optional<QualifiedName> owner) {
    /** No option at all. */
    public static final SequenceClauses NONE =
            new SequenceClauses(Set.of(), Map.of(), Optional.empty(), false, Optional.empty());
}
