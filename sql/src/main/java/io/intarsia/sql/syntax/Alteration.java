package io.intarsia.sql.syntax;

import java.util.List;
import java.util.Optional;
import java.util.Set;

/** One change to a table. A constraint that was given no name has an empty one. */
public sealed interface Alteration {
    /** A new column, with its default, its identity and its constraints as further alterations. */
    record AddColumn(String column, TypeName type, boolean ifNotExists, List<Alteration> clauses)
            implements Alteration {}

    /** LIKE, with the words that follow each INCLUDING and no later EXCLUDING. */
    record Like(SchemaTableName table, Set<String> including) implements Alteration {}

    /** DROP COLUMN. */
    record DropColumn(String column, boolean ifExists, boolean cascade) implements Alteration {}

    /** RENAME COLUMN. */
    record RenameColumn(String column, String newName) implements Alteration {}

    /** SET DATA TYPE. */
    record SetType(String column, TypeName type, Optional<String> using) implements Alteration {}

    /** SET DEFAULT, or DROP DEFAULT. */
    record SetDefault(String column, Optional<String> expression) implements Alteration {}

    /** DROP NOT NULL, or SET NOT NULL. */
    record SetNullable(String column, boolean nullable) implements Alteration {}

    /** GENERATED ALWAYS AS (expression) STORED. */
    record Compute(String column, String expression) implements Alteration {}

    /** GENERATED ... AS IDENTITY. */
    record AddIdentity(String column, boolean always, SequenceClauses clauses) implements Alteration {}

    /** SET GENERATED, RESTART, and SET with an option of the identity's sequence. */
    record SetIdentity(String column, Optional<Boolean> always, SequenceClauses clauses) implements Alteration {}

    /** DROP IDENTITY. */
    record DropIdentity(String column, boolean ifExists) implements Alteration {}

    /** A primary key, a unique constraint or an index. */
    record AddIndex(IndexDefinition index) implements Alteration {}

    /** A CHECK constraint, which must hold for the existing rows if {@code validate}. */
    record AddCheck(CheckDefinition check, boolean validate) implements Alteration {}

    /** A foreign key. No referenced columns stand for the primary key. */
    record AddForeignKey(
            String name,
            List<String> columns,
            SchemaTableName referencedTable,
            List<String> referencedColumns,
            Action onUpdate,
            Action onDelete,
            boolean validate)
            implements Alteration {
        /** What follows ON UPDATE or ON DELETE. */
        public enum Action {
            NO_ACTION,
            RESTRICT,
            CASCADE,
            SET_NULL,
            SET_DEFAULT
        }
    }

    /** VALIDATE CONSTRAINT. */
    record ValidateConstraint(String name) implements Alteration {}

    /** DROP CONSTRAINT. */
    record DropConstraint(String name, boolean ifExists, boolean cascade) implements Alteration {}

    /** RENAME CONSTRAINT. */
    record RenameConstraint(String name, String newName) implements Alteration {}
}
