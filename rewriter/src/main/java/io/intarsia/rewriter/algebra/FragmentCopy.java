package io.intarsia.rewriter.algebra;

import static java.util.Objects.requireNonNull;

import java.util.Map;

/**
 * A fragment's physical table at one site.
 *
 * @param table its name in the site's SQL, qualified and quoted
 * @param columns by the names that they have in the virtual schema
 */
public record FragmentCopy(String site, String table, Map<String, StoredColumn> columns) {
    /**
     * A physical column.
     *
     * @param name quoted
     * @param reading SQL, with {@code {0}} for the column, that gives a value which behaves like the virtual type
     * @param rounded whether it holds finer values than are read, so that the site tells apart values that look equal
     */
    public record StoredColumn(String name, String reading, Writing writing, boolean rounded) {
        public StoredColumn(String name, String reading, Writing writing) {
            this(name, reading, writing, false);
        }

        public StoredColumn(String name, String reading) {
            this(name, reading, Writing.PLAIN);
        }
    }

    /** How a site takes a value for a column. Only columns that were not created through the driver are special. */
    public enum Writing {
        PLAIN,
        /** An identity that is GENERATED ALWAYS: INSERT needs OVERRIDING SYSTEM VALUE. */
        OVERRIDING,
        /** The site computes it, so no statement may name it. */
        NEVER,
        /** It has a type of the engine's own that can only be read, as text. Writing anything but null to it is refused. */
        REFUSED;

        public static Writing of(TableColumn.Generation atSite) {
            return switch (atSite) {
                case STORED -> NEVER;
                case IDENTITY_ALWAYS -> OVERRIDING;
                case NONE, IDENTITY_BY_DEFAULT -> PLAIN;
            };
        }
    }

    public FragmentCopy {
        columns = Map.copyOf(columns);
    }

    public StoredColumn column(TableColumn column) {
        return requireNonNull(columns.get(column.name()), column.name());
    }
}
