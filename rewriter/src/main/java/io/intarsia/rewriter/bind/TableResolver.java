package io.intarsia.rewriter.bind;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.rewriter.algebra.Fragment;
import io.intarsia.rewriter.algebra.LeafRelation;
import io.intarsia.rewriter.algebra.Table;
import io.intarsia.rewriter.schema.Schema;
import io.intarsia.rewriter.schema.View;
import io.intarsia.sql.syntax.FromItem;
import io.intarsia.sql.syntax.QualifiedName;
import io.intarsia.sql.syntax.SchemaTableName;
import java.util.Optional;
import java.util.Set;

/** Finds the table, fragment, copy or view that a name stands for. */
final class TableResolver {
    static final String PG_CATALOG = "pg_catalog";
    private static final Set<String> SYSTEM_SCHEMAS = Set.of(PG_CATALOG, "information_schema");

    private TableResolver() {}

    static boolean isSchema(String name) {
        return name.equals(SchemaTableName.PUBLIC) || SYSTEM_SCHEMAS.contains(name);
    }

    /** Refuses the name of a table, function or type if it points into another database. */
    static void checkCatalog(QualifiedName name, Schema schema) {
        if (name.parts().size() > 3) {
            throw SqlState.SYNTAX_ERROR.error("improper qualified name (too many dotted names): " + name);
        }
        if (name.parts().size() == 3 && !name.parts().get(0).equals(schema.name())) {
            throw SqlError.unsupported("the cross-database reference \"" + name + "\"");
        }
    }

    static Optional<LeafRelation.Scan> scan(FromItem.Named item, Schema schema) {
        checkCatalog(item.name(), schema);
        SchemaTableName name = item.name().resolve();
        if (!name.isInPublic()) {
            return Optional.empty();
        }
        String site = item.site();
        Optional<Table> whole = schema.table(name);
        if (whole.isPresent() && site == null) {
            return Optional.of(LeafRelation.Scan.of(whole.get(), Optional.empty(), Optional.empty()));
        }
        return whole.or(() -> schema.tableOfFragment(name)).map(table -> {
            Fragment fragment = table.fragment(name.name())
                    .orElseThrow(() -> SqlState.UNDEFINED_TABLE.error("table \"" + name
                            + "\" has no copy of its own at a site; name one of its fragments " + table.fragments()));
            return LeafRelation.Scan.of(
                    table,
                    Optional.of(fragment),
                    Optional.ofNullable(site).map(at -> fragment.copyAt(at).site()));
        });
    }

    /** The view of this name. The system's tables are views whose names include their schema. */
    static View view(FromItem.Named item, Schema schema) {
        SchemaTableName name = item.name().resolve();
        Optional<View> view;
        if (item.site() != null) {
            view = Optional.empty();
        } else if (item.name().qualifier() == null && name.name().startsWith("pg_")) {
            view = schema.view(name).or(() -> schema.view(new SchemaTableName(PG_CATALOG, name.name())));
        } else {
            view = schema.view(name);
        }
        if (view.isEmpty()
                && schema.sequence(SchemaTableName.inPublic(name.name())).isPresent()) {
            throw SqlError.unsupported("using the sequence \"" + name.name() + "\" as a table");
        }
        return view.orElseThrow(() -> SqlState.UNDEFINED_TABLE.error(
                "relation \"" + item.name() + (item.site() == null ? "" : "@" + item.site()) + "\" does not exist"));
    }

    static Optional<View> viewToWrite(FromItem.Named item, Schema schema) {
        return schema.viewToWrite(item.name().resolve());
    }

    static RangeVariable range(FromItem.Named item, LeafRelation.Scan scan) {
        return RangeVariable.inSchema(item.name().name(), NamedValue.of(scan.table(), scan.outputs()), scan)
                .aliased(item.alias());
    }
}
