package io.intarsia.config;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;

/**
 * The file's {@code transactions} section.
 *
 * @param logSite the site whose table keeps commit decisions in place of the {@code log} directory
 * @param commitTimeout how long a site may take to answer in either phase of a commit
 * @param lockTimeout how long a statement may wait for a lock; zero for no limit
 * @param consistentReads whether a READ COMMITTED statement that reads several sites sees one state of them all
 */
public record TransactionSettings(
        Manager manager,
        Path log,
        Optional<String> logSite,
        Duration commitTimeout,
        Duration lockTimeout,
        boolean consistentReads) {
    /** The JTA transaction managers. */
    public enum Manager {
        ATOMIKOS,
        NARAYANA
    }
}
