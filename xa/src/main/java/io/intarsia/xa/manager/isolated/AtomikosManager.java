package io.intarsia.xa.manager.isolated;

import com.atomikos.icatch.CompositeTransaction;
import com.atomikos.icatch.HeurHazardException;
import com.atomikos.icatch.HeurMixedException;
import com.atomikos.icatch.Participant;
import com.atomikos.icatch.RollbackException;
import com.atomikos.icatch.config.Configuration;
import com.atomikos.icatch.imp.TransactionServiceImp;
import com.atomikos.icatch.provider.ConfigProperties;
import com.atomikos.persistence.imp.StateRecoveryManagerImp;
import com.atomikos.recovery.LogWriteException;
import com.atomikos.recovery.OltpLog;
import com.atomikos.recovery.PendingTransactionRecord;
import com.atomikos.recovery.TxState;
import com.atomikos.recovery.fs.RecoveryLogImp;
import com.atomikos.util.UniqueIdMgr;
import io.intarsia.xa.manager.TransactionManager;
import java.security.PrivilegedAction;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import javax.transaction.xa.XAException;
import javax.transaction.xa.XAResource;
import javax.transaction.xa.Xid;
import org.jspecify.annotations.Nullable;

/** Atomikos's transaction service, assembled without its files, its recovery timer and its binding to threads. */
public final class AtomikosManager implements TransactionManager {
    private static final String NAME = "intarsia";
    private static final int ANY_NUMBER = -1;

    /** The sites' answers have limits of their own, so this only clears away what a failed log write leaves. */
    private static final long TIMEOUT = Duration.ofMinutes(10).toMillis();

    private final Map<String, BooleanSupplier> logs = new ConcurrentHashMap<>();
    private final DeferredAtomikosTimers timers = new DeferredAtomikosTimers();
    private final TransactionServiceImp service;

    public AtomikosManager() {
        ConfigProperties properties = Configuration.getConfigProperties();
        properties.setProperty("com.atomikos.icatch.tm_unique_name", NAME);
        properties.setProperty("com.atomikos.icatch.max_timeout", Long.toString(TIMEOUT));
        properties.setProperty(
                "com.atomikos.icatch.recovery_delay",
                Long.toString(Duration.ofDays(36_500).toMillis()));
        properties.setProperty("com.atomikos.icatch.oltp_max_retries", "0");
        properties.setProperty("com.atomikos.icatch.oltp_retry_interval", "0");
        properties.setProperty("com.atomikos.icatch.throw_on_heuristic", "true");
        timers.install();
        StateRecoveryManagerImp states = new StateRecoveryManagerImp();
        states.setOltpLog(new ForwardingLog());
        service = new TransactionServiceImp(
                NAME, states, new UniqueIdMgr(NAME), TIMEOUT, ANY_NUMBER, true, new RecoveryLogImp());
        service.init(new Properties());
    }

    @Override
    public Begun begin(XAResource sites, List<Xid> branches, BooleanSupplier recordCommit) {
        timers.hold();
        try {
            CompositeTransaction transaction = create();
            branches.forEach(xid -> transaction.addParticipant(new Branch(sites, xid)));
            return () -> commit(transaction, sites, branches, recordCommit);
        } catch (RuntimeException | Error failure) {
            timers.release();
            throw failure;
        }
    }

    /** Its timer is a new Thread, which up to Java 23 notes the permissions of each caller back to a privileged one. */
    @SuppressWarnings("removal")
    private CompositeTransaction create() {
        PrivilegedAction<CompositeTransaction> creation = () -> service.createCompositeTransaction(TIMEOUT);
        return Runtime.version().feature() < 24
                ? java.security.AccessController.doPrivileged(creation)
                : creation.run();
    }

    private void commit(
            CompositeTransaction transaction, XAResource sites, List<Xid> branches, BooleanSupplier recordCommit)
            throws HeurMixedException, HeurHazardException, XAException {
        String id = transaction.getCompositeCoordinator().getCoordinatorId();
        logs.put(id, recordCommit);
        try {
            transaction.commit();
        } catch (RollbackException refused) {
            for (Xid xid : branches) {
                sites.rollback(xid);
            }
        } finally {
            logs.remove(id);
            timers.release();
        }
    }

    @Override
    public void close() {
        service.shutdown(true);
    }

    private final class ForwardingLog implements OltpLog {
        @Override
        public void write(PendingTransactionRecord record) throws LogWriteException {
            if (record.state == TxState.COMMITTING) {
                BooleanSupplier recordCommit = logs.get(record.id);
                if (recordCommit == null || !recordCommit.getAsBoolean()) {
                    throw new LogWriteException();
                }
            }
        }

        @Override
        public void close() {}
    }

    private record Branch(XAResource resource, Xid xid) implements Participant {
        @Override
        public int prepare() throws RollbackException {
            try {
                return resource.prepare(xid) == XAResource.XA_RDONLY ? READ_ONLY : READ_ONLY + 1;
            } catch (XAException refused) {
                throw new RollbackException("branch " + xid + " did not prepare", refused);
            }
        }

        @Override
        public void commit(boolean onePhase) throws HeurHazardException {
            try {
                resource.commit(xid, onePhase);
            } catch (XAException failure) {
                throw hazard(failure);
            }
        }

        @Override
        public void rollback() throws HeurHazardException {
            try {
                resource.rollback(xid);
            } catch (XAException failure) {
                throw hazard(failure);
            }
        }

        private static HeurHazardException hazard(XAException failure) {
            HeurHazardException hazard = new HeurHazardException();
            hazard.initCause(failure);
            return hazard;
        }

        @Override
        public String getResourceName() {
            return xid.toString();
        }

        @Override
        public @Nullable String getURI() {
            return null;
        }

        @Override
        public void setCascadeList(Map<String, Integer> participants) {}

        @Override
        public void setGlobalSiblingCount(int count) {}

        @Override
        public void forget() {}
    }
}
