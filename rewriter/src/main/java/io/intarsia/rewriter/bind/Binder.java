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
import io.intarsia.sql.syntax.Target;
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
    public static BoundStatement resolve(Command query, Schema schema, Resolution resolution) {
        BoundStatement bound = statement(query, List.of(), schema, List.of(), Optional.of(resolution));
        if (bound.body() instanceof Relation rows) {
            Relations.forEachNode(rows, node -> node.expressions().forEach(resolution::findMoments));
        }
        return bound;
    }

    /** What binding an {@link #expression} finds out about its constants. */
    public static Resolution resolve(
            Term term, String table, List<Column> columns, @Nullable SqlType wanted, Schema schema) {
        Resolution resolution = new Resolution();
        resolution.findMoments(
                expression(term, table, columns, wanted, new Analysis(schema, List.of(), Optional.of(resolution))));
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
                keys.map(key -> new Target(key, null)).toList(),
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
        return expression(term, table, columns, wanted, new Analysis(schema, List.of(), Optional.empty()));
    }

    private static Expression expression(
            Term term, String table, List<Column> columns, @Nullable SqlType wanted, Analysis analysis) {
        Range row = Range.inSchema(table, columns.stream().map(Field::of).toList(), null);
        Expression value = Scope.outermost(analysis)
                .seeing(List.of(row))
                .in(Clause.DEFINITION)
                .bind(term);
        return wanted == null ? Typing.resolved(value) : Typing.assigned(value, wanted, "the value");
    }

    /** The type that a name stands for, with its modifiers. */
    public static SqlType type(TypeName name, Schema schema) {
        return Typing.named(name, schema);
    }

    private static BoundStatement statement(
            Command command,
            List<SqlType> arguments,
            Schema schema,
            List<Target> keys,
            Optional<Resolution> resolution) {
        Scope outermost = Scope.outermost(new Analysis(schema, arguments, resolution));
        CommonTables tables = CommonTables.bind(command.with(), outermost, true);
        Scope scope = outermost.with(tables);
        if (command instanceof Query query) {
            Selection result = QueryBinder.withoutWith(query, scope).resolved().labelled();
            return finish(tables.resolve(result.input()), result.fields(), arguments);
        }
        Writes.Bound write = Writes.bind(command, scope, keys);
        return finish(tables.resolve(write.write()), write.returned(), arguments);
    }

    private static BoundStatement finish(CommonTables.Resolved resolved, List<Field> result, List<SqlType> arguments) {
        Map<Column, BoundStatement.Origin> origins = new HashMap<>();
        for (Field field : result) {
            if (field.origin() != null) {
                origins.put((Column) field.value(), field.origin());
            }
        }
        return Parameters.typed(
                resolved.writes()
                        ? new BoundStatement(resolved.definitions(), resolved.body(), arguments, origins)
                        : new BoundStatement(List.of(), resolved.relation(), arguments, origins));
    }
}
