package io.intarsia.federation.catalog;

import io.intarsia.rewriter.algebra.ForeignKey;
import io.intarsia.rewriter.algebra.FragmentCopy;
import io.intarsia.rewriter.definition.ColumnDefinition;
import io.intarsia.rewriter.definition.TableDefinition;
import io.intarsia.rewriter.schema.Sequence;
import io.intarsia.sql.syntax.CheckDefinition;
import io.intarsia.sql.syntax.IndexDefinition;
import io.intarsia.sql.syntax.SchemaTableName;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A table or view as one site's catalog describes it.
 *
 * @param definition in PostgreSQL's terms and folded names; its name and its foreign keys have the site's schemas
 * @param sqlName qualified and quoted
 * @param columns by their folded names
 * @param objectNames the quoted name of each constraint and index, by its folded name
 * @param sequences the site's own sequences that feed columns, by the columns' folded names
 * @param exactText whether all its text columns compare as the database does by default
 */
public record StoredTable(
        TableDefinition definition,
        String sqlName,
        boolean view,
        Map<String, FragmentCopy.StoredColumn> columns,
        Map<String, String> objectNames,
        Map<String, Sequence> sequences,
        boolean exactText,
        Optional<CatalogEntryComment> entryComment) {
    /** In the site's schema. */
    public SchemaTableName name() {
        return definition.name();
    }

    /** The same table under another name in the site's SQL. */
    public StoredTable renamed(String newSqlName) {
        return new StoredTable(definition, newSqlName, view, columns, objectNames, sequences, exactText, entryComment);
    }

    /** Collects a table from the rows of a site's catalog. */
    public static final class Builder {
        private final List<ColumnDefinition> columns = new ArrayList<>();
        private final List<IndexDefinition> indexes = new ArrayList<>();
        private final List<CheckDefinition> checks = new ArrayList<>();
        private final List<ForeignKey> foreignKeys = new ArrayList<>();
        private final Map<String, FragmentCopy.StoredColumn> storage = new HashMap<>();
        private final Map<String, String> objectNames = new HashMap<>();
        private final Map<String, Sequence> sequences = new HashMap<>();
        private final SchemaTableName name;
        private final String sqlName;
        private final boolean view;
        private final Optional<String> comment;
        private boolean exactText = true;

        public Builder(String schema, String name, String sqlName, boolean view, @Nullable String comment) {
            this.name = new SchemaTableName(schema, name);
            this.sqlName = sqlName;
            this.view = view;
            this.comment = Optional.ofNullable(comment);
        }

        public SchemaTableName name() {
            return name;
        }

        /**
         * Adds the next column.
         *
         * @param exact whether it compares text as the database does by default
         * @param sequence the site's own that feeds it
         */
        public void add(
                ColumnDefinition column, FragmentCopy.StoredColumn stored, boolean exact, @Nullable Sequence sequence) {
            columns.add(column);
            storage.put(column.name(), stored);
            exactText &= exact;
            if (sequence != null) {
                sequences.put(column.name(), sequence);
            }
        }

        public void add(IndexDefinition index) {
            indexes.add(index);
        }

        public void add(CheckDefinition check) {
            checks.add(check);
        }

        public void add(ForeignKey key) {
            foreignKeys.add(key);
        }

        /** Records how the site's SQL names a constraint or an index. */
        public void nameObject(String folded, String quoted) {
            objectNames.put(folded, quoted);
        }

        StoredTable build() {
            TableDefinition definition = new TableDefinition(
                    name, columns, indexes, checks, foreignKeys, CatalogEntryComment.strip(comment));
            return new StoredTable(
                    definition,
                    sqlName,
                    view,
                    Map.copyOf(storage),
                    Map.copyOf(objectNames),
                    Map.copyOf(sequences),
                    exactText,
                    CatalogEntryComment.in(comment));
        }
    }
}
