package io.intarsia.rewriter.bind;

import io.intarsia.rewriter.algebra.BoundStatement;
import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.algebra.Relations;
import io.intarsia.rewriter.schema.Schema;
import io.intarsia.sql.syntax.Command;
import io.intarsia.sql.syntax.QualifiedName;
import io.intarsia.sql.syntax.Query;
import io.intarsia.sql.syntax.SelectItem;
import io.intarsia.sql.syntax.Term;
import io.intarsia.sql.syntax.TypeName;
import io.intarsia.sql.type.SqlType;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns syntax into typed algebra. */
public final class Binder {
    private Binder() {}

    /** Binds a query or write. An argument of type {@code unknown} takes its type from where it stands. */
    public static BoundStatement bind(Command command, List<SqlType> arguments, Schema schema) {
        return statement(command, arguments, schema, List.of(), Optional.empty());
    }

    /** Binds a view's query, and notes what its names stand for. */
    public static BoundStatement resolve(Command query, Schema schema, ResolvedNames resolution) {
        BoundStatement bound = statement(query, List.of(), schema, List.of(), Optional.of(resolution));
        if (bound.body() instanceof Relation rows) {
            Relations.forEachNode(rows, node -> node.expressions().forEach(resolution::findMoments));
        }
        return bound;
    }

    /** What binding an {@link #expression} finds out about its constants. */
    public static ResolvedNames resolve(
            Term term, String table, List<Column> columns, @Nullable SqlType wanted, Schema schema) {
        ResolvedNames resolution = new ResolvedNames();
        resolution.findMoments(
                expression(term, table, columns, wanted, new BindContext(schema, List.of(), Optional.of(resolution))));
        return resolution;
    }

    /**
     * Binds a statement whose generated keys are asked for. A write without RETURNING then returns the named columns,
     * or all if none is named.
     */
    public static BoundStatement bindReturning(
            Command command, List<SqlType> arguments, Schema schema, List<String> keyColumns) {
        Stream<Term> keys = keyColumns.isEmpty()
                ? Stream.of(new Term.Star(null))
                : keyColumns.stream().map(name -> new Term.Name(QualifiedName.of(name)));
        return statement(
                command,
                arguments,
                schema,
                keys.map(key -> new SelectItem(key, null)).toList(),
                Optional.empty());
    }

    /**
     * Binds a predicate, check, default or generating expression, and converts it as an assignment would. It may hold
     * no subquery, aggregate or parameter.
     *
     * @param table the name by which the columns may be qualified
     * @param wanted null to leave it the type that it has
     */
    public static Expression expression(
            Term term, String table, List<Column> columns, @Nullable SqlType wanted, Schema schema) {
        return expression(term, table, columns, wanted, new BindContext(schema, List.of(), Optional.empty()));
    }

    private static Expression expression(
            Term term, String table, List<Column> columns, @Nullable SqlType wanted, BindContext analysis) {
        RangeVariable row = RangeVariable.inSchema(
                table, columns.stream().map(NamedValue::of).toList(), null);
        Expression value = NameScope.outermost(analysis)
                .seeing(List.of(row))
                .in(ClauseKind.DEFINITION)
                .bind(term);
        return wanted == null ? TypeCoercions.resolved(value) : TypeCoercions.assigned(value, wanted, "the value");
    }

    /** The type that a name stands for, with its modifiers. */
    public static SqlType type(TypeName name, Schema schema) {
        return TypeCoercions.named(name, schema);
    }

    private static BoundStatement statement(
            Command command,
            List<SqlType> arguments,
            Schema schema,
            List<SelectItem> keys,
            Optional<ResolvedNames> resolution) {
        NameScope outermost = NameScope.outermost(new BindContext(schema, arguments, resolution));
        CteBinder tables = CteBinder.bind(command.with(), outermost, true);
        NameScope scope = outermost.with(tables);
        if (command instanceof Query query) {
            UnprojectedQuery result =
                    QueryBinder.withoutWith(query, scope).resolved().labelled();
            return finish(tables.resolve(result.input()), result.fields(), arguments);
        }
        WriteBinder.Bound write = WriteBinder.bind(command, scope, keys);
        return finish(tables.resolve(write.write()), write.returned(), arguments);
    }

    private static BoundStatement finish(
            CteBinder.Resolved resolved, List<NamedValue> result, List<SqlType> arguments) {
        Map<Column, BoundStatement.Origin> origins = new HashMap<>();
        for (NamedValue field : result) {
            if (field.origin() != null) {
                origins.put((Column) field.value(), field.origin());
            }
        }
        return ParameterTypeInference.typed(
                resolved.writes()
                        ? new BoundStatement(resolved.definitions(), resolved.body(), arguments, origins)
                        : new BoundStatement(List.of(), resolved.relation(), arguments, origins));
    }
}
