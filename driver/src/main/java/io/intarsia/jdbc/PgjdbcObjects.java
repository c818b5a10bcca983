package io.intarsia.jdbc;

import io.intarsia.error.SqlState;
import io.intarsia.sql.type.SqlType;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;
import org.postgresql.util.PGInterval;
import org.postgresql.util.PGobject;
import org.postgresql.util.PSQLException;
import org.postgresql.util.ServerErrorMessage;

/**
 * Gives and takes pgjdbc's {@code PGobject}s, which applications use for json, intervals and the like, and its exceptions. The all-in-one
 * jar holds pgjdbc under other names, so the classes that an application knows are reached by reflection.
 */
final class PgjdbcObjects {
    /** Put together at run time, where the relocation of the jar cannot see it. */
    private static final String PACKAGE = String.join(".", "org", "postgresql", "util", "");

    private static final Class<?> OBJECT = visibleTwin(PGobject.class);
    private static final Class<?> INTERVAL = visibleTwin(PGInterval.class);
    private static final Class<?> ERROR = visibleTwin(ServerErrorMessage.class);
    private static final Class<?> EXCEPTION = visibleTwin(PSQLException.class);

    private PgjdbcObjects() {}

    /** What pgjdbc would throw for a server's error, and from which applications read its fields. */
    static SQLException exception(String errorResponse) {
        try {
            return (SQLException) EXCEPTION
                    .getConstructor(ERROR)
                    .newInstance(ERROR.getConstructor(String.class).newInstance(errorResponse));
        } catch (ReflectiveOperationException otherRelease) {
            return new PSQLException(new ServerErrorMessage(errorResponse));
        }
    }

    static Object create(SqlType type, String text) throws SQLException {
        return create(classOf(type), type, text);
    }

    static Object create(Class<?> wanted, SqlType type, String text) throws SQLException {
        try {
            Object object = wanted.getConstructor().newInstance();
            wanted.getMethod("setType", String.class).invoke(object, type.name());
            wanted.getMethod("setValue", String.class).invoke(object, text);
            return object;
        } catch (ReflectiveOperationException failure) {
            throw SqlExceptions.of(SqlState.CANNOT_COERCE.error(
                    "cannot make a " + wanted.getName() + " of a " + type.name(), failure));
        }
    }

    static boolean isPgObject(Class<?> type) {
        Class<?> parent = type.getSuperclass();
        return type == PGobject.class
                || type.getName().equals(PACKAGE + "PGobject")
                || (parent != null && isPgObject(parent));
    }

    static @Nullable String typeName(Object object) throws SQLException {
        return property(object, "getType");
    }

    static @Nullable String text(Object object) throws SQLException {
        return property(object, "getValue");
    }

    private static @Nullable String property(Object object, String getter) throws SQLException {
        try {
            return (String) object.getClass().getMethod(getter).invoke(object);
        } catch (ReflectiveOperationException failure) {
            throw SqlExceptions.of(SqlState.CANNOT_COERCE.error(
                    "cannot read a " + object.getClass().getName(), failure));
        }
    }

    static Class<?> classOf(SqlType type) {
        return type.kind() == SqlType.Kind.INTERVAL ? INTERVAL : OBJECT;
    }

    private static Class<?> visibleTwin(Class<?> bundled) {
        try {
            return Class.forName(PACKAGE + bundled.getSimpleName());
        } catch (ClassNotFoundException absent) {
            return bundled;
        }
    }
}
