package io.intarsia.xa.manager;

import io.intarsia.config.TransactionSettings;
import io.intarsia.error.SqlState;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import javax.transaction.xa.XAResource;
import javax.transaction.xa.Xid;
import org.jspecify.annotations.Nullable;

/** The JVM's one instance of each manager. It starts at the first two-phase commit and stops with its last user. */
public final class TransactionManagers {
    private static final Map<TransactionSettings.Manager, Shared> SHARED =
            new EnumMap<>(TransactionSettings.Manager.class);

    private TransactionManagers() {}

    /** Closing the result, once, gives it back. */
    public static synchronized TransactionManager acquire(TransactionSettings.Manager kind) {
        Shared shared = SHARED.computeIfAbsent(kind, Shared::new);
        shared.join();
        return shared;
    }

    private static final class Shared implements TransactionManager {
        private final TransactionSettings.Manager kind;
        private final ClassLoader loader = new IsolatingClassLoader();
        private volatile @Nullable TransactionManager running;
        private int users;

        Shared(TransactionSettings.Manager kind) {
            this.kind = kind;
        }

        synchronized void join() {
            if (users == 0) {
                running = start();
            }
            users++;
        }

        private TransactionManager start() {
            String name = kind == TransactionSettings.Manager.ATOMIKOS ? "AtomikosManager" : "NarayanaManager";
            ClassLoader usual = useContext(loader);
            try {
                Class<?> type = loader.loadClass(IsolatingClassLoader.ADAPTERS + name);
                return (TransactionManager) type.getConstructor().newInstance();
            } catch (ReflectiveOperationException | LinkageError failure) {
                throw SqlState.OBJECT_NOT_IN_PREREQUISITE_STATE.error(
                        "the transaction manager " + kind.name().toLowerCase(Locale.ROOT) + " did not start"
                                + (kind == TransactionSettings.Manager.NARAYANA
                                        ? "; it needs org.jboss.narayana.jta:narayana-jta and org.jboss.logging:jboss-logging on the class path"
                                        : ""),
                        failure);
            } finally {
                useContext(usual);
            }
        }

        @Override
        public Begun begin(XAResource sites, List<Xid> branches, BooleanSupplier recordCommit) {
            ClassLoader usual = useContext(loader);
            try {
                Begun begun = Objects.requireNonNull(running).begin(sites, branches, recordCommit);
                return () -> complete(begun);
            } finally {
                useContext(usual);
            }
        }

        private void complete(Begun begun) throws Exception {
            ClassLoader usual = useContext(loader);
            try {
                begun.complete();
            } finally {
                useContext(usual);
            }
        }

        /** Both managers load classes by name through the context class loader, where they would find the host's. */
        private static @Nullable ClassLoader useContext(@Nullable ClassLoader context) {
            Thread thread = Thread.currentThread();
            ClassLoader usual = thread.getContextClassLoader();
            thread.setContextClassLoader(context);
            return usual;
        }

        @Override
        public synchronized void close() {
            if (--users == 0) {
                Objects.requireNonNull(running).close();
            }
        }
    }
}
