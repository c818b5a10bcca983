package io.intarsia.federation.system;

import io.intarsia.federation.system.CatalogObjectIds.Constraint;
import io.intarsia.rewriter.algebra.ForeignKey;
import io.intarsia.rewriter.algebra.TableColumn;
import io.intarsia.rewriter.definition.ColumnDefinition;
import io.intarsia.rewriter.definition.TableDefinition;
import io.intarsia.sql.parse.SqlText;
import io.intarsia.sql.syntax.IndexDefinition;
import io.intarsia.sql.syntax.SchemaTableName;
import io.intarsia.sql.type.SqlType;
import io.intarsia.sql.type.Types;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Prints definitions as PostgreSQL's catalog does. Expressions stay as they were written or read. */
final class DefinitionPrinter {
    private static final int HEADER = 4;

    private DefinitionPrinter() {}

    static Stream<Constraint> constraints(TableDefinition table) {
        Stream<Constraint> keys = table.indexes().stream()
                .filter(IndexDefinition::constraint)
                .map(key -> {
                    boolean primary = key.kind() == IndexDefinition.Kind.PRIMARY_KEY;
                    return new Constraint(
                            key.name(),
                            primary ? "p" : "u",
                            key.columns(),
                            (primary ? "PRIMARY KEY " : "UNIQUE ") + list(key.columns()),
                            Optional.empty());
                });
        Stream<Constraint> checks = table.checks().stream()
                .map(check -> new Constraint(
                        check.name(),
                        "c",
                        table.columnsIn(check.condition()),
                        "CHECK (" + SqlText.enclosed(check.condition()) + ")",
                        Optional.empty()));
        Stream<Constraint> references = table.foreignKeys().stream()
                .map(key -> new Constraint(key.name(), "f", key.columns(), foreignKey(key), Optional.of(key)));
        return Stream.of(keys, checks, references).flatMap(each -> each);
    }

    private static String foreignKey(ForeignKey key) {
        return "FOREIGN KEY " + list(key.columns()) + " REFERENCES "
                + SqlText.quoteIfNeeded(key.referencedTable().name())
                + list(key.referencedColumns()) + reaction("UPDATE", key.onUpdate())
                + reaction("DELETE", key.onDelete());
    }

    private static String reaction(String event, ForeignKey.Reaction reaction) {
        return reaction == ForeignKey.Reaction.NO_ACTION ? "" : " ON " + event + " " + reaction.sql();
    }

    static String index(CatalogObjectIds.Member<IndexDefinition> member) {
        IndexDefinition index = member.item();
        return "CREATE " + (index.unique() ? "UNIQUE " : "") + "INDEX " + SqlText.quoteIfNeeded(index.name())
                + " ON " + qualified(member.table().name())
                + " USING " + index.method()
                + index.items().stream()
                        .map(item -> item(item) + (item.descending() ? " DESC" : ""))
                        .collect(Collectors.joining(", ", " (", ")"))
                + index.predicate()
                        .map(text -> " WHERE " + SqlText.enclosed(text))
                        .orElse("");
    }

    static String qualified(SchemaTableName name) {
        return SqlText.quoteIfNeeded(name.schema()) + "." + SqlText.quoteIfNeeded(name.name());
    }

    static String item(IndexDefinition.Item item) {
        return item.column() ? SqlText.quoteIfNeeded(item.text()) : item.text();
    }

    /** A column's default or generating expression. An identity has none. */
    static Optional<String> expression(ColumnDefinition column) {
        return column.expression().filter(any -> !column.identity()).map(text -> {
            SqlType type = column.type();
            return SqlText.isStringConstant(text)
                    ? text + "::" + (type.kind() == SqlType.Kind.CHAR ? type.name() : Types.baseName(type))
                    : column.generation() == TableColumn.Generation.STORED ? SqlText.enclosed(text) : text;
        });
    }

    /** A type's modifiers as one number, as in {@code pg_attribute}. */
    static int modifier(SqlType declared) {
        SqlType type = Types.elementOf(declared);
        if (type.precision() == SqlType.ANY) {
            return -1;
        }
        return switch (type.kind()) {
            case VARCHAR, CHAR -> type.precision() + HEADER;
            case NUMERIC -> (type.precision() << 16 | (type.scale() & 0x7ff)) + HEADER;
            case INTERVAL -> 0x7fff << 16 | type.precision();
            default -> type.precision();
        };
    }

    /** The inverse of {@link #modifier}. */
    static SqlType modified(SqlType type, int modifier) {
        if (type.element() != null) {
            return modified(type.element(), modifier).array();
        }
        int bits = modifier - HEADER;
        return modifier < 0
                ? type
                : switch (type.kind()) {
                    case VARCHAR, CHAR -> type.withModifiers(bits, SqlType.ANY);
                    case NUMERIC -> type.withModifiers(bits >> 16, ((bits & 0x7ff) ^ 0x400) - 0x400);
                    default -> type.withModifiers(modifier & 0xffff, SqlType.ANY);
                };
    }

    private static String list(List<String> names) {
        return names.stream().map(SqlText::quoteIfNeeded).collect(Collectors.joining(", ", "(", ")"));
    }
}
