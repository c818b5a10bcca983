package io.intarsia.xa.log;

import io.intarsia.error.SqlError;
import io.intarsia.error.SqlState;
import java.security.SecureRandom;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The logs of all processes of a federation. Each log has a random name that no other ever gets, and every branch
 * bears the name of its log. So no log is ever asked about another's branches.
 */
public final class DecisionLogs {
    private static final String LOG = ".log";
    private static final String SETTLED = ".settled";
    private static final String HEURISTIC = ".heuristic";

    /**
     * The log of a process that has ended.
     *
     * @param content empty if the log is damaged
     * @param settled when it was first found to have no branches left
     */
    public record Abandoned(String id, Optional<LogContent> content, Optional<Instant> settled) {}

    private final LogStore store;

    /** An abandoned log never changes, so it is read once. */
    private final Map<String, Optional<LogContent>> contents = new ConcurrentHashMap<>();

    public DecisionLogs(LogStore store) {
        this.store = store;
    }

    public DecisionLog create(String manager, Set<String> sites) {
        String id = HexFormat.of().toHexDigits(new SecureRandom().nextLong());
        LogContent.Writer writer = new LogContent.Writer(manager, sites);
        return new DecisionLog(id, writer, store.create(id + LOG, writer.text(List.of())));
    }

    public List<Abandoned> abandoned() {
        List<String> ids = named(LOG);
        contents.keySet().retainAll(ids);
        List<Abandoned> abandoned = new ArrayList<>();
        for (String id : ids) {
            if (contents.containsKey(id) || (!isHeld(id) && load(id))) {
                Optional<Instant> settled = store.readNote(id + SETTLED)
                        .map(text -> Instant.parse(LogFields.parse(id, text).get("time")));
                abandoned.add(new Abandoned(id, contents.getOrDefault(id, Optional.empty()), settled));
            }
        }
        return abandoned;
    }

    /** False if the log has gone, as it does when its process ends in good order, or is for a later release to settle. */
    private boolean load(String id) {
        try {
            Optional<LogContent> content = read(id);
            content.ifPresent(present -> contents.put(id, content));
            return content.isPresent();
        } catch (SqlError failure) {
            if (failure.is(SqlState.OBJECT_NOT_IN_PREREQUISITE_STATE)) {
                return false;
            }
            if (!failure.is(SqlState.DATA_CORRUPTED)) {
                throw failure;
            }
            contents.put(id, Optional.empty());
            return true;
        }
    }

    public boolean isHeld(String id) {
        return store.isHeld(id + LOG);
    }

    /** Empty if there is no such log here. */
    public Optional<LogContent> read(String id) {
        return store.readJournal(id + LOG).map(text -> LogContent.parse(id + LOG, text));
    }

    public void markSettled(String id) {
        store.writeNote(id + SETTLED, LogFields.format("time", Instant.now().toString()));
    }

    public void remove(String id) {
        store.remove(id + LOG);
        store.remove(id + SETTLED);
    }

    public void record(HeuristicOutcome heuristic) {
        store.writeNote(noteName(heuristic.transaction()), heuristic.format());
    }

    public List<HeuristicOutcome> heuristics() {
        return named(HEURISTIC).stream()
                .flatMap(name ->
                        store.readNote(name + HEURISTIC).map(text -> HeuristicOutcome.parse(name, text)).stream())
                .toList();
    }

    public Optional<HeuristicOutcome> heuristic(String transaction) {
        return heuristics().stream()
                .filter(heuristic -> heuristic.transaction().equals(transaction))
                .findFirst();
    }

    public void forget(HeuristicOutcome heuristic) {
        store.remove(noteName(heuristic.transaction()));
    }

    private static String noteName(String transaction) {
        return transaction + HEURISTIC;
    }

    private List<String> named(String suffix) {
        return store.names().stream()
                .filter(name -> name.endsWith(suffix) && name.matches("[0-9a-f]{16}(-\\d+)?\\.\\w+"))
                .map(name -> name.substring(0, name.length() - suffix.length()))
                .sorted()
                .toList();
    }
}
