package io.intarsia.federation.define;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.federation.catalog.Catalog;
import io.intarsia.federation.catalog.CatalogEntry;
import io.intarsia.federation.catalog.CatalogEntryStore;
import io.intarsia.federation.catalog.CatalogLoader;
import io.intarsia.federation.catalog.MergedTable;
import io.intarsia.federation.catalog.PhysicalName;
import io.intarsia.federation.catalog.SchemaDefinitions;
import io.intarsia.federation.catalog.SchemaSnapshot;
import io.intarsia.federation.catalog.SiteCatalog;
import io.intarsia.federation.catalog.TableLocations;
import io.intarsia.federation.execute.StatementExecution;
import io.intarsia.federation.site.SiteThreads;
import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.bind.Binder;
import io.intarsia.rewriter.definition.TableDefinition;
import io.intarsia.sql.parse.Parser;
import io.intarsia.sql.syntax.SchemaStatement.ObjectKind;
import io.intarsia.sql.syntax.SchemaTableName;
import io.intarsia.sql.type.SqlType;
import io.intarsia.xa.connection.LockMode;
import io.intarsia.xa.isolation.StatementFootprint;
import io.intarsia.xa.isolation.StatementScope;
import io.intarsia.xa.site.Site;
import io.intarsia.xa.transaction.Transaction;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What one DDL statement works with: the transaction's view of the schema, its locks on names, and the sites. */
final class DdlContext {
    private final Catalog catalog;
    private final Transaction transaction;
    private final boolean alone;
    private final UncommittedSchema draft;
    private final DdlJournal journal;
    private final Map<String, String> settings;
    private final DdlQueryRunner statements;
    private final List<String> notices = new ArrayList<>();

    DdlContext(
            Catalog catalog,
            Transaction transaction,
            boolean alone,
            UncommittedSchema draft,
            DdlJournal journal,
            Map<String, String> settings,
            DdlQueryRunner statements) {
        this.catalog = catalog;
        this.transaction = transaction;
        this.alone = alone;
        this.draft = draft;
        this.journal = journal;
        this.settings = settings;
        this.statements = statements;
    }

    Catalog catalog() {
        return catalog;
    }

    Transaction transaction() {
        return transaction;
    }

    /** Whether the transaction commits right after this statement. */
    boolean alone() {
        return alone;
    }

    DdlJournal journal() {
        return journal;
    }

    UncommittedSchema draft() {
        return draft;
    }

    SchemaSnapshot schema() {
        return draft.schema();
    }

    SchemaDefinitions definitions() {
        return schema().definitions();
    }

    Site site(String name) {
        return catalog.sites().site(name);
    }

    Site defaultSite() {
        return site(definitions().locations().layout().defaultSite());
    }

    List<String> notices() {
        return List.copyOf(notices);
    }

    void notice(String message) {
        notices.add(message);
    }

    /** Raises the error, unless the statement said IF EXISTS or IF NOT EXISTS. */
    void skipOrFail(boolean skip, SqlError error) {
        if (!skip) {
            throw error;
        }
        notice(error.getMessage() + ", skipping");
    }

    List<@Nullable Object[]> query(String sql) {
        return statements.query(sql, schema());
    }

    long update(String sql) {
        return statements.update(sql, schema());
    }

    StatementExecution execution() {
        return statements.execution();
    }

    /** Does work on the transaction's branches, as one statement of it. */
    <T> T atSites(StatementFootprint footprint, Supplier<T> action) {
        try (StatementScope ignored = transaction.beginStatement(footprint, settings)) {
            return action.get();
        }
    }

    /** Runs DDL in the transaction, at sites where it is transactional. */
    void define(List<DdlStep> steps) {
        atSites(StatementFootprint.NONE, () -> DdlStep.runAll(transaction, steps));
    }

    /**
     * Keeps other transactions from defining anything of this name until this one has ended, and makes sure that what is
     * known about it is up to date.
     */
    void lock(SchemaTableName name) {
        if (!draft.lock(name)) {
            return;
        }
        Site home = defaultSite();
        atSites(StatementFootprint.NONE, () -> {
            transaction.branch(home.name()).lock(LockMode.EXCLUSIVE, List.of("definition of " + name));
            return name;
        });
        if (!journal.isUnsettled(name)) {
            DdlJournal.recover(catalog, home, name);
        }
        draft.catchUp(catalog.latest());
        readCopies(name);
    }

