package io.intarsia.federation.define;

import io.intarsia.config.Engine;
import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.federation.catalog.Assembled;
import io.intarsia.federation.catalog.Note;
import io.intarsia.federation.catalog.NoteTexts;
import io.intarsia.federation.catalog.Survey;
import io.intarsia.rewriter.definition.Alteration;
import io.intarsia.rewriter.definition.ColumnDefinition;
import io.intarsia.rewriter.definition.SchemaStatement;
import io.intarsia.rewriter.definition.SqlText;
import io.intarsia.rewriter.type.SqlType;
import io.intarsia.rewriter.type.Types;
import io.intarsia.xa.isolation.Footprint;
import io.intarsia.xa.site.Site;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Enums and extensions. They exist at every PostgreSQL site, since any of them may be sent a value or a call. */
final class TypeChanges {
    private static final int LONGEST_LABEL = 63;

    private final Work work;

    TypeChanges(Work work) {
        this.work = work;
    }

    void create(SchemaStatement.CreateEnum create) {
        String name = create.name();
        work.lock(name);
        if (work.schema().type(name).isPresent()
                || work.kindOf(name)
                        .filter(kind -> kind != SchemaStatement.ObjectKind.INDEX)
                        .isPresent()) {
            throw SqlState.DUPLICATE_OBJECT.error("type \"" + name + "\" already exists");
        } else if (Types.builtIn(name).isPresent()) {
            throw SqlError.unsupported("a type named \"" + name + "\", like one of PostgreSQL's own,");
        } else if (Set.copyOf(create.labels()).size() < create.labels().size()) {
            throw SqlState.UNIQUE_VIOLATION.error("an enum label is used more than once");
        }
        save(name, create.labels());
        atPostgresSites(site -> true, SiteScripts.createEnum(name, create.labels()));
    }

    void addLabel(SchemaStatement.AddLabel add) {
        List<String> labels = new ArrayList<>(existing(add.type()).labels());
        if (labels.contains(add.label())) {
            work.skipOrFail(
                    add.ifNotExists(),
                    SqlState.DUPLICATE_OBJECT.error("enum label \"" + add.label() + "\" already exists"));
            return;
        } else if (add.neighbour().isPresent()
                && !labels.contains(add.neighbour().get())) {
            throw SqlState.INVALID_PARAMETER_VALUE.error(
                    "\"" + add.neighbour().get() + "\" is not an existing enum label");
        }
        labels.add(
                add.neighbour()
                        .map(neighbour -> labels.indexOf(neighbour) + (add.before() ? 0 : 1))
                        .orElse(labels.size()),
                add.label());
        Predicate<Site> having = having(add.type());
        save(add.type(), labels);
        atPostgresSites(
                having,
                "ALTER TYPE " + SqlText.quote(add.type()) + " ADD VALUE " + PostgresCopySql.literal(add.label())
                        + add.neighbour()
                                .map(neighbour ->
                                        (add.before() ? " BEFORE " : " AFTER ") + PostgresCopySql.literal(neighbour))
                                .orElse(""));
    }

    void drop(String name, boolean cascade) {
        existing(name);
        for (Assembled table : work.definitions().tables()) {
            for (ColumnDefinition column : table.definition().columns()) {
                if (!table.view() && Types.elementOf(column.type()).name().equals(name)) {
                    Drops.requireCascade(
                            work,
                            "type " + name,
                            "column " + column.name() + " of table "
                                    + table.definition().name(),
                            cascade);
                    new Drops(work)
                            .dropColumn(
                                    work.table(table.definition().name()),
                                    new Alteration.DropColumn(column.name(), true, true));
                }
            }
        }
        new DependentExpressions(work)
                .drop("type " + name, sql -> sql.usesType(name), (table, column) -> false, cascade);
        work.note(Note.Kind.TYPE, name, Optional.empty());
        atPostgresSites(site -> true, "DROP TYPE IF EXISTS " + SqlText.quote(name) + (cascade ? " CASCADE" : ""));
    }

    /** It is committed at once, because functions are looked up outside the transaction. A rollback drops it again. */
    void createExtension(SchemaStatement.CreateExtension create) {
        List<Site> sites = postgresSites().toList();
        if (sites.isEmpty()) {
            throw SqlError.unsupported("CREATE EXTENSION without a PostgreSQL site");
        }
        String name = SqlText.quote(create.name());
        List<Step> steps = sites.stream()
                .filter(site -> !site.aside(connection -> hasExtension(connection, create.name())))
                .map(site -> new Step(
                        site.name(),
                        "CREATE EXTENSION " + name,
                        Step.Timing.NOW,
                        Optional.of("DROP EXTENSION IF EXISTS " + name)))
                .toList();
        if (steps.isEmpty()) {
            work.skipOrFail(
                    create.ifNotExists(),
                    SqlState.DUPLICATE_OBJECT.error("extension \"" + create.name() + "\" already exists"));
            return;
        }
        work.journal().run(create.name(), steps);
        work.draft().catchUp(work.catalog().refresh());
        work.readCopies(create.name());
    }

    private static boolean hasExtension(Connection connection, String name) throws SQLException {
        try (PreparedStatement statement = connection.prepareStatement("select from pg_extension where extname = ?")) {
            statement.setString(1, name);
            try (ResultSet rows = statement.executeQuery()) {
                return rows.next();
            }
        }
    }

    private SqlType existing(String name) {
        work.lock(name);
        SqlType type = work.schema()
                .type(name)
                .orElseThrow(() -> SqlState.UNDEFINED_OBJECT.error("type \"" + name + "\" does not exist"));
        if (type.kind() != SqlType.Kind.ENUM) {
            throw SqlState.WRONG_OBJECT_TYPE.error(name + " is not an enum");
        }
        return type;
    }

    /** An enum that was created through the driver is at every site, but one that was adopted may not be. */
    private Predicate<Site> having(String type) {
        return site -> Survey.read(work.transaction(), site, List.of()).types().containsKey(type);
    }

    private void save(String name, List<String> labels) {
        if (labels.stream().anyMatch(label -> label.getBytes(StandardCharsets.UTF_8).length > LONGEST_LABEL)) {
            throw SqlState.INVALID_NAME.error("enum labels must be " + LONGEST_LABEL + " bytes or less");
        }
        work.note(Note.Kind.TYPE, name, Optional.of(NoteTexts.ofLabels(labels)));
    }

    private void atPostgresSites(Predicate<Site> chosen, String sql) {
        List<Site> sites = work.atSites(
                Footprint.NONE, () -> postgresSites().filter(chosen).toList());
        work.define(sites.stream()
                .map(site -> new Step(site.name(), sql, Step.Timing.NOW, Optional.empty()))
                .toList());
    }

    private Stream<Site> postgresSites() {
        return work.catalog().sites().all().stream().filter(site -> site.engine() == Engine.POSTGRESQL);
    }
}
