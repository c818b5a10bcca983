package io.intarsia.rewriter.bind;

import static java.util.Objects.requireNonNull;

import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.ForeignKey;
import io.intarsia.rewriter.algebra.Fragment;
import io.intarsia.rewriter.algebra.FragmentCopy;
import io.intarsia.rewriter.algebra.Table;
import io.intarsia.rewriter.algebra.TableColumn;
import io.intarsia.rewriter.algebra.UniqueKey;
import io.intarsia.rewriter.dialect.Dialect;
import io.intarsia.rewriter.schema.Schema;
import io.intarsia.rewriter.schema.Sequence;
import io.intarsia.rewriter.schema.View;
import io.intarsia.sql.function.ScalarFunction;
import io.intarsia.sql.function.SiteFunction;
import io.intarsia.sql.parse.Parser;
import io.intarsia.sql.syntax.SchemaTableName;
import io.intarsia.sql.type.Collation;
import io.intarsia.sql.type.SqlType;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The tables and views of a PostgreSQL database. Each table also has a fragment, named with a 1, at the site "north". */
final class MirroredSchema implements Schema {
    private static final String COLUMNS = """
            select relname, attname, format_type(atttypid, atttypmod), attnotnull, attidentity::text || attgenerated::text
            from pg_attribute join pg_class on oid = attrelid
            where relnamespace = 'public'::regnamespace and relkind = 'r' and attnum > 0 order by attnum""";
    private static final String KEYS = """
            select conrelid::regclass::text, conname, contype = 'p', array_to_string(conkey, ',')
            from pg_constraint where connamespace = 'public'::regnamespace and contype in ('p', 'u')""";

    private final String name;
    private final Map<String, List<TableColumn>> columns = new HashMap<>();
    private final Map<String, List<UniqueKey>> keys = new HashMap<>();
    private final Map<SchemaTableName, View> views = new HashMap<>();

    MirroredSchema(Connection database) throws SQLException {
        name = database.getCatalog();
        try (java.sql.Statement statement = database.createStatement()) {
            for (ResultSet rows = statement.executeQuery(COLUMNS); rows.next(); ) {
                List<TableColumn> table = columns.computeIfAbsent(rows.getString(1), key -> new ArrayList<>());
                Column value = new Column(rows.getString(2), Binder.type(Parser.typeName(rows.getString(3)), this));
                table.add(new TableColumn(
                        value, table.size(), !rows.getBoolean(4), generation(rows.getString(5)), Optional.empty()));
            }
            for (ResultSet rows = statement.executeQuery(KEYS); rows.next(); ) {
                List<TableColumn> table = requireNonNull(columns.get(rows.getString(1)));
                List<TableColumn> parts = Stream.of(rows.getString(4).split(","))
                        .map(position -> table.get(Integer.parseInt(position) - 1))
                        .toList();
                keys.computeIfAbsent(rows.getString(1), key -> new ArrayList<>())
                        .add(new UniqueKey(rows.getString(2), parts, rows.getBoolean(3)));
            }
            for (ResultSet rows = statement.executeQuery(
                            "select viewname, definition from pg_views where schemaname = 'public'");
                    rows.next(); ) {
                define(rows.getString(1), rows.getString(2).replace(";", ""));
            }
        }
    }

    void define(String view, String query) {
        SchemaTableName defined = SchemaTableName.inPublic(view);
        views.put(defined, new View(defined, List.of(), query));
    }

    private static TableColumn.Generation generation(String code) {
        return switch (code) {
            case "a" -> TableColumn.Generation.IDENTITY_ALWAYS;
            case "d" -> TableColumn.Generation.IDENTITY_BY_DEFAULT;
            case "s" -> TableColumn.Generation.STORED;
            default -> TableColumn.Generation.NONE;
        };
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public Optional<Table> table(SchemaTableName table) {
        return Optional.ofNullable(columns.get(table.name())).map(all -> {
            List<FragmentCopy> copies = List.of(new FragmentCopy("north", table.name(), Map.of()));
            List<Fragment> fragments =
                    List.of(new Fragment(table.name() + "1", all, Expression.Literal.TRUE, Optional.empty(), copies));
            return new Table(
                    table,
                    all,
                    keys.getOrDefault(table.name(), List.of()),
                    List.of(),
                    List.of(),
                    List.of(),
                    List.of(),
                    fragments,
                    List.of(new Table.Slice(all, fragments)),
                    Optional.empty(),
                    true);
        });
    }

    @Override
    public Optional<Table> tableOfFragment(SchemaTableName fragment) {
        String text = fragment.name();
        return text.endsWith("1") ? table(fragment.sibling(text.substring(0, text.length() - 1))) : Optional.empty();
    }

    @Override
    public List<ForeignKey> referencesTo(SchemaTableName table) {
        return List.of();
    }

    @Override
    public List<Table> derivedFrom(SchemaTableName table) {
        return List.of();
    }

    @Override
    public Optional<View> view(SchemaTableName view) {
        return Optional.ofNullable(views.get(view));
    }

    @Override
    public Optional<Sequence> sequence(SchemaTableName sequence) {
        return Optional.empty();
    }

    @Override
    public Optional<SqlType> type(String type) {
        return Optional.empty();
    }

    @Override
    public Optional<ScalarFunction> siteFunction(String function, List<SqlType> arguments) {
        return function.equals("at_site")
                ? Optional.of(new SiteFunction(
                        function, List.of(SqlType.NUMERIC), SqlType.DATE, ScalarFunction.Volatility.STABLE, true))
                : Optional.empty();
    }

    @Override
    public Dialect dialect(String site) {
        throw new AssertionError("binding does not depend on a site's dialect");
    }

    @Override
    public Collation collation() {
        return Collation.CODE_POINT;
    }
}
