package io.intarsia.jdbc;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Stands in for a JDBC object, and decides which calls reach it. */
abstract class JdbcProxy implements InvocationHandler {
    private final Object target;

    JdbcProxy(Object target) {
        this.target = target;
    }

    abstract @Nullable Object handle(Object proxy, Method method, Object[] arguments) throws Throwable;

    final <T> T as(Class<T> type) {
        return type.cast(Proxy.newProxyInstance(JdbcProxy.class.getClassLoader(), new Class<?>[] {type}, this));
    }

    @Override
    public final @Nullable Object invoke(Object proxy, Method method, Object[] arguments) throws Throwable {
        if (method.getDeclaringClass() != Object.class) {
            return handle(proxy, method, arguments);
        }
        return method.getName().equals("equals") ? Boolean.valueOf(proxy == arguments[0]) : forward(method, arguments);
    }

    final @Nullable Object forward(Method method, Object[] arguments) throws Throwable {
        try {
            return method.invoke(target, arguments);
        } catch (InvocationTargetException failure) {
            throw Objects.requireNonNull(failure.getCause());
        }
    }
}
