package io.intarsia.federation.catalog;

import io.intarsia.error.ErrorField;
import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.rewriter.algebra.ForeignKey;
import io.intarsia.rewriter.definition.TableDefinition;
import io.intarsia.sql.parse.SqlText;
import io.intarsia.sql.syntax.CheckDefinition;
import io.intarsia.sql.syntax.IndexDefinition;
import io.intarsia.sql.syntax.SchemaTableName;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Puts the names that the application knows into a site's error, which names a copy and its constraints. */
public final class SiteErrorNames {
    private static final Pattern QUOTED_NAME =
            Pattern.compile("(table|relation|constraint|index|column) \"(.*?)\"(?= |\\.?$)");
    private static final Pattern KEY_COLUMNS = Pattern.compile("^Key \\((.*?)\\)=");

    private final SchemaDefinitions definitions;
    private final SqlError error;
    private final MergedTable table;
    private final PhysicalTable copy;

    private SiteErrorNames(SchemaDefinitions definitions, SqlError error, MergedTable table, PhysicalTable copy) {
        this.definitions = definitions;
        this.error = error;
        this.table = table;
        this.copy = copy;
    }

    /** Any other error stays as it is, also one about a table that the federation does not show. */
    public static SqlError translate(SchemaDefinitions definitions, SqlError error) {
        String site = error.field(ErrorField.SITE).orElse("");
        return error.field(ErrorField.TABLE)
                .filter(any -> !site.isEmpty())
                .map(name -> definitions
                        .traits(site)
                        .key(error.field(ErrorField.SCHEMA).orElse(""), name))
                .flatMap(stored -> definitions.tableStoredAs(site, stored))
                .flatMap(definitions::tableIfReadable)
                .flatMap(table -> table.places().stream()
                        .filter(copy ->
                                copy.site().equals(site) && storedName(copy).equals(error.field(ErrorField.TABLE)))
                        .findFirst()
                        .map(copy -> new SiteErrorNames(definitions, error, table, copy).translate()))
                .orElse(error);
    }

    private SqlError translate() {
        TableDefinition definition = table.definition();
        Optional<String> constraint =
                error.field(ErrorField.CONSTRAINT).map(own -> constraint(own).orElse(own));
        Optional<String> column = error.field(ErrorField.COLUMN).map(this::column);
        UnaryOperator<String> renaming = text -> QUOTED_NAME.matcher(text).replaceAll(found -> {
            String name = switch (found.group(1)) {
                case "table", "relation" -> tableName(found.group(2));
                case "column" -> column.orElse(found.group(2));
                default -> constraint.orElse(found.group(2));
            };
            return Matcher.quoteReplacement(found.group(1) + " \"" + name + "\"");
        });
        return error.reworded(renaming)
                .with(
                        ErrorField.DETAIL,
                        error.field(ErrorField.DETAIL)
                                .map(detail -> detail(detail, renaming))
                                .orElse(null))
                .with(ErrorField.SITE, null)
                .with(ErrorField.SCHEMA, definition.name().schema())
                .with(ErrorField.TABLE, definition.name().name())
                .with(ErrorField.COLUMN, column.orElse(null))
                .with(ErrorField.CONSTRAINT, constraint.orElse(null));
    }

    /** Names follow the last value. The row of a vertical fragment is not the table's, and is left out. */
    private @Nullable String detail(String detail, UnaryOperator<String> renaming) {
        int names = detail.lastIndexOf(')') + 1;
        return copy.fragment().columns().isEmpty()
                        || KEY_COLUMNS.matcher(detail).find()
                ? detail.substring(0, names) + renaming.apply(detail.substring(names))
                : null;
    }

    private Optional<String> constraint(String own) {
        TableDefinition definition = table.definition();
        return Stream.of(
                        definition.indexes().stream()
                                .filter(index -> copy.index(index)
                                        .filter(found -> found.name().equals(own))
                                        .isPresent())
                                .map(IndexDefinition::name),
                        definition.checks().stream()
                                .filter(check -> copy.check(check)
                                        .filter(found -> found.name().equals(own))
                                        .isPresent())
                                .map(CheckDefinition::name),
                        definition.foreignKeys().stream()
                                .filter(key -> copy.foreignKey(key)
                                        .filter(found -> found.name().equals(own))
                                        .isPresent())
                                .map(ForeignKey::name),
                        definition.indexes().stream()
                                .filter(this::isViolatedKey)
                                .map(IndexDefinition::name))
                .flatMap(names -> names)
                .findFirst();
    }

    /** A site may name the index behind a key, or none at all, but it lists the columns. */
    private boolean isViolatedKey(IndexDefinition index) {
        String columns = index.columns().stream()
                .map(copy.traits()::fold)
                .map(SqlText::quoteIfNeeded)
                .collect(Collectors.joining(", "));
        return error.is(SqlState.UNIQUE_VIOLATION)
                && index.unique()
                && index.simple()
                && error.field(ErrorField.DETAIL).orElse("").startsWith("Key (" + columns + ")=");
    }

    private String column(String own) {
        return table.definition().columnNames().stream()
                .filter(name -> copy.traits().fold(name).equals(own))
                .findFirst()
                .orElse(own);
    }

    /** The copy's table, or the one to which its foreign key refers. */
    private String tableName(String own) {
        return storedName(copy).equals(Optional.of(own))
                ? table.definition().name().name()
                : copy.stored().orElseThrow().definition().foreignKeys().stream()
                        .map(key -> copy.traits().key(key.referencedTable()))
                        .filter(referenced -> referenced.endsWith("." + own))
                        .flatMap(referenced -> definitions.tableStoredAs(copy.site(), referenced).stream())
                        .map(SchemaTableName::name)
                        .findFirst()
                        .orElse(own);
    }

    private static Optional<String> storedName(PhysicalTable copy) {
        return copy.stored().map(stored -> stored.name().name());
    }
}
