package io.intarsia.rewriter.bind;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import io.intarsia.rewriter.algebra.CallBuilder;
import io.intarsia.rewriter.algebra.Condition;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.Expressions;
import io.intarsia.sql.syntax.QualifiedName;
import io.intarsia.sql.syntax.Term;
import io.intarsia.sql.syntax.TypeName;
import io.intarsia.sql.type.SqlType;
import io.intarsia.sql.type.Types;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Binds a term.
 *
 * <p>An operand that the algebra needs twice is bound twice, so that no two places share the columns of a subquery.
 */
final class ExpressionBinder {
    private static final Set<String> LOCALE_C = Set.of("C", "POSIX", "ucs_basic");

    private final NameScope scope;

    ExpressionBinder(NameScope scope) {
        this.scope = scope;
    }

    Expression bind(Term term) {
        scope.analysis().countTerm();
        if (term instanceof Term.Name name) {
            return ColumnResolver.field(scope, name).value();
        } else if (term instanceof Term.Placeholder placeholder) {
            return scope.analysis().parameter(placeholder.index());
        } else if (term instanceof Term.NumberConstant number) {
            return number(number.text());
        } else if (term instanceof Term.StringConstant string) {
            Expression text = new Expression.Literal(string.value(), SqlType.UNKNOWN);
            scope.analysis().resolution().ifPresent(resolution -> resolution.constant(string, text));
            return text;
        } else if (term instanceof Term.BooleanConstant truth) {
            return truth.value() ? Expression.Literal.TRUE : Expression.Literal.FALSE;
        } else if (term instanceof Term.NullConstant) {
            return new Expression.Literal(null, SqlType.UNKNOWN);
        } else if (term instanceof Term.Infix infix) {
            return new ComparisonBinder(scope).infix(infix.operator(), infix.left(), rightOperand(infix));
        } else if (term instanceof Term.Prefix prefix) {
            return new OperatorResolver(scope).call(prefix.operator(), List.of(bind(prefix.operand())));
        } else if (term instanceof Term.Invocation call) {
            return new FunctionCallBinder(scope).bind(call);
        }
        Expression value = predicate(term);
        scope.analysis().noteBinding(term, value instanceof Condition.Not not ? not.operand() : value);
        return value;
    }

    private Expression predicate(Term term) {
        if (term instanceof Term.Conjunction all) {
            return Expressions.and(conditions(all.operands(), "AND"));
        } else if (term instanceof Term.Disjunction any) {
            return Expressions.or(conditions(any.operands(), "OR"));
        } else if (term instanceof Term.Negation negation) {
            return new Condition.Not(TypeCoercions.condition(bind(negation.operand()), "NOT"));
        } else if (term instanceof Term.Is test) {
            return new ComparisonBinder(scope).is(test);
        } else if (term instanceof Term.DistinctFrom test) {
            return new ComparisonBinder(scope).distinct(test);
        } else if (term instanceof Term.Between test) {
            return new ComparisonBinder(scope).between(test);
        } else if (term instanceof Term.InItems test) {
            return new QuantifiedComparisonBinder(scope).in(test);
        } else if (term instanceof Term.InLifted test) {
            return new QuantifiedComparisonBinder(scope).in(test);
        } else if (term instanceof Term.AnyElement test) {
            return new QuantifiedComparisonBinder(scope).any(test);
        } else if (term instanceof Term.AnyRow test) {
            return new QuantifiedComparisonBinder(scope).any(test);
        } else if (term instanceof Term.ExistsQuery exists) {
            return new SubqueryBinder(scope).exists(exists.query());
        }
        return value(term);
    }

