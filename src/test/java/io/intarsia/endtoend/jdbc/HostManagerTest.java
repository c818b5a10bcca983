package io.intarsia.endtoend.jdbc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.atomikos.datasource.xa.jdbc.JdbcTransactionalResource;
import com.atomikos.icatch.config.UserTransactionServiceImp;
import com.atomikos.icatch.jta.UserTransactionManager;
import io.intarsia.endtoend.Answer;
import io.intarsia.endtoend.Engines;
import io.intarsia.endtoend.Testbed;
import io.intarsia.jdbc.IntarsiaXADataSource;
import io.intarsia.testing.Servers;
import jakarta.transaction.RollbackException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Properties;
import javax.sql.XAConnection;
import javax.sql.XADataSource;
import javax.transaction.xa.XAResource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.postgresql.xa.PGXADataSource;

/** An application's own Atomikos commits the federation together with another database. */
class HostManagerTest {
    @Test
    void bothResourcesCommitOrNeither(@TempDir Path log) throws Exception {
        try (Testbed bed = Testbed.open(Engines.MIXED, "tables: {t: {at: [a, b]}}");
                IntarsiaXADataSource federation = new IntarsiaXADataSource()) {
            bed.answer("create table t (k int)").orFail();
            Servers.execute(bed.referenceUrl(), "create table other (k int unique deferrable initially deferred)");
            federation.setUrl(bed.url());
            PGXADataSource other = new PGXADataSource();
            other.setUrl(bed.referenceUrl());
            other.setUser(Servers.USER);
            System.setProperty("com.atomikos.icatch.registered", "true");
            UserTransactionServiceImp service = new UserTransactionServiceImp(settings(log));
            service.init();
            XAConnection first = federation.getXAConnection();
            XAConnection second = other.getXAConnection();
            try {
                service.registerResource(new Known("federation", federation, first.getXAResource()));
                service.registerResource(new Known("other", other, second.getXAResource()));
                UserTransactionManager manager = new UserTransactionManager();
                manager.setStartupTransactionService(false);

                work(manager, first, second);
                // The driver's own two-phase commit, on the same thread, leaves the application's transaction alone.
                bed.answer("insert into t values (2)").orFail();
                manager.commit();
                work(manager, first, second);
                assertThatThrownBy(manager::commit).isInstanceOf(RollbackException.class);
            } finally {
                first.close();
                second.close();
                service.shutdown(true);
            }

            assertThat(bed.at("a", "select k from t order by k").lines()).containsExactly("1", "2");
            assertThat(bed.at("b", "select k from t order by k").lines()).containsExactly("1", "2");
            assertThat(Answer.of(bed.reference(), "select k from other").value())
                    .isEqualTo("1");
            assertThat(bed.at("a", "select count(*) from pg_prepared_xacts").value())
                    .isEqualTo("0");
        }
    }

    /** The second time, the other database refuses to prepare. */
    private static void work(UserTransactionManager manager, XAConnection first, XAConnection second) throws Exception {
        manager.begin();
        manager.getTransaction().enlistResource(first.getXAResource());
        manager.getTransaction().enlistResource(second.getXAResource());
        Answer.of(first.getConnection(), "insert into t values (1)").orFail();
        Answer.of(second.getConnection(), "insert into other values (1)").orFail();
    }

    private static Properties settings(Path log) {
        Properties settings = new Properties();
        Map.of("log_base_dir", log.toString(), "tm_unique_name", "host", "default_jta_timeout", "120000")
                .forEach((key, value) -> settings.setProperty("com.atomikos.icatch." + key, value));
        return settings;
    }

    /** Neither driver tells that two of its resources are the same database, so a pool would say it for them. */
    private static final class Known extends JdbcTransactionalResource {
        private final XAResource resource;

        Known(String name, XADataSource source, XAResource resource) {
            super(name, source);
            this.resource = resource;
        }

        @Override
        public boolean usesXAResource(XAResource candidate) {
            return candidate.equals(resource);
        }
    }
}
