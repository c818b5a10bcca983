package io.intarsia.rewriter.dialect;

import io.intarsia.rewriter.algebra.AggregateCall;
import io.intarsia.rewriter.algebra.Expression;
import io.intarsia.rewriter.algebra.WindowCall;
import io.intarsia.rewriter.type.SqlType;
import java.util.Optional;

/** Declines everything. */
abstract class Pending implements Dialect {
    @Override
    public boolean has(Feature feature) {
        return false;
    }

    @Override
    public Optional<String> template(Expression node) {
        return Optional.empty();
    }

    @Override
    public Optional<String> template(AggregateCall call) {
        return Optional.empty();
    }

    @Override
    public Optional<String> template(WindowCall call) {
        return Optional.empty();
    }

    @Override
    public Optional<String> ordering(SqlType type) {
        return Optional.empty();
    }

    @Override
    public boolean groups(SqlType type) {
        return false;
    }

    @Override
    public Optional<String> parameter(SqlType type) {
        return Optional.empty();
    }

    @Override
    public int arrayLimit() {
        return 1;
    }
}
