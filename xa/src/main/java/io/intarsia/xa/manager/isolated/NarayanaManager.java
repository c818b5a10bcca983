package io.intarsia.xa.manager.isolated;

import com.arjuna.ats.arjuna.common.CoordinatorEnvironmentBean;
import com.arjuna.ats.arjuna.common.CoreEnvironmentBeanException;
import com.arjuna.ats.arjuna.common.ObjectStoreEnvironmentBean;
import com.arjuna.ats.arjuna.common.Uid;
import com.arjuna.ats.arjuna.common.arjPropertyManager;
import com.arjuna.ats.arjuna.coordinator.AbstractRecord;
import com.arjuna.ats.arjuna.coordinator.RecordType;
import com.arjuna.ats.arjuna.coordinator.TwoPhaseCoordinator;
import com.arjuna.ats.arjuna.coordinator.TwoPhaseOutcome;
import com.arjuna.ats.arjuna.exceptions.ObjectStoreException;
import com.arjuna.ats.arjuna.objectstore.StoreManager;
import com.arjuna.ats.arjuna.state.OutputObjectState;
import com.arjuna.ats.internal.arjuna.objectstore.TwoPhaseVolatileStore;
import com.arjuna.ats.internal.arjuna.utils.UuidProcessId;
import com.arjuna.common.util.propertyservice.AbstractPropertiesFactory;
import com.arjuna.common.util.propertyservice.PropertiesFactory;
import io.intarsia.xa.manager.TransactionManager;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import javax.transaction.xa.XAException;
import javax.transaction.xa.XAResource;
import javax.transaction.xa.Xid;

/** Narayana's coordinator, without its files, sockets, reaper and recovery manager. It starts no thread. */
public final class NarayanaManager implements TransactionManager {
    private static final Map<Uid, BooleanSupplier> LOGS = new ConcurrentHashMap<>();

    /** Narayana is set up once for each class loader, and stays so. */
    private static final StoreManager STORES = setUp();

    public NarayanaManager() {
        Objects.requireNonNull(STORES);
    }

    private static StoreManager setUp() {
        PropertiesFactory.setDelegatePropertiesFactory(new NoProperties());
        CoordinatorEnvironmentBean coordinator = arjPropertyManager.getCoordinatorEnvironmentBean();
        coordinator.setTransactionStatusManagerEnable(false);
        try {
            arjPropertyManager.getCoreEnvironmentBean().setProcessImplementation(new UuidProcessId());
            arjPropertyManager.getCoreEnvironmentBean().setNodeIdentifier("intarsia");
            ForwardingStore store = new ForwardingStore();
            return new StoreManager(store, store, store);
        } catch (CoreEnvironmentBeanException | ObjectStoreException failure) {
            throw new IllegalStateException(failure);
        }
    }

    @Override
    public Begun begin(XAResource sites, List<Xid> branches, BooleanSupplier recordCommit) {
        TwoPhaseCoordinator transaction = new TwoPhaseCoordinator();
        transaction.start(null);
        branches.forEach(xid -> transaction.add(new Branch(sites, xid)));
        return () -> commit(transaction, recordCommit);
    }

    private static void commit(TwoPhaseCoordinator transaction, BooleanSupplier recordCommit) {
        LOGS.put(transaction.get_uid(), recordCommit);
        try {
            transaction.end(true);
        } finally {
            LOGS.remove(transaction.get_uid());
        }
    }

    @Override
    public void close() {}

    /** Keeps out the application's jbossts-properties.xml and system properties. */
    private static final class NoProperties extends AbstractPropertiesFactory {
        @Override
        public Properties getDefaultProperties() {
            return new Properties();
        }

        @Override
        protected Properties loadFromXML(Properties properties, InputStream in) {
            return properties;
        }
    }

    /** Narayana writes a transaction's record when, and only when, it has decided to commit. */
    private static final class ForwardingStore extends TwoPhaseVolatileStore {
        ForwardingStore() throws ObjectStoreException {
            super(new ObjectStoreEnvironmentBean());
        }

        @Override
        public boolean write_committed(Uid transaction, String type, OutputObjectState state) {
            BooleanSupplier recordCommit = LOGS.get(transaction);
            return recordCommit != null && recordCommit.getAsBoolean();
        }

        @Override
        public boolean remove_committed(Uid transaction, String type) {
            return true;
        }
    }

    private static final class Branch extends AbstractRecord {
        private final XAResource resource;
        private final Xid xid;

        Branch(XAResource resource, Xid xid) {
            super(new Uid());
            this.resource = resource;
            this.xid = xid;
        }

        @Override
        public int topLevelPrepare() {
            try {
                return resource.prepare(xid) == XAResource.XA_RDONLY
                        ? TwoPhaseOutcome.PREPARE_READONLY
                        : TwoPhaseOutcome.PREPARE_OK;
            } catch (XAException refused) {
                return TwoPhaseOutcome.PREPARE_NOTOK;
            }
        }

        @Override
        public int topLevelCommit() {
            try {
                resource.commit(xid, false);
                return TwoPhaseOutcome.FINISH_OK;
            } catch (XAException failure) {
                return TwoPhaseOutcome.FINISH_ERROR;
            }
        }

        @Override
        public int topLevelAbort() {
            try {
                resource.rollback(xid);
                return TwoPhaseOutcome.FINISH_OK;
            } catch (XAException failure) {
                return TwoPhaseOutcome.FINISH_ERROR;
            }
        }

        @Override
        public boolean doSave() {
            return true;
        }

        @Override
        public int typeIs() {
            return RecordType.USER_DEF_FIRST0;
        }

        @Override
        public Object value() {
            return xid;
        }

        @Override
        public void setValue(Object value) {}

        @Override
        public int nestedPrepare() {
            return TwoPhaseOutcome.PREPARE_NOTOK;
        }

        @Override
        public int nestedCommit() {
            return TwoPhaseOutcome.FINISH_ERROR;
        }

        @Override
        public int nestedAbort() {
            return TwoPhaseOutcome.FINISH_ERROR;
        }

        @Override
        public void merge(AbstractRecord other) {}

        @Override
        public void alter(AbstractRecord other) {}

        @Override
        public boolean shouldAdd(AbstractRecord other) {
            return false;
        }

        @Override
        public boolean shouldAlter(AbstractRecord other) {
            return false;
        }

        @Override
        public boolean shouldMerge(AbstractRecord other) {
            return false;
        }

        @Override
        public boolean shouldReplace(AbstractRecord other) {
            return false;
        }
    }
}
