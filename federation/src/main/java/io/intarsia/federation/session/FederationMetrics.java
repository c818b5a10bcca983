package io.intarsia.federation.session;

import io.intarsia.xa.pool.PoolCounts;
import io.intarsia.xa.site.Site;
import io.intarsia.xa.transaction.Sites;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Function;
import java.util.stream.Collectors;
import javax.management.JMException;
import javax.management.ObjectName;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Counts a federation's work and shows it in JMX. */
final class FederationMetrics implements FederationMXBean {
    /** Starting JMX takes about as long as opening a small federation, so short programs are spared it. */
    private static final Duration DELAY = Duration.ofSeconds(1);

    private static final AtomicInteger INSTANCES = new AtomicInteger();

    final LongAdder sessions = new LongAdder();
    final LongAdder statements = new LongAdder();
    final LongAdder failures = new LongAdder();

    private final Sites sites;
    private final PlanCache plans;
    private @Nullable Future<?> registration;
    private @Nullable ObjectName registered;

    private FederationMetrics(Sites sites, PlanCache plans) {
        this.sites = sites;
        this.plans = plans;
    }

    static FederationMetrics start(String name, Sites sites, PlanCache plans) {
        FederationMetrics monitor = new FederationMetrics(sites, plans);
        synchronized (monitor) {
            monitor.registration = Federations.later(DELAY, () -> monitor.register(name));
        }
        return monitor;
    }

    synchronized void stop() {
        if (registration != null) {
            registration.cancel(false);
            registration = null;
        }
        try {
            if (registered != null) {
                ManagementFactory.getPlatformMBeanServer().unregisterMBean(registered);
            }
        } catch (JMException failure) {
            LoggerFactory.getLogger(FederationMetrics.class)
                    .debug("{} was already removed from JMX", registered, failure);
        }
    }

    private synchronized void register(String name) {
        try {
            if (registration != null) {
                ObjectName objectName = new ObjectName("io.intarsia:type=Federation,name=" + ObjectName.quote(name)
                        + ",instance=" + INSTANCES.incrementAndGet());
                registered = ManagementFactory.getPlatformMBeanServer()
                        .registerMBean(this, objectName)
                        .getObjectName();
            }
        } catch (JMException failure) {
            LoggerFactory.getLogger(FederationMetrics.class)
                    .warn("the counters of federation {} cannot be shown in JMX", name, failure);
        }
    }

    @Override
    public long getOpenSessions() {
        return sessions.sum();
    }

    @Override
    public long getStatements() {
        return statements.sum();
    }

    @Override
    public long getFailedStatements() {
        return failures.sum();
    }

    @Override
    public long getPlansMade() {
        return plans.made();
    }

    @Override
    public long getReadOnlyCommits() {
        return sites.counters().readOnlyCommits();
    }

    @Override
    public long getOnePhaseCommits() {
        return sites.counters().onePhaseCommits();
    }

    @Override
    public long getTwoPhaseCommits() {
        return sites.counters().twoPhaseCommits();
    }

    @Override
    public long getRollbacks() {
        return sites.counters().rollbacks();
    }

    @Override
    public long getDeadlocks() {
        return sites.counters().deadlocks();
    }

    @Override
    public long getInDoubt() {
        return sites.counters().inDoubt();
    }

    @Override
    public Map<String, Integer> getActiveConnections() {
        return bySite(PoolCounts::active);
    }

    @Override
    public Map<String, Integer> getIdleConnections() {
        return bySite(PoolCounts::idle);
    }

    @Override
    public Map<String, Integer> getWaitingThreads() {
        return bySite(PoolCounts::waiting);
    }

    @Override
    public List<String> getSitesDown() {
        return plans.sitesDown();
    }

    private Map<String, Integer> bySite(Function<PoolCounts, Integer> count) {
        return sites.all().stream().collect(Collectors.toMap(Site::name, site -> count.apply(site.poolCounts())));
    }
}
