package io.intarsia.rewriter.definition;

import io.intarsia.error.SqlError;
import io.intarsia.rewriter.algebra.BoundStatement;
import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.algebra.Write;
import io.intarsia.rewriter.bind.Binder;
import io.intarsia.rewriter.bind.ResolvedNames;
import io.intarsia.rewriter.schema.Schema;
import io.intarsia.sql.parse.ParsedText;
import io.intarsia.sql.parse.Parser;
import io.intarsia.sql.syntax.Command;
import io.intarsia.sql.syntax.SchemaTableName;
import java.time.Clock;
import java.util.List;
import java.util.Optional;

/** A view's query, bound against some schema, so that it is known which tables, views and columns it depends on. */
public final class ViewQuery {
    private final ParsedText<Command> parsed;
    private final ResolvedNames resolution = new ResolvedNames();
    private final List<Column> results;

    private ViewQuery(ParsedText<Command> parsed, Schema schema) {
        this.parsed = parsed;
        BoundStatement bound = Binder.resolve(parsed.tree(), schema, resolution);
        if (!(bound.body() instanceof Relation)
                || bound.definitions().stream().anyMatch(item -> item.body() instanceof Write)) {
            throw SqlError.unsupported("a statement that writes, in the place of a query,");
        }
        this.results = bound.body().columns();
    }

    public static ViewQuery bind(String query, Schema schema) {
        return new ViewQuery(Parser.storedQuery(query), schema);
    }

    public List<Column> results() {
        return results;
    }

    public boolean reads(SchemaTableName relation) {
        return resolution.items().stream().anyMatch(item -> item.relation().equals(Optional.of(relation)));
    }

    public boolean reads(SchemaTableName relation, String column) {
        return resolution.references().stream()
                .anyMatch(reference ->
                        isOf(reference, relation) && column(reference).equals(Optional.of(column)));
    }

    public boolean needsPrimaryKey(SchemaTableName table) {
        return resolution.needsPrimaryKey(table);
    }

    /** The query with the values that its constants have in this session; see {@link FixedConstants}. */
    public String fixed(Clock clock) {
        return FixedConstants.in(parsed, resolution, clock);
    }

    ParsedText<Command> parsed() {
        return parsed;
    }

    ResolvedNames resolution() {
        return resolution;
    }

    boolean isOf(ResolvedNames.Reference reference, SchemaTableName relation) {
        return item(reference).flatMap(ResolvedNames.Item::relation).equals(Optional.of(relation));
    }

    Optional<ResolvedNames.Item> item(ResolvedNames.Reference reference) {
        return reference.item() == ResolvedNames.NONE
                ? Optional.empty()
                : Optional.of(resolution.items().get(reference.item()));
    }

    /** The column by its item's own name for it. */
    Optional<String> column(ResolvedNames.Reference reference) {
        return item(reference)
                .filter(any -> reference.position() != ResolvedNames.NONE)
                .map(item -> item.columns().get(reference.position()));
    }
}
