package io.intarsia.sql.dependency;

import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * What an object of a site may use directly when it runs. It may list too much, but never too little.
 *
 * @param routines each by its signature, or by its bare name where the overload is not known
 * @param raises whether it can raise an error of its own
 * @param unknown why it may use anything else as well, such as {@code runs dynamic SQL}
 */
public record Dependencies(List<Access> accesses, List<String> routines, boolean raises, Optional<String> unknown) {
    public static final Dependencies NONE = new Builder().build();

    /**
     * One use of a relation.
     *
     * @param assigned the columns that an UPDATE may set; none if it may set any
     */
    public record Access(RelationName relation, RelationOperation operation, Set<String> assigned) {
        public boolean maySet(Collection<String> columns) {
            return operation == RelationOperation.UPDATE
                    && (assigned.isEmpty() || !Collections.disjoint(assigned, columns));
        }
    }

    public static Dependencies on(RelationName relation, Collection<RelationOperation> operations) {
        return new Builder().access(relation, operations).build();
    }

    public static Dependencies onRoutine(String routine) {
        return new Builder().routine(routine).build();
    }

    /** Collects dependencies, each once and in a fixed order. */
    public static final class Builder {
        private final Set<Access> accesses = new LinkedHashSet<>();
        private final Set<String> routines = new LinkedHashSet<>();
        private boolean raises;
        private Optional<String> unknown = Optional.empty();

        public Builder access(RelationName relation, Collection<RelationOperation> operations) {
            operations.forEach(operation -> accesses.add(new Access(relation, operation, Set.of())));
            return this;
        }

        public Builder update(RelationName relation, Set<String> assigned) {
            accesses.add(new Access(relation, RelationOperation.UPDATE, Set.copyOf(assigned)));
            return this;
        }

        public Builder routine(String routine) {
            routines.add(routine);
            return this;
        }

        public Builder raises() {
            raises = true;
            return this;
        }

        public Builder unknown(String reason) {
            unknown = unknown.or(() -> Optional.of(reason));
            return this;
        }

        public Dependencies build() {
            return new Dependencies(List.copyOf(accesses), List.copyOf(routines), raises, unknown);
        }
    }
}
