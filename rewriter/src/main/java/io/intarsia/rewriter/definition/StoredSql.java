package io.intarsia.rewriter.definition;

import io.intarsia.error.SqlState;
import io.intarsia.sql.parse.ParsedText;
import io.intarsia.sql.parse.Parser;
import io.intarsia.sql.parse.SqlText;
import io.intarsia.sql.syntax.IndexDefinition;
import io.intarsia.sql.syntax.QualifiedName;
import io.intarsia.sql.syntax.SchemaTableName;
import io.intarsia.sql.syntax.Term;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * A check, default, generating expression, item or predicate of an index, or view. It is stored as text, but what it
 * refers to is found and changed in its syntax tree, so that a keyword, type or function is never taken for a column of
 * the same name.
 */
public final class StoredSql {
    private static final Set<String> SEQUENCE_FUNCTIONS = Set.of("nextval", "currval", "setval");

    private final ParsedText<?> parsed;

    private StoredSql(ParsedText<?> parsed) {
        this.parsed = parsed;
    }

    public static StoredSql expression(String text) {
        return new StoredSql(Parser.storedTerm(text));
    }

    /** A view's query. What its columns and items of FROM stand for takes a binding, which {@link ViewQuery} has. */
    public static StoredSql query(String text) {
        return new StoredSql(Parser.storedQuery(text));
    }

    public static Stream<StoredSql> expressions(IndexDefinition index) {
        return index.expressions().map(StoredSql::expression);
    }

    /** The columns that an index reads, plainly or in its expressions. */
    public static Set<String> columns(IndexDefinition index) {
        Set<String> names = new HashSet<>();
        index.items().stream().filter(IndexDefinition.Item::column).forEach(item -> names.add(item.text()));
        expressions(index).forEach(expression -> names.addAll(expression.columns()));
        return names;
    }

    /** The columns that an expression reads, and the names of which that cannot be ruled out. */
    public Set<String> columns() {
        Set<String> names = new HashSet<>(parsed.unreadNames());
        parsed.nodes(Term.Name.class).forEach(name -> names.add(name.name().name()));
        return names;
    }

    public boolean reads(String column) {
        return columns().contains(column);
    }

    /** Like {@link #reads}, for a change that must not guess. */
    public boolean dependsOn(String column) {
        if (parsed.unreadNames().contains(column)) {
            throw SqlState.FEATURE_NOT_SUPPORTED.error("the driver cannot tell whether the expression "
                    + parsed.edit().text() + " reads column \"" + column
                    + "\"; drop what holds that expression first, or change the column at the sites");
        }
        return reads(column);
    }

    public String withColumnRenamed(String column, String newName) {
        ParsedText<?>.Editor editor = parsed.edit();
        if (dependsOn(column)) {
            parsed.nodes(Term.Name.class).stream()
                    .filter(name -> name.name().name().equals(column))
                    .forEach(name -> editor.replace(name, SqlText.quoteIfNeeded(newName)));
        }
        return editor.text();
    }

    /** The expression without the table's name before its columns, so that it suits a table of any name. */
    public String unqualified(TableDefinition table) {
        ParsedText<?>.Editor editor = parsed.edit();
        parsed.nodes(Term.Name.class).stream()
                .filter(name -> table.name().name().equals(name.name().qualifier()))
                .forEach(name ->
                        editor.replace(name, SqlText.quoteIfNeeded(name.name().name())));
        for (Term.FieldOf field : parsed.nodes(Term.FieldOf.class)) {
            if (isRow(field.row(), table)) {
                editor.replace(field.row(), SqlText.quoteIfNeeded(field.field()));
                editor.replace(field, "");
            }
        }
        return editor.text();
    }

    /** Whether an expression takes its table's row as a whole. */
    public boolean readsRowOf(TableDefinition table) {
        return parsed.nodes(Term.class).stream().anyMatch(term -> isRow(term, table));
    }

