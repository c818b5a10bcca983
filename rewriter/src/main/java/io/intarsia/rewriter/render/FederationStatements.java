package io.intarsia.rewriter.render;

import io.intarsia.error.SqlError;
import io.intarsia.rewriter.algebra.Column;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.LeafRelation.Generate;
import io.intarsia.rewriter.algebra.LeafRelation.Scan;
import io.intarsia.rewriter.algebra.LeafRelation.Shipment;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.algebra.Relation.Union;
import io.intarsia.rewriter.algebra.TableColumn;
import io.intarsia.rewriter.dialect.Dialect;
import io.intarsia.rewriter.evaluate.ConstantEvaluator;
import io.intarsia.sql.parse.SqlText;
import io.intarsia.sql.type.Collation;
import io.intarsia.sql.type.SqlType;
import io.intarsia.sql.type.TextForms;
import java.math.BigDecimal;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** SQL for Intarsia itself that names fragments, and their sites if the scans have any. Values are written out. */
public final class FederationStatements implements RenderTarget {
    private final Collation collation;

    public FederationStatements(Collation collation) {
        this.collation = collation;
    }

    public String query(Relation query) {
        return attempt(() -> {
            QueryWriter writer = new QueryWriter(this);
            if (query instanceof Union union) {
                return union.inputs().stream()
                        .map(input -> labelled(writer, input, union.columns()))
                        .map(sql -> "(" + sql + ")")
                        .collect(Collectors.joining("\nunion all\n"));
            }
            return labelled(writer, query, query.columns());
        });
    }

    private static String labelled(QueryWriter writer, Relation query, List<Column> columns) {
        SelectBuilder block = writer.block(query, RenderScope.EMPTY);
        List<String> selectList = new ArrayList<>();
        for (Column column : columns) {
            String label = SqlText.quoteIfNeeded(column.name());
            String sql = block.column(column);
            selectList.add(sql.endsWith("." + label) && !sql.contains(" ") ? sql : sql + " as " + label);
        }
        return writer.select(block, selectList);
    }

    public String insert(Scan scan, Map<TableColumn, Expression> values) {
        boolean overrides = values.keySet().stream()
                .anyMatch(column -> column.generation() == TableColumn.Generation.IDENTITY_ALWAYS);
        return attempt(() -> new DmlWriter(this, scan).insert(values, overrides));
    }

    public String update(Scan scan, Map<TableColumn, Expression> values, Expression condition) {
        return attempt(() -> new DmlWriter(this, scan).update(values, condition));
    }

    public String delete(Scan scan, Expression condition) {
        return attempt(() -> new DmlWriter(this, scan).delete(condition));
    }

    private static String attempt(Supplier<String> statement) {
        try {
            return statement.get();
        } catch (NotPushable refusal) {
            throw SqlError.unsupported("writing " + refusal.getMessage() + " at this level");
        }
    }

    @Override
    public Dialect dialect() {
        return FederationDialect.INSTANCE;
    }

    @Override
    public String table(Scan scan) {
        return SqlText.quoteIfNeeded(scan.fragment().orElseThrow().name())
                + scan.site().map(site -> "@" + SqlText.quoteIfNeeded(site)).orElse("");
    }

    @Override
    public String name(Scan scan, TableColumn column) {
        return SqlText.quoteIfNeeded(column.name());
    }

    @Override
    public String column(Scan scan, String alias, TableColumn column) {
        return alias + "." + name(scan, column);
    }

    @Override
    public boolean takesAsValue(Expression expression) {
        return ConstantEvaluator.isConstant(expression);
    }

    @Override
    public String value(Expression expression) {
        return literal(ConstantEvaluator.evaluate(expression, List.of(), collation), expression.type());
    }

    /** SQL that reads back as this value of this type. */
    public static String literal(@Nullable Object value, SqlType type) {
        if (value == null) {
            return FederationDialect.cast("null", type);
        }
        if (value instanceof Boolean
                || (value instanceof Long whole && type.kind() == SqlType.Kind.INTEGER && whole >= 0)) {
            return value.toString();
        }
        if (value instanceof BigDecimal decimal && decimal.scale() > 0 && decimal.signum() >= 0) {
            return decimal.toPlainString();
        }
        String quoted = "'" + TextForms.format(value, type, ZoneOffset.UTC).replace("'", "''") + "'";
        return type.equals(SqlType.TEXT) || type.kind() == SqlType.Kind.UNKNOWN
                ? quoted
                : FederationDialect.cast(quoted, type);
    }

    @Override
    public List<String> arrays(Shipment shipment) {
        throw new NotPushable("rows that are sent to a site");
    }

    @Override
    public String function(Generate generate, List<String> arguments) {
        return generate.function().name() + "(" + String.join(", ", arguments) + ")";
    }
}
