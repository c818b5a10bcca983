package io.intarsia.rewriter.localize;

import io.intarsia.rewriter.algebra.Column;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** What the layout and the filters tell about some rows. */
public record KnownRowProperties(ValueDomain domain, Set<PartitionMembership> parts) {
    public static final KnownRowProperties NONE = new KnownRowProperties(ValueDomain.ANY, Set.of());

    /** Forgetting a fact is safe, and keeps a join of many tables quick to plan. */
    private static final int MOST_PARTS = 100;

    /** Facts about rows of which both are true, such as joined ones. */
    public KnownRowProperties and(KnownRowProperties other) {
        Set<PartitionMembership> all = new LinkedHashSet<>(parts);
        other.parts.stream().limit(Math.max(0, MOST_PARTS - parts.size())).forEach(all::add);
        return new KnownRowProperties(domain.intersect(other.domain), all);
    }

    /** Facts about the rows of a union. */
    public KnownRowProperties or(KnownRowProperties other) {
        Set<PartitionMembership> common = new LinkedHashSet<>(parts);
        common.retainAll(other.parts);
        return new KnownRowProperties(domain.union(other.domain), common);
    }

    /** The facts about these columns alone, as facts about the columns that they map to. */
    public KnownRowProperties renamed(Map<Column, Column> names) {
        Set<PartitionMembership> kept = new LinkedHashSet<>();
        parts.forEach(part -> part.renamed(names).ifPresent(kept::add));
        return new KnownRowProperties(domain.renamed(names), kept);
    }

    /** The facts about these columns alone. */
    public KnownRowProperties about(Collection<Column> columns) {
        return renamed(columns.stream().distinct().collect(Collectors.toMap(column -> column, column -> column)));
    }

    /** Whether no row can satisfy both. */
    public boolean contradicts(KnownRowProperties other) {
        for (PartitionMembership part : parts) {
            for (PartitionMembership otherPart : other.parts) {
                if (part.division() == otherPart.division()
                        && part.index() != otherPart.index()
                        && part.columns().equals(otherPart.columns())) {
                    return true;
                }
            }
        }
        return domain.intersect(other.domain).impossible();
    }

    /** Whether rows that agree in these columns always come from the same one of several sets of rows. */
    public static boolean separate(List<KnownRowProperties> sets, Collection<Column> columns) {
        return sets.get(0).parts.stream()
                .filter(part -> columns.containsAll(part.columns()))
                .anyMatch(first -> {
                    Set<Integer> seen = new HashSet<>();
                    return sets.stream()
                            .allMatch(facts ->
                                    facts.indexLike(first).map(seen::add).orElse(false));
                });
    }

    /** The part to which these rows belong in the same division, by the same columns. */
    public Optional<Integer> indexLike(PartitionMembership other) {
        for (PartitionMembership part : parts) {
            if (part.division() == other.division() && part.columns().equals(other.columns())) {
                return Optional.of(part.index());
            }
        }
        return Optional.empty();
    }
}
