package io.intarsia.federation.define;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.federation.catalog.CatalogEntry;
import io.intarsia.federation.catalog.CatalogEntryFormat;
import io.intarsia.federation.connector.Connector;
import io.intarsia.rewriter.bind.Binder;
import io.intarsia.rewriter.definition.ObjectNames;
import io.intarsia.rewriter.definition.SequenceSettings;
import io.intarsia.rewriter.schema.Sequence;
import io.intarsia.sql.syntax.SchemaStatement;
import io.intarsia.sql.syntax.SchemaTableName;
import io.intarsia.sql.syntax.SequenceClauses;
import io.intarsia.sql.type.SqlType;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.UUID;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;

/** Creates, alters and drops sequences. Their counters are kept elsewhere, by id, so a new id is a restart that can be rolled back. */
final class SequenceChanges {
    private final DdlContext context;

    SequenceChanges(DdlContext context) {
        this.context = context;
    }

    void create(SchemaStatement.CreateSequence create) {
        if (context.claim(create.name(), create.ifNotExists())) {
            SequenceClauses clauses = create.clauses();
            create(create.name(), type(clauses, SqlType.BIGINT), clauses, owner(clauses, Optional.empty()));
        }
    }

    /** Creates the sequence of a serial or identity column, and gives its name. */
    SchemaTableName createFor(Sequence.Owner owner, SqlType type, SequenceClauses clauses) {
        SchemaTableName name = owner.table()
                .sibling(ObjectNames.choose(
                        owner.table(),
                        List.of(owner.column()),
                        "seq",
                        taken -> context.kindOf(owner.table().sibling(taken)).isPresent()));
        create(name, type, clauses, Optional.of(owner));
        return name;
    }

    private void create(SchemaTableName name, SqlType type, SequenceClauses clauses, Optional<Sequence.Owner> owner) {
        Sequence.Options options = new SequenceSettings(clauses).applyTo(type, Optional.empty());
        save(new Sequence(
                name,
                newId(),
                options,
                OptionalLong.of(new SequenceSettings(clauses).restart(options).orElse(options.start())),
                owner,
                Optional.empty()));
    }

    void alter(SchemaStatement.AlterSequence alter) {
        context.lock(alter.name());
        if (context.requireKind(alter.name(), SchemaStatement.ObjectKind.SEQUENCE, alter.ifExists())) {
            change(alter.name(), alter.clauses());
        }
    }

    void change(SchemaTableName name, SequenceClauses clauses) {
        Sequence old = existing(name);
        if (!new SequenceSettings(clauses).owner(old.owner()).equals(old.owner())
                && old.owner()
                        .filter(owner -> context.table(owner.table())
                                .existingColumn(owner.column())
                                .identity())
                        .isPresent()) {
            throw SqlState.FEATURE_NOT_SUPPORTED.error("cannot change ownership of identity sequence \"" + name + "\"");
        }
        Sequence.Options options = new SequenceSettings(clauses)
                .applyTo(type(clauses, old.options().type()), Optional.of(old.options()));
        update(old, options, new SequenceSettings(clauses).restart(options), owner(clauses, old.owner()));
    }

    void retype(SchemaTableName name, SqlType type) {
        Sequence old = existing(name);
        Sequence.Options options = new SequenceSettings(SequenceClauses.NONE).applyTo(type, Optional.of(old.options()));
        if (old.adopted().isEmpty()) {
            update(old, options, OptionalLong.empty(), old.owner());
        }
    }

    void restartOwnedBy(SchemaTableName table) {
        ownedBy(table, column -> true)
                .forEach(owned -> update(
                        existing(owned.name()),
                        owned.options(),
                        OptionalLong.of(owned.options().start()),
                        owned.owner()));
    }

    private void update(Sequence old, Sequence.Options options, OptionalLong restart, Optional<Sequence.Owner> owner) {
        if (old.adopted().isEmpty()) {
            save(new Sequence(
                    old.name(),
                    restart.isPresent() ? newId() : old.id(),
                    options,
                    restart.isPresent() ? restart : old.first(),
                    owner,
                    Optional.empty()));
        } else if (!owner.equals(old.owner())) {
            throw SqlError.unsupported("OWNED BY for a sequence that belongs to a site");
        } else if (restart.isPresent() || !options.equals(old.options())) {
            atItsSite(
                    old,
                    "ALTER SEQUENCE %s" + (restart.isPresent() ? " RESTART WITH " + restart.getAsLong() : "")
                            + " START WITH " + options.start() + " INCREMENT BY " + options.increment() + " MINVALUE "
                            + options.minimum() + " MAXVALUE " + options.maximum()
                            + (options.cycle() ? " CYCLE" : " NO CYCLE"));
        }
    }

