package io.intarsia.rewriter.explain;

import java.util.Collection;
import java.util.Locale;
import java.util.TreeSet;

/** How far a statement reaches. */
public enum RequestKind {
    /** Touches no site. */
    LOCAL_REQUEST,
    /** Only reads, at one site. */
    REMOTE_REQUEST,
    /** Writes, at one site. */
    REMOTE_TRANSACTION,
    /** Reads or writes at several sites. */
    DISTRIBUTED_REQUEST;

    /** The first line of a plan, such as {@code Distributed request: milan, turin}. */
    public static String heading(Collection<String> sites, boolean writes) {
        RequestKind kind = sites.isEmpty()
                ? LOCAL_REQUEST
                : sites.size() > 1 ? DISTRIBUTED_REQUEST : writes ? REMOTE_TRANSACTION : REMOTE_REQUEST;
        String words = kind.name().charAt(0)
                + kind.name().substring(1).toLowerCase(Locale.ROOT).replace('_', ' ');
        return sites.isEmpty() ? words : words + ": " + String.join(", ", new TreeSet<>(sites));
    }
}