    /** Reads a table's copies again, as this transaction sees them. */
    void readCopies(SchemaTableName table) {
        Map<String, List<PhysicalName>> names = definitions().locations().of(table).stream()
                .map(TableLocations.Location::name)
                .collect(Collectors.groupingBy(PhysicalName::site));
        List<Map.Entry<String, List<PhysicalName>>> asked = List.copyOf(names.entrySet());
        List<SiteCatalog> readings = atSites(
                StatementFootprint.NONE,
                () -> SiteThreads.atOnce(
                        asked,
                        Map.Entry::getKey,
                        entry -> CatalogLoader.read(transaction, site(entry.getKey()), entry.getValue())));
        for (int index = 0; index < asked.size(); index++) {
            draft.read(asked.get(index).getKey(), asked.get(index).getValue(), readings.get(index));
        }
    }

    void note(CatalogEntry.Kind kind, SchemaTableName name, Optional<String> text) {
        requireNotes();
        draft.note(CatalogEntry.revised(kind, name, text));
    }

    /** Creates the table of the notes, or learns before anything changes that it may not be written. */
    void requireNotes() {
        CatalogEntryStore.create(defaultSite());
    }

    /** What bears a name among the tables, views, indexes and sequences, which share one space of names. */
    Optional<ObjectKind> kindOf(SchemaTableName name) {
        if (definitions().view(name).isPresent()) {
            return Optional.of(ObjectKind.VIEW);
        } else if (definitions().sequences().containsKey(name)) {
            return Optional.of(ObjectKind.SEQUENCE);
        } else if (tableOfIndex(name).isPresent()) {
            return Optional.of(ObjectKind.INDEX);
        }
        return definitions().tableIfReadable(name).map(table -> table.view() ? ObjectKind.VIEW : ObjectKind.TABLE);
    }

    Optional<TableDefinition> tableOfIndex(SchemaTableName index) {
        return definitions().tables().stream()
                .map(MergedTable::definition)
                .filter(table -> table.indexes().stream()
                        .anyMatch(each -> table.name().sibling(each.name()).equals(index)))
                .findFirst();
    }

    /** Locks a name for something new, and says whether it is free. If not, and that may not be skipped, it fails. */
    boolean claim(SchemaTableName name, boolean skipIfTaken) {
        if (TableLocations.isReserved(name)) {
            throw SqlState.RESERVED_NAME.error(
                    "the name \"" + name + "\" is reserved: the driver keeps its own tables under intarsia_");
        }
        lock(name);
        boolean fragment = definitions().isHidden(name);
        if (fragment || kindOf(name).isPresent()) {
            skipOrFail(
                    skipIfTaken && !fragment,
                    SqlState.DUPLICATE_TABLE.error("relation \"" + name + "\" already exists"
                            + (fragment ? " as a fragment of a listed table" : "")));
            return false;
        }
        return true;
    }

    /** Locks a table and gives its definition, or nothing if it is missing and that may be skipped. */
    Optional<TableDefinition> tableIfExists(SchemaTableName name, boolean skipIfMissing) {
        lock(name);
        Optional<MergedTable> table = definitions().table(name).filter(found -> !found.view());
        if (table.isEmpty()) {
            requireKind(name, ObjectKind.TABLE, skipIfMissing);
        }
        return table.map(MergedTable::definition);
    }

    TableDefinition table(SchemaTableName name) {
        return tableIfExists(name, false).orElseThrow();
    }

    /** Whether there is such an object. One of another kind is an error, and so is none unless that may be skipped. */
    boolean requireKind(SchemaTableName name, ObjectKind kind, boolean skipIfMissing) {
        Optional<ObjectKind> found = kindOf(name);
        Optional<SchemaTableName> whole =
                definitions().locations().tableOfFragment(name).filter(table -> !table.equals(name));
        if (found.isEmpty() && whole.isPresent()) {
            throw SqlState.WRONG_OBJECT_TYPE.error(
                    "\"" + name + "\" is a fragment; DDL applies to its table, \"" + whole.get() + "\"");
        } else if (found.isEmpty()) {
            skipOrFail(skipIfMissing, SqlState.UNDEFINED_TABLE.error("relation \"" + name + "\" does not exist"));
        } else if (found.get() != kind) {
            throw SqlState.WRONG_OBJECT_TYPE.error(
                    "\"" + name + "\" is not " + (kind == ObjectKind.INDEX ? "an " : "a ") + kind);
        }
        return found.isPresent();
    }

    /** Binds an expression over some of a table's columns, for the errors that it may raise. */
    Expression bind(String text, TableDefinition table, @Nullable SqlType wanted) {
        return bind(schema(), text, table, wanted);
    }

    static Expression bind(SchemaSnapshot schema, String text, TableDefinition table, @Nullable SqlType wanted) {
        List<Column> columns = table.columns().stream()
                .map(column -> new Column(column.name(), column.type()))
                .toList();
        return Binder.expression(Parser.term(text), table.name().name(), columns, wanted, schema);
    }
}