    private Expression value(Term term) {
        if (term instanceof Term.TypeCast cast) {
            return cast(cast.operand(), cast.type());
        } else if (term instanceof Term.CaseWhen choice) {
            return CaseBinder.bind(choice, scope);
        } else if (term instanceof Term.ScalarQuery query) {
            return new SubqueryBinder(scope).scalar(query);
        } else if (term instanceof Term.ArrayQuery query) {
            return new SubqueryBinder(scope).array(query.query());
        } else if (term instanceof Term.ArrayConstructor array) {
            return new ArrayBinder(scope).constructor(array, null);
        } else if (term instanceof Term.Subscript subscript) {
            return new ArrayBinder(scope).subscript(subscript);
        } else if (term instanceof Term.Slice slice) {
            return new ArrayBinder(scope).slice(slice);
        } else if (term instanceof Term.Collate collate) {
            return collated(collate);
        } else if (term instanceof Term.FieldOf field) {
            return ColumnResolver.fieldOf(scope, field).value();
        } else if (term instanceof Term.Default) {
            throw SqlState.SYNTAX_ERROR.error("DEFAULT is not allowed in this context");
        }
        throw SqlError.unsupported(
                term instanceof Term.NamedArgument argument
                        ? "the named argument \"" + argument.name() + "\""
                        : "a row as a value, outside a comparison,");
    }

    /** The one-byte columns of pg_catalog are text here, so a "char" that meets a text column is read as text too. */
    private Term rightOperand(Term.Infix infix) {
        if (infix.right() instanceof Term.TypeCast cast
                && cast.type().name().name().equals("char")
                && infix.left() instanceof Term.Name
                && Types.elementOf(bind(infix.left()).type()).equals(SqlType.TEXT)) {
            boolean array = cast.type().array();
            Term letter =
                    new Term.TypeCast(cast.operand(), new TypeName(QualifiedName.of("varchar"), List.of(1), "", array));
            return new Term.TypeCast(letter, new TypeName(QualifiedName.of("text"), List.of(), "", array));
        }
        return infix.right();
    }

    private Expression cast(Term operand, TypeName name) {
        if (!name.array() && Types.isIdentifierType(name.name().name())) {
            return new OperatorResolver(scope).atSite(name.name().name(), List.of(bind(operand)));
        }
        SqlType type = TypeCoercions.named(name, scope.schema());
        Optional<RowValue> row = type.isText() ? RowValue.of(operand, scope) : Optional.empty();
        if (row.isPresent()) {
            return TypeCoercions.explicit(row.get().printed(), type);
        }
        return TypeCoercions.explicit(
                operand instanceof Term.ArrayConstructor array && type.element() != null
                        ? new ArrayBinder(scope).constructor(array, type.element())
                        : bind(operand),
                type);
    }

    private List<Expression> conditions(List<Term> terms, String construct) {
        List<Expression> conditions = new ArrayList<>(terms.size());
        for (Term term : terms) {
            conditions.add(TypeCoercions.condition(bind(term), construct));
        }
        return conditions;
    }

    private static Expression number(String text) {
        BigInteger whole =
                text.length() <= 64 && text.chars().allMatch(symbol -> symbol == '-' || Character.isDigit(symbol))
                        ? new BigInteger(text)
                        : null;
        if (whole == null || whole.bitLength() >= Long.SIZE) {
            return CallBuilder.cast(new Expression.Literal(text, SqlType.UNKNOWN), SqlType.NUMERIC, false);
        }
        return new Expression.Literal(
                whole.longValue(), whole.bitLength() < Integer.SIZE ? SqlType.INTEGER : SqlType.BIGINT);
    }

    /** COLLATE may only name what the federation has anyway, and then changes nothing. */
    private Expression collated(Term.Collate collate) {
        Expression value = bind(collate.operand());
        if (!TypeCoercions.isUnknown(value) && !Types.elementOf(value.type()).isText()) {
            throw SqlState.DATATYPE_MISMATCH.error(
                    "collations are not supported by type " + Types.baseName(value.type()));
        }
        String name = collate.collation().name();
        if (!name.equals("default")
                && !(LOCALE_C.contains(name) && scope.schema().collation().isCodePoint())) {
            throw SqlError.unsupported("COLLATE \"" + name + "\", which is not the federation's collation,");
        }
        return value;
    }
}
