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
import io.intarsia.xa.manager.Election;
import io.intarsia.xa.manager.TransactionManager;
import java.io.InputStream;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.concurrent.ConcurrentHashMap;

/** Narayana's coordinator, without its files, sockets, reaper and recovery manager. It starts no thread. */
public final class NarayanaManager implements TransactionManager {
    private static final Map<Uid, Election> ELECTIONS = new ConcurrentHashMap<>();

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
            ElectionStore store = new ElectionStore();
            return new StoreManager(store, store, store);
        } catch (CoreEnvironmentBeanException | ObjectStoreException failure) {
            throw new IllegalStateException(failure);
        }
    }

    @Override
    public Begun begin(Election election) {
        TwoPhaseCoordinator transaction = new TwoPhaseCoordinator();
        transaction.start(null);
        election.voters().forEach(voter -> transaction.add(new Branch(voter)));
        return () -> commit(transaction, election);
    }

    private static void commit(TwoPhaseCoordinator transaction, Election election) {
        ELECTIONS.put(transaction.get_uid(), election);
        try {
            transaction.end(true);
        } finally {
            ELECTIONS.remove(transaction.get_uid());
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
    private static final class ElectionStore extends TwoPhaseVolatileStore {
        ElectionStore() throws ObjectStoreException {
            super(new ObjectStoreEnvironmentBean());
        }

        @Override
        public boolean write_committed(Uid transaction, String type, OutputObjectState state) {
            Election election = ELECTIONS.get(transaction);
            return election != null && election.recordCommit();
        }

        @Override
        public boolean remove_committed(Uid transaction, String type) {
            return true;
        }
    }

    private static final class Branch extends AbstractRecord {
        private final Election.Voter voter;

        Branch(Election.Voter voter) {
            super(new Uid());
            this.voter = voter;
        }

        @Override
        public int topLevelPrepare() {
            return voter.prepare() ? TwoPhaseOutcome.PREPARE_OK : TwoPhaseOutcome.PREPARE_NOTOK;
        }

        @Override
        public int topLevelCommit() {
            voter.commit();
            return TwoPhaseOutcome.FINISH_OK;
        }

        @Override
        public int topLevelAbort() {
            voter.rollback();
            return TwoPhaseOutcome.FINISH_OK;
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
            return voter;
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
