package io.intarsia.federation.define;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.federation.catalog.Catalog;
import io.intarsia.federation.catalog.SchemaSnapshot;
import io.intarsia.sql.syntax.SchemaStatement;
import io.intarsia.sql.syntax.SchemaTableName;
import io.intarsia.xa.site.Site;
import io.intarsia.xa.transaction.Transaction;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The DDL of one transaction. From its first DDL statement on, the transaction must end through this class. */
public final class DdlTransaction {
    /**
     * What a statement did.
     *
     * @param count the rows of a CREATE TABLE AS, else 0
     * @param notices such as that IF EXISTS skipped something
     */
    public record Outcome(long count, List<String> notices) {}

    private record Mark(int draft, int journal) {}

    private final Catalog catalog;
    private final Transaction transaction;
    private final boolean alone;
    private final Site defaultSite;
    private final UncommittedSchema draft;
    private final DdlJournal journal;
    private final List<Mark> marks = new ArrayList<>();
    private boolean analyzed;
    private boolean ended;

    /**
     * Starts with no changes.
     *
     * @param transaction never one in auto-commit mode, since a DDL statement takes several steps
     * @param alone whether the transaction will commit right after its one statement
     */
    public DdlTransaction(Catalog catalog, Transaction transaction, boolean alone) {
        this.catalog = catalog;
        this.transaction = transaction;
        this.alone = alone;
        this.draft = new UncommittedSchema(catalog);
        this.defaultSite = catalog.sites()
                .site(draft.schema().definitions().locations().layout().defaultSite());
        this.journal = new DdlJournal(catalog, defaultSite);
    }

    /**
     * Runs CREATE, ALTER, DROP, TRUNCATE, COMMENT or ANALYZE. No statement of the transaction may be open.
     *
     * @param settings as for {@link Transaction#beginStatement}
     */
    public Outcome run(SchemaStatement statement, Map<String, String> settings, DdlQueryRunner statements) {
        draft.catchUp(catalog.current());
        if (transaction.options().readOnly() && !(statement instanceof SchemaStatement.Analyze)) {
            throw SqlState.READ_ONLY_SQL_TRANSACTION.error("cannot execute DDL in a read-only transaction");
        }
        analyzed |= statement instanceof SchemaStatement.Analyze;
        int before = mark();
        marks.add(new Mark(draft.size(), journal.size()));
        DdlContext context = new DdlContext(catalog, transaction, alone, draft, journal, settings, statements);
        try {
            return new Outcome(dispatch(context, statement), context.notices());
        } catch (SqlError failure) {
            // Committed steps can be undone only once the transaction's own locks are free.
            transaction.fail();
            rollbackTo(before);
            throw journal.describeOverdue()
                    .map(rest -> failure.reworded(message -> message + "; " + rest))
                    .orElse(failure);
        }
    }

    private static long dispatch(DdlContext context, SchemaStatement statement) {
        if (statement instanceof SchemaStatement.CreateTableAs create) {
            return new CreateTableCommand(context).createAs(create);
        } else if (statement instanceof SchemaStatement.CreateTable create) {
            new CreateTableCommand(context).create(create);
        } else if (statement instanceof SchemaStatement.AlterTable alter) {
            new AlterTableCommand(context).alter(alter);
        } else if (statement instanceof SchemaStatement.CreateIndex create) {
            new ConstraintChanges(context).createIndex(create);
        } else if (statement instanceof SchemaStatement.CreateView create) {
            new ViewChanges(context).create(create);
        } else if (statement instanceof SchemaStatement.CreateSequence create) {
            new SequenceChanges(context).create(create);
        } else if (statement instanceof SchemaStatement.AlterSequence alter) {
            new SequenceChanges(context).alter(alter);
        } else if (statement instanceof SchemaStatement.CreateEnum create) {
            new EnumAndExtensionChanges(context).create(create);
        } else if (statement instanceof SchemaStatement.AddLabel add) {
            new EnumAndExtensionChanges(context).addLabel(add);
        } else if (statement instanceof SchemaStatement.CreateExtension create) {
            new EnumAndExtensionChanges(context).createExtension(create);
        } else if (statement instanceof SchemaStatement.CreateSchema create) {
            createSchema(context, create);
        } else if (statement instanceof SchemaStatement.Rename rename) {
            new RenameCommand(context).rename(rename);
        } else if (statement instanceof SchemaStatement.Drop drop) {
            new DropCommand(context).drop(drop);
        } else if (statement instanceof SchemaStatement.Truncate truncate) {
            new TruncateCommand(context).truncate(truncate);
        } else if (statement instanceof SchemaStatement.Comment comment) {
            new CommentCommand(context).set(comment);
        } else {
            new AnalyzeCommand(context).analyze((SchemaStatement.Analyze) statement);
        }
        return 0;
    }

    private static void createSchema(DdlContext context, SchemaStatement.CreateSchema create) {
        if (!create.name().equals(SchemaTableName.PUBLIC)) {
            throw SqlError.unsupported("a schema other than public");
        }
        context.skipOrFail(create.ifNotExists(), SqlState.DUPLICATE_SCHEMA.error("schema \"public\" already exists"));
    }

    /** The schema with this transaction's changes, in place of {@link Catalog#current}. */
    public SchemaSnapshot schema() {
        draft.catchUp(catalog.current());
        return draft.schema();
    }

    /** The number of changes so far, to be remembered with a savepoint. Before any DDL it is 0. */
    public int mark() {
        return marks.size();
    }

    /** Takes back the changes since a mark. Call it after the transaction has rolled back to the savepoint. */
    public void rollbackTo(int mark) {
        if (mark < marks.size()) {
            draft.truncate(marks.get(mark).draft());
            journal.undoTo(marks.get(mark).journal());
            marks.subList(mark, marks.size()).clear();
            catalog.sites().all().forEach(Site::forgetStatements);
        }
    }

    /** Commits the transaction and publishes its changes. */
    public void commit() {
        CatalogEntryPublisher publication =
                new CatalogEntryPublisher(transaction, journal, draft.schema().definitions(), defaultSite);
        try {
            publication.write(draft.notes());
            journal.beforeCommit();
            transaction.commit();
        } catch (SqlError failure) {
            // If the outcome is unknown, the tables stay unsettled: their notes will tell which definition counts.
            ended = failure.is(SqlState.TRANSACTION_RESOLUTION_UNKNOWN);
            rollback();
            throw failure;
        }
        ended = true;
        catalog.changed();
        // What is dropped after the commit stays until nobody plans with it any more.
        if (!draft.notes().isEmpty()) {
            catalog.awaitOtherProcesses();
        }
        journal.end(true, publication.finalNotes());
        catalog.changed();
        if (analyzed) {
            catalog.forgetStatistics();
        }
    }

    /** Rolls the transaction back, and undoes what sites have already committed. Never fails. */
    public void rollback() {
        transaction.rollback();
        if (!ended) {
            ended = true;
            journal.end(false, Map.of());
            catalog.sites().all().forEach(Site::forgetStatements);
        }
        catalog.changed();
    }
}
