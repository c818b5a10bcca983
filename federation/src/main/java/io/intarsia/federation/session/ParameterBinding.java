package io.intarsia.federation.session;

import io.intarsia.error.SqlState;
import io.intarsia.federation.catalog.SchemaSnapshot;
import io.intarsia.rewriter.algebra.BoundStatement;
import io.intarsia.rewriter.algebra.Relation;
import io.intarsia.rewriter.bind.Binder;
import io.intarsia.sql.syntax.Command;
import io.intarsia.sql.type.Argument;
import io.intarsia.sql.type.Casts;
import io.intarsia.sql.type.Conversion;
import io.intarsia.sql.type.SqlType;
import java.time.Clock;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A statement bound for arguments of certain types, and the way from those to its parameters' types. */
final class ParameterBinding {
    private final BoundStatement statement;
    private final @Nullable Conversion[] conversions;

    ParameterBinding(Command command, List<SqlType> types, @Nullable List<String> keyColumns, SchemaSnapshot schema) {

        statement = keyColumns == null
                ? Binder.bind(command, types, schema)
                : Binder.bindReturning(command, types, schema, keyColumns);
        conversions = new Conversion[types.size()];
        for (int i = 0; i < conversions.length; i++) {
            SqlType wanted = statement.parameters().get(i);
            conversions[i] = wanted.equals(types.get(i)) ? null : Casts.conversion(types.get(i), wanted, false);
        }
    }

    static List<SqlType> typesOf(Argument[] arguments) {
        SqlType[] types = new SqlType[arguments.length];
        for (int i = 0; i < types.length; i++) {
            types[i] = arguments[i].type();
        }
        return List.of(types);
    }

    BoundStatement statement() {
        return statement;
    }

    /** Whether the statement gives rows: it is a query, or a write that returns something. */
    boolean givesRows() {
        return statement.body() instanceof Relation
                || !statement.body().columns().isEmpty();
    }

    @Nullable
    Object[] values(Argument[] arguments, Clock clock) {
        @Nullable Object[] values = new Object[arguments.length];
        for (int i = 0; i < values.length; i++) {
            Object value = arguments[i].value();
            Conversion conversion = conversions[i];
            if (value instanceof String text && text.indexOf('\0') >= 0) {
                throw SqlState.CHARACTER_NOT_IN_REPERTOIRE.error("invalid byte sequence for encoding \"UTF8\": 0x00");
            }
            values[i] = value == null || conversion == null ? value : conversion.apply(value, clock);
        }
        return values;
    }
}