    public String withTableRenamed(TableDefinition table, String newName) {
        ParsedText<?>.Editor editor = parsed.edit();
        for (Term term : parsed.nodes(Term.class)) {
            if (isRow(term, table)) {
                boolean star =
                        term instanceof Term.Star || table.column(newName).isPresent();
                editor.replace(term, SqlText.quoteIfNeeded(newName) + (star ? ".*" : ""));
            } else if (term instanceof Term.Name name
                    && table.name().name().equals(name.name().qualifier())) {
                editor.replace(term, SqlText.quoteIfNeeded(name.name().name()));
            }
        }
        return editor.text();
    }

    private static boolean isRow(Term term, TableDefinition table) {
        return term instanceof Term.Star
                || (term instanceof Term.Name name
                        && name.name().equals(QualifiedName.of(table.name().name()))
                        && table.column(table.name().name()).isEmpty());
    }

    /** Whether it casts to the type or to an array of it. */
    public boolean usesType(SchemaTableName type) {
        return Stream.concat(
                        parsed.nodes(Term.TypeCast.class).stream()
                                .map(cast -> cast.type().name()),
                        parsed.nodes(Term.Invocation.class).stream()
                                .filter(call -> call.arguments().size() == 1
                                        && call.arguments().get(0) instanceof Term.StringConstant)
                                .map(Term.Invocation::name))
                .anyMatch(
                        name -> name.resolve().equals(type) || name.resolve().equals(type.sibling("_" + type.name())));
    }

    /** The first sequence from which it draws. */
    public Optional<SchemaTableName> sequence() {
        return parsed.nodes(Term.Invocation.class).stream()
                .filter(call -> call.name().name().equals("nextval"))
                .flatMap(call -> call.arguments().stream())
                .map(StoredSql::withoutCasts)
                .filter(Term.StringConstant.class::isInstance)
                .map(constant -> SchemaTableName.inPublic(
                        relation((Term.StringConstant) constant).name()))
                .findFirst();
    }

    /** Whether it calls a function of sequences, which only the federation has. */
    public boolean usesSequences() {
        return parsed.nodes(Term.Invocation.class).stream()
                .anyMatch(call -> SEQUENCE_FUNCTIONS.contains(call.name().name()));
    }

    /** Whether a {@code regclass} constant names the sequence, table or view. */
    public boolean usesRelation(SchemaTableName relation) {
        return constantsFor(relation).findAny().isPresent();
    }

    public String withRelationRenamed(SchemaTableName relation, SchemaTableName newName) {
        ParsedText<?>.Editor editor = parsed.edit();
        constantsFor(relation)
                .forEach(constant -> editor.replace(constant, SqlText.literal(SqlText.quoteIfNeeded(newName.name()))));
        return editor.text();
    }

    /** As in PostgreSQL, a name that is cast to text first is looked up at each call, and follows nothing. */
    private Stream<Term.StringConstant> constantsFor(SchemaTableName relation) {
        return Stream.concat(
                        parsed.nodes(Term.TypeCast.class).stream()
                                .filter(cast -> cast.type().name().name().equals("regclass")
                                        && !cast.type().array())
                                .map(Term.TypeCast::operand),
                        parsed.nodes(Term.Invocation.class).stream()
                                .filter(call ->
                                        SEQUENCE_FUNCTIONS.contains(call.name().name()))
                                .flatMap(call -> call.arguments().stream().limit(1)))
                .filter(Term.StringConstant.class::isInstance)
                .map(Term.StringConstant.class::cast)
                .filter(constant -> relation(constant).resolve().equals(relation));
    }

    private static Term withoutCasts(Term term) {
        return term instanceof Term.TypeCast cast ? withoutCasts(cast.operand()) : term;
    }

    private static QualifiedName relation(Term.StringConstant constant) {
        return new QualifiedName(SqlText.nameParts(constant.value()));
    }
}
