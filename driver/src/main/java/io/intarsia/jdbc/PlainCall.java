package io.intarsia.jdbc;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.sql.CallableStatement;
import java.sql.PreparedStatement;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A callable statement that is only a prepared one, since some tools run ordinary queries through {@code prepareCall}.
 * There are no procedures, so all that {@link CallableStatement} adds is refused.
 */
record PlainCall(PreparedStatement statement) implements InvocationHandler {
    static CallableStatement of(PreparedStatement statement) {
        return (CallableStatement) Proxy.newProxyInstance(
                PlainCall.class.getClassLoader(), new Class<?>[] {CallableStatement.class}, new PlainCall(statement));
    }

    @Override
    public @Nullable Object invoke(Object proxy, Method method, Object[] arguments) throws Throwable {
        if (method.getDeclaringClass() == CallableStatement.class) {
            throw Failures.unsupported("an output or named parameter");
        } else if (method.getName().equals("equals")) {
            return proxy == arguments[0];
        }
        try {
            return method.invoke(statement, arguments);
        } catch (InvocationTargetException failure) {
            throw Objects.requireNonNull(failure.getCause());
        }
    }
}