    /** Values are drawn outside the transaction, where its own uncommitted change would block them or go unseen. */
    private void atItsSite(Sequence sequence, String sql) {
        Sequence.Adopted adopted = sequence.adopted().orElseThrow();
        if (!context.alone()) {
            throw SqlState.ACTIVE_SQL_TRANSACTION.error("sequence \"" + sequence.name() + "\" belongs to site \""
                    + adopted.site() + "\", so it cannot be changed inside a transaction block");
        }
        DdlStep step = new DdlStep(
                adopted.site(), sql.replace("%s", adopted.name()), DdlStep.Timing.AFTER_COMMIT, Optional.empty());
        SchemaTableName subject = sequence.owner().map(Sequence.Owner::table).orElse(sequence.name());
        context.lock(subject);
        context.definitions()
                .table(subject)
                .ifPresentOrElse(
                        table -> new CopyDdlRunner(context).redefine(table.definition()),
                        () -> context.note(CatalogEntry.Kind.SEQUENCE, subject, Optional.empty()));
        if (Connector.of(context.site(adopted.site())).ddl().isTransactional()) {
            context.define(List.of(step));
        } else {
            context.journal().afterCommit(subject, step);
        }
    }

    void rename(SchemaTableName name, SchemaTableName newName) {
        Sequence old = existing(name);
        if (old.adopted().isPresent()) {
            throw SqlError.unsupported("renaming a sequence that belongs to a site");
        }
        save(new Sequence(newName, old.id(), old.options(), old.first(), old.owner(), Optional.empty()));
        forget(name);
    }

    /** Follows a new name of an owning table or column. */
    void reassign(SchemaTableName table, UnaryOperator<Sequence.Owner> change) {
        ownedBy(table, column -> true).stream()
                .filter(owned -> owned.adopted().isEmpty())
                .forEach(owned -> update(
                        owned,
                        owned.options(),
                        OptionalLong.empty(),
                        owned.owner().map(change)));
    }

    void drop(SchemaTableName name, boolean cascade) {
        Sequence sequence = existing(name);
        dropUses(name, (table, column) -> false, cascade);
        if (sequence.adopted().isPresent()) {
            atItsSite(sequence, "DROP SEQUENCE %s");
        } else {
            forget(name);
        }
    }

    /** Drops the sequences of columns that are being dropped. A site's own go with its columns. */
    void dropOwnedBy(
            SchemaTableName table, Predicate<String> columns, List<SchemaTableName> droppedTables, boolean cascade) {
        BiPredicate<SchemaTableName, Optional<String>> going = (user, column) -> droppedTables.contains(user)
                || (user.equals(table) && column.filter(columns).isPresent());
        ownedBy(table, columns).stream()
                .filter(owned -> owned.adopted().isEmpty())
                .forEach(owned -> dropUses(owned.name(), going, cascade));
        forgetOwnedBy(table, columns);
    }

    void forgetOwnedBy(SchemaTableName table, Predicate<String> columns) {
        ownedBy(table, columns).stream()
                .filter(owned -> owned.adopted().isEmpty())
                .forEach(owned -> forget(owned.name()));
    }

    private void dropUses(SchemaTableName name, BiPredicate<SchemaTableName, Optional<String>> going, boolean cascade) {
        new DependentExpressions(context).drop("sequence " + name, sql -> sql.usesRelation(name), going, cascade);
    }

    private List<Sequence> ownedBy(SchemaTableName table, Predicate<String> columns) {
        return context.schema().sequences().stream()
                .filter(sequence -> sequence.owner()
                        .filter(owner -> owner.table().equals(table) && columns.test(owner.column()))
                        .isPresent())
                .toList();
    }

    private Optional<Sequence.Owner> owner(SequenceClauses clauses, Optional<Sequence.Owner> before) {
        Optional<Sequence.Owner> owner = new SequenceSettings(clauses).owner(before);
        owner.filter(any -> !owner.equals(before))
                .ifPresent(column -> context.table(column.table()).existingColumn(column.column()));
        return owner;
    }

    private SqlType type(SequenceClauses clauses, SqlType otherwise) {
        return clauses.type().map(name -> Binder.type(name, context.schema())).orElse(otherwise);
    }

    private Sequence existing(SchemaTableName name) {
        context.lock(name);
        return context.schema()
                .sequence(name)
                .orElseThrow(() -> SqlState.UNDEFINED_TABLE.error("relation \"" + name + "\" does not exist"));
    }

    private void save(Sequence sequence) {
        context.note(CatalogEntry.Kind.SEQUENCE, sequence.name(), Optional.of(CatalogEntryFormat.of(sequence)));
    }

    private void forget(SchemaTableName name) {
        context.note(CatalogEntry.Kind.SEQUENCE, name, Optional.empty());
    }

    private static String newId() {
        return UUID.randomUUID().toString();
    }
}
