package io.intarsia.error;

/**
 * Violations of constraints in PostgreSQL's words, in which frameworks look for the constraint's name. A key is given as
 * {@code (a, b)=(1, 2)}. The caller adds the table's schema, which is the site's or the federation's.
 */
public final class ConstraintViolations {
    private ConstraintViolations() {}

    public static SqlError duplicateKey(String table, String constraint, String key) {
        return of(
                        SqlState.UNIQUE_VIOLATION,
                        "duplicate key value violates unique constraint \"%2$s\"",
                        table,
                        constraint)
                .with(ErrorField.DETAIL, "Key " + key + " already exists.");
    }

    public static SqlError missingParent(String table, String constraint, String key, String parent) {
        return of(
                        SqlState.FOREIGN_KEY_VIOLATION,
                        "insert or update on table \"%s\" violates foreign key constraint \"%s\"",
                        table,
                        constraint)
                .with(ErrorField.DETAIL, "Key " + key + " is not present in table \"" + parent + "\".");
    }

    public static SqlError stillReferenced(String table, String constraint, String key, String parent) {
        return of(
                        SqlState.FOREIGN_KEY_VIOLATION,
                        "violates foreign key constraint \"%2$s\" on table \"%1$s\"",
                        table,
                        constraint)
                .reworded(("update or delete on table \"" + parent + "\" ")::concat)
                .with(ErrorField.DETAIL, "Key " + key + " is still referenced from table \"" + table + "\".");
    }

    public static SqlError check(String table, String constraint) {
        return of(
                SqlState.CHECK_VIOLATION,
                "new row for relation \"%s\" violates check constraint \"%s\"",
                table,
                constraint);
    }

    public static SqlError notNull(String table, String column) {
        return ofColumn(
                "null value in column \"%2$s\" of relation \"%1$s\" violates not-null constraint", table, column);
    }

    /** A new unique index meets rows that are there already, as do the next two. */
    public static SqlError duplicateRows(String table, String index, String key) {
        return of(SqlState.UNIQUE_VIOLATION, "could not create unique index \"%2$s\"", table, index)
                .with(ErrorField.DETAIL, "Key " + key + " is duplicated.");
    }

    public static SqlError failingRows(String table, String constraint) {
        return of(
                SqlState.CHECK_VIOLATION,
                "check constraint \"%2$s\" of relation \"%1$s\" is violated by some row",
                table,
                constraint);
    }

    public static SqlError nullRows(String table, String column) {
        return ofColumn("column \"%2$s\" of relation \"%1$s\" contains null values", table, column);
    }

    private static SqlError of(SqlState state, String template, String table, String constraint) {
        return state.error(template.formatted(table, constraint))
                .with(ErrorField.TABLE, table)
                .with(ErrorField.CONSTRAINT, constraint);
    }

    private static SqlError ofColumn(String template, String table, String column) {
        return SqlState.NOT_NULL_VIOLATION
                .error(template.formatted(table, column))
                .with(ErrorField.TABLE, table)
                .with(ErrorField.COLUMN, column);
    }
}
