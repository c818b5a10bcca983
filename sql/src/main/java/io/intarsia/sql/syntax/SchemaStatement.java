package io.intarsia.sql.syntax;

import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** A DDL statement as written. Names are folded and have lost their schema, since there is only one. */
public sealed interface SchemaStatement extends Statement {
    /** The kinds of named object. */
    enum ObjectKind {
        TABLE,
        VIEW,
        INDEX,
        SEQUENCE,
        TYPE;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** CREATE TABLE, as the alterations that lead to it from a table without columns. */
    record CreateTable(SchemaTableName name, boolean ifNotExists, List<Alteration> elements)
            implements SchemaStatement {}

    /** CREATE TABLE AS, whose {@code columns} rename the query's first ones. */
    record CreateTableAs(
            SchemaTableName name, boolean ifNotExists, List<String> columns, String query, boolean withData)
            implements SchemaStatement {}

    /** ALTER TABLE, other than RENAME TO. */
    record AlterTable(SchemaTableName name, boolean ifExists, List<Alteration> alterations)
            implements SchemaStatement {}

    /** CREATE INDEX. The index's name is empty if none was given. */
    record CreateIndex(SchemaTableName table, boolean ifNotExists, IndexDefinition index) implements SchemaStatement {}

    /** CREATE VIEW, whose {@code columns} rename the query's first ones. */
    record CreateView(SchemaTableName name, boolean orReplace, List<String> columns, String query)
            implements SchemaStatement {}

    /** CREATE SEQUENCE. */
    record CreateSequence(SchemaTableName name, boolean ifNotExists, SequenceClauses clauses)
            implements SchemaStatement {}

    /** ALTER SEQUENCE, other than RENAME TO. */
    record AlterSequence(SchemaTableName name, boolean ifExists, SequenceClauses clauses) implements SchemaStatement {}

    /** CREATE TYPE AS ENUM. */
    record CreateEnum(SchemaTableName name, List<String> labels) implements SchemaStatement {}

    /** ALTER TYPE ADD VALUE, before or after a neighbour, or else at the end. */
    record AddLabel(SchemaTableName type, boolean ifNotExists, String label, boolean before, Optional<String> neighbour)
            implements SchemaStatement {}

    /** CREATE EXTENSION. */
    record CreateExtension(String name, boolean ifNotExists) implements SchemaStatement {}

    /** CREATE SCHEMA. */
    record CreateSchema(String name, boolean ifNotExists) implements SchemaStatement {}

    /** ALTER ... RENAME TO. */
    record Rename(ObjectKind kind, SchemaTableName name, boolean ifExists, String newName) implements SchemaStatement {}

    /** DROP. */
    record Drop(ObjectKind kind, List<SchemaTableName> names, boolean ifExists, boolean cascade)
            implements SchemaStatement {}

    /** TRUNCATE. */
    record Truncate(List<SchemaTableName> tables, boolean restartIdentity, boolean cascade)
            implements SchemaStatement {}

    /** COMMENT ON an object, or on a column of it. */
    record Comment(ObjectKind kind, SchemaTableName name, Optional<String> column, Optional<String> text)
            implements SchemaStatement {}

    /** ANALYZE, of all tables if none is named. */
    record Analyze(List<SchemaTableName> tables) implements SchemaStatement {}
}
