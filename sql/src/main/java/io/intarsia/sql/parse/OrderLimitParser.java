package io.intarsia.sql.parse;

import io.intarsia.error.SqlState;
import io.intarsia.sql.syntax.Query;
import io.intarsia.sql.syntax.SortBy;
import io.intarsia.sql.syntax.Term;
import io.intarsia.sql.syntax.WithClause;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Reads ORDER BY, LIMIT, OFFSET, FETCH and the locking clauses. As in PostgreSQL, they become part of the query before
 * them even if that is in parentheses.
 */
final class OrderLimitParser {
    private final ParserInput input;
    private final Query query;
    private final List<Query.Locking> locking;
    private @Nullable Term limit;
    private @Nullable Term offset;
    private boolean withTies;

    OrderLimitParser(ParserInput input, Query query) {
        this.input = input;
        this.query = query;
        this.locking = new ArrayList<>(query.locking());
        this.limit = query.limit();
        this.offset = query.offset();
        this.withTies = query.withTies();
    }

    Query read(WithClause with) {
        requireOnce("WITH", !with.items().isEmpty() && !query.with().items().isEmpty());
        requireOnce("ORDER BY", input.at("order") && !query.orderBy().isEmpty());
        List<SortBy> order = input.at("order") ? ClauseListParser.orderBy(input) : query.orderBy();
        boolean lockingFirst = input.at("for");
        readLocking();
        readLimitAndOffset();
        if (!lockingFirst) {
            readLocking();
        }
        if (withTies
                && (order.isEmpty()
                        || locking.stream().anyMatch(lock -> lock.waitPolicy() == Query.WaitPolicy.SKIP_LOCKED))) {
            throw input.malformed("WITH TIES needs ORDER BY, and cannot be used with SKIP LOCKED");
        }
        if (withTies && limit instanceof Term.NullConstant) {
            throw SqlState.INVALID_ROW_COUNT_IN_LIMIT_CLAUSE.error(
                    "row count cannot be null in FETCH FIRST ... WITH TIES clause");
        }
        return new Query(
                with.items().isEmpty() ? query.with() : with,
                query.body(),
                order,
                limit,
                withTies,
                offset,
                List.copyOf(locking));
    }

    private void readLimitAndOffset() {
        while (input.at("limit") || input.at("fetch") || input.at("offset")) {
            if (input.accept("offset")) {
                requireOnce("OFFSET", offset != null);
                offset = ExpressionParser.term(input);
                input.acceptAny("row", "rows");
            } else {
                requireOnce("LIMIT", limit != null);
                limit = input.next().is("fetch")
                        ? fetch()
                        : input.accept("all") ? new Term.NullConstant() : ExpressionParser.term(input);
            }
        }
    }

    private Term fetch() {
        expectEither("first", "next");
        Term count = input.peek(1).is("only") || input.peek(1).is("with") ? new Term.NumberConstant("1") : count();
        expectEither("row", "rows");
        withTies = input.accept("with", "ties");
        if (!withTies) {
            input.expect("only");
        }
        return count;
    }

    private Term count() {
        boolean signed = (input.at("-") || input.at("+")) && input.peek(1).kind() == Token.Kind.NUMBER;
        return signed && input.next().is("-")
                ? ExpressionParser.negated(OperandParser.operand(input))
                : OperandParser.operand(input);
    }

    private void readLocking() {
        if (input.accept("for", "read", "only")) {
            return;
        }
        while (input.accept("for")) {
            Query.Strength strength = input.phrase(Query.Strength.class);
            List<String> tables = input.accept("of") ? input.commaSeparated(input::identifier) : List.of();
            Query.WaitPolicy policy = input.at("nowait") || input.at("skip")
                    ? input.phrase(Query.WaitPolicy.class)
                    : Query.WaitPolicy.WAIT;
            locking.add(new Query.Locking(strength, tables, policy));
        }
    }

    private void expectEither(String one, String other) {
        if (!input.accept(one)) {
            input.expect(other);
        }
    }

    private void requireOnce(String clause, boolean twice) {
        if (twice) {
            throw input.malformed("multiple " + clause + " clauses not allowed");
        }
    }
}
