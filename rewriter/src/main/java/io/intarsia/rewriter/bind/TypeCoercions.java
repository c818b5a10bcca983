package io.intarsia.rewriter.bind;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.rewriter.algebra.CallBuilder;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.schema.Schema;
import io.intarsia.sql.syntax.SchemaTableName;
import io.intarsia.sql.syntax.TypeName;
import io.intarsia.sql.type.Coercion;
import io.intarsia.sql.type.SqlType;
import io.intarsia.sql.type.TypeCategory;
import io.intarsia.sql.type.Types;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** Applies the rules for changing a value's type, and raises PostgreSQL's error where they allow no change. */
final class TypeCoercions {
    private TypeCoercions() {}

    static SqlType named(TypeName name, Schema schema) {
        TableResolver.checkCatalog(name.name(), schema);
        String qualifier = name.name().qualifier();
        String last = name.name().name();
        if (SchemaTableName.PUBLIC.equals(qualifier) && Types.builtIn(last).isPresent()) {
            throw SqlError.unsupported("type " + name.name() + ", which has the name of one of PostgreSQL's own,");
        }
        SqlType type = (qualifier == null ? Types.builtIn(last) : Optional.<SqlType>empty())
                .or(() -> schema.type(
                        qualifier == null || qualifier.equals(SchemaTableName.PUBLIC) ? last : qualifier + "." + last))
                .orElseThrow(() -> SqlState.UNDEFINED_OBJECT.error("type \"" + name.name() + "\" does not exist"));
        SqlType element = Types.modified(Types.elementOf(type), name.modifiers(), name.intervalFields());
        return name.array() || type.element() != null ? element.array() : element;
    }

    static boolean isUnknown(Expression value) {
        return value.type().kind() == SqlType.Kind.UNKNOWN;
    }

    static List<SqlType> types(List<? extends Expression> values) {
        return values.stream().map(Expression::type).toList();
    }

    /** The value, as text if nothing has given it a type. */
    static Expression resolved(Expression value) {
        return isUnknown(value) ? CallBuilder.cast(value, SqlType.TEXT, false) : value;
    }

    /** The value as a key by which rows are sorted or told apart. */
    static Expression sortable(Expression value) {
        if (!Types.isComparable(value.type())) {
            throw SqlState.UNDEFINED_FUNCTION.error(
                    "could not identify an equality or ordering operator for type " + Types.baseName(value.type()));
        }
        return resolved(value);
    }

    static Expression condition(Expression value, String construct) {
        return argument(value, SqlType.BOOLEAN, construct);
    }

    static Expression argument(Expression value, SqlType type, String construct) {
        return assigned(value, type, "argument of " + construct);
    }

    /** The value as an assignment converts it; the subject names the place in the error. */
    static Expression assigned(Expression value, SqlType type, String subject) {
        if (Types.isLargeObject(type)
                && value instanceof Expression.Parameter
                && (value.type().kind() == SqlType.Kind.BYTEA || value.type().kind() == SqlType.Kind.VARCHAR)) {
            throw SqlState.FEATURE_NOT_SUPPORTED.error(
                    subject
                            + " is the number of a large object, and storing a Blob or Clob as a large object is not supported; keep the content in a bytea or text column");
        }
        if (!Coercion.ASSIGNMENT.allows(value.type(), type)) {
            throw SqlState.DATATYPE_MISMATCH.error(subject + " must be of type " + Types.baseName(type)
                    + ", but the expression is of type " + Types.baseName(value.type()) + "; rewrite or cast it");
        }
        return CallBuilder.operand(value, type);
    }

    static Optional<Expression> implicit(Expression value, SqlType type) {
        return Coercion.IMPLICIT.allows(value.type(), type)
                ? Optional.of(CallBuilder.operand(value, type))
                : Optional.empty();
    }

    static Expression explicit(Expression value, SqlType type) {
        if (!Coercion.EXPLICIT.allows(value.type(), type)) {
            throw SqlState.CANNOT_COERCE.error(
                    "cannot cast type " + Types.baseName(value.type()) + " to " + Types.baseName(type));
        }
        // Only a length or a site tells the two kinds of cast apart. Otherwise both must match a key of GROUP BY.
        boolean differs = !type.equals(type.withoutModifiers()) || Types.isOpaque(type);
        return CallBuilder.cast(value, type, differs);
    }

    /** The type to which a CASE, UNION or the like converts all these values. */
    static SqlType commonType(String construct, List<? extends Expression> values) {
        List<SqlType> types = types(values);
        return Coercion.commonType(types).orElseThrow(() -> {
            List<SqlType> known = types.stream()
                    .filter(type -> type.kind() != SqlType.Kind.UNKNOWN)
                    .toList();
            boolean related = known.stream().map(TypeCategory::of).distinct().count() == 1;
            String names = known.stream().map(Types::baseName).distinct().collect(Collectors.joining(" and "));
            return (related ? SqlState.CANNOT_COERCE : SqlState.DATATYPE_MISMATCH)
                    .error(construct + " types " + names + " cannot be matched");
        });
    }

    static List<Expression> operands(List<Expression> values, SqlType type) {
        return values.stream().map(value -> CallBuilder.operand(value, type)).toList();
    }
}
