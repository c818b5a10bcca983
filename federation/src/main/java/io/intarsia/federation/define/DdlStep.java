package io.intarsia.federation.define;

import io.intarsia.federation.site.SiteThreads;
import io.intarsia.xa.transaction.StatementIntent;
import io.intarsia.xa.transaction.Transaction;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * One DDL statement for one site.
 *
 * @param undo what takes it back where DDL is not transactional; harmless if the step itself has not run
 */
public record DdlStep(String site, String sql, Timing timing, Optional<String> undo) {
    /** When a step runs at a site that commits it at once and cannot run it beside the transaction's own writes. */
    public enum Timing {
        /** The rest of the transaction depends on it. */
        NOW,
        /** It adds a constraint, which can wait until after the commit only if no other statement comes before that. */
        BEFORE_NEXT_STATEMENT,
        /** The driver gives the same answers without it. */
        ANY_TIME,
        /** It destroys something, which could not be undone. */
        AFTER_COMMIT,
        /** It takes back the site's earlier steps that were to run after the commit and begin with its SQL. */
        NEVER
    }

    /** Runs SQL that takes no parameters, exactly as it is. */
    public static boolean execute(Connection connection, String sql) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            statement.setEscapeProcessing(false);
            return statement.execute(sql);
        }
    }

    /** Runs steps in a transaction's branches: those of one site in order and in one message, all sites at once. */
    static List<Boolean> runAll(Transaction transaction, List<DdlStep> steps) {
        Map<String, String> scripts = steps.stream()
                .collect(Collectors.groupingBy(
                        DdlStep::site,
                        LinkedHashMap::new,
                        Collectors.mapping(DdlStep::sql, Collectors.joining(";\n"))));
        return SiteThreads.atOnce(
                List.copyOf(scripts.entrySet()),
                Map.Entry::getKey,
                script -> transaction
                        .branch(script.getKey())
                        .run(StatementIntent.DEFINE, connection -> execute(connection, script.getValue())));
    }
}
