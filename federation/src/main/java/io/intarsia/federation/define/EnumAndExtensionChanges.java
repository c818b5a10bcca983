package io.intarsia.federation.define;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.federation.catalog.CatalogEntry;
import io.intarsia.federation.catalog.CatalogEntryFormat;
import io.intarsia.federation.catalog.CatalogLoader;
import io.intarsia.federation.catalog.MergedTable;
import io.intarsia.federation.connector.Connector;
import io.intarsia.federation.connector.TypeDdl;
import io.intarsia.rewriter.definition.ColumnDefinition;
import io.intarsia.sql.syntax.Alteration;
import io.intarsia.sql.syntax.SchemaStatement;
import io.intarsia.sql.syntax.SchemaTableName;
import io.intarsia.sql.type.SqlType;
import io.intarsia.sql.type.Types;
import io.intarsia.xa.isolation.StatementFootprint;
import io.intarsia.xa.site.Site;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Enums and extensions. They exist at every site that can have them, since any of those may be sent a value or a call. */
final class EnumAndExtensionChanges {
    private static final int LONGEST_LABEL = 63;

    private final DdlContext context;

    EnumAndExtensionChanges(DdlContext context) {
        this.context = context;
    }

    void create(SchemaStatement.CreateEnum create) {
        SchemaTableName name = create.name();
        context.lock(name);
        if (context.schema().type(name.name()).isPresent()
                || context.kindOf(name)
                        .filter(kind -> kind != SchemaStatement.ObjectKind.INDEX)
                        .isPresent()) {
            throw SqlState.DUPLICATE_OBJECT.error("type \"" + name + "\" already exists");
        } else if (Types.builtIn(name.name()).isPresent()) {
            throw SqlError.unsupported("a type named \"" + name + "\", like one of PostgreSQL's own,");
        } else if (Set.copyOf(create.labels()).size() < create.labels().size()) {
            throw SqlState.UNIQUE_VIOLATION.error("an enum label is used more than once");
        }
        save(name, create.labels());
        define(site -> true, ddl -> ddl.createEnum(name.name(), create.labels()));
    }

    void addLabel(SchemaStatement.AddLabel add) {
        List<String> labels = new ArrayList<>(existing(add.type()).labels());
        if (labels.contains(add.label())) {
            context.skipOrFail(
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
        define(having, ddl -> ddl.addLabel(add));
    }

    void drop(SchemaTableName name, boolean cascade) {
        existing(name);
        for (MergedTable table : context.definitions().tables()) {
            for (ColumnDefinition column : table.definition().columns()) {
                if (!table.view() && Types.elementOf(column.type()).name().equals(name.name())) {
                    DropCommand.requireCascade(
                            context,
                            "type " + name,
                            "column " + column.name() + " of table "
                                    + table.definition().name(),
                            cascade);
                    new DropCommand(context)
                            .dropColumn(
                                    context.table(table.definition().name()),
                                    new Alteration.DropColumn(column.name(), true, true));
                }
            }
        }
        new DependentExpressions(context)
                .drop("type " + name, sql -> sql.usesType(name), (table, column) -> false, cascade);
        context.note(CatalogEntry.Kind.TYPE, name, Optional.empty());
        define(site -> true, ddl -> ddl.dropTypeIfExists(name.name(), cascade));
    }

    /** It is committed at once, because functions are looked up outside the transaction. A rollback drops it again. */
    void createExtension(SchemaStatement.CreateExtension create) {
        List<Site> sites = sitesWithTypes().toList();
        if (sites.isEmpty()) {
            throw SqlError.unsupported("CREATE EXTENSION without a PostgreSQL site");
        }

        List<DdlStep> steps = sites.stream()
                .filter(site -> !site.aside(connection -> ddl(site).hasExtension(connection, create.name())))
                .map(site -> new DdlStep(
                        site.name(),
                        ddl(site).createExtension(create.name()),
                        DdlStep.Timing.NOW,
                        Optional.of(ddl(site).dropExtensionIfExists(create.name()))))
                .toList();
        if (steps.isEmpty()) {
            context.skipOrFail(
                    create.ifNotExists(),
                    SqlState.DUPLICATE_OBJECT.error("extension \"" + create.name() + "\" already exists"));
            return;
        }
        SchemaTableName subject = SchemaTableName.inPublic(create.name());
        context.journal().run(subject, steps);
        context.draft().catchUp(context.catalog().refresh());
        context.readCopies(subject);
    }

    private SqlType existing(SchemaTableName name) {
        context.lock(name);
        SqlType type = context.schema()
                .type(name.name())
                .orElseThrow(() -> SqlState.UNDEFINED_OBJECT.error("type \"" + name + "\" does not exist"));
        if (type.kind() != SqlType.Kind.ENUM) {
            throw SqlState.WRONG_OBJECT_TYPE.error(name + " is not an enum");
        }
        return type;
    }

    /** An enum that was created through the driver is at every site, but one that was adopted may not be. */
    private Predicate<Site> having(SchemaTableName type) {
        return site -> CatalogLoader.read(context.transaction(), site, List.of())
                .types()
                .containsKey(type.name());
    }

    private void save(SchemaTableName name, List<String> labels) {
        if (labels.stream().anyMatch(label -> label.getBytes(StandardCharsets.UTF_8).length > LONGEST_LABEL)) {
            throw SqlState.INVALID_NAME.error("enum labels must be " + LONGEST_LABEL + " bytes or less");
        }
        context.note(CatalogEntry.Kind.TYPE, name, Optional.of(CatalogEntryFormat.ofLabels(labels)));
    }

    private void define(Predicate<Site> chosen, Function<TypeDdl, String> sql) {
        List<Site> sites = context.atSites(
                StatementFootprint.NONE, () -> sitesWithTypes().filter(chosen).toList());
        context.define(sites.stream()
                .map(site -> new DdlStep(site.name(), sql.apply(ddl(site)), DdlStep.Timing.NOW, Optional.empty()))
                .toList());
    }

    private Stream<Site> sitesWithTypes() {
        return context.catalog().sites().all().stream()
                .filter(site -> Connector.of(site).ddl().types().isPresent());
    }

    private static TypeDdl ddl(Site site) {
        return Connector.of(site).ddl().types().orElseThrow();
    }
}
