package io.intarsia.jdbc;

import java.lang.reflect.Method;
import java.sql.CallableStatement;
import java.sql.PreparedStatement;
import org.jspecify.annotations.Nullable;

/**
 * A callable statement that is only a prepared one, since some tools run ordinary queries through {@code prepareCall}.
 * There are no procedures, so all that {@link CallableStatement} adds is refused.
 */
final class PlainCallableStatement extends JdbcProxy {
    private PlainCallableStatement(PreparedStatement statement) {
        super(statement);
    }

    static CallableStatement of(PreparedStatement statement) {
        return new PlainCallableStatement(statement).as(CallableStatement.class);
    }

    @Override
    @Nullable
    Object handle(Object proxy, Method method, Object[] arguments) throws Throwable {
        if (method.getDeclaringClass() == CallableStatement.class) {
            throw SqlExceptions.unsupported("an output or named parameter");
        }
        return forward(method, arguments);
    }
}
