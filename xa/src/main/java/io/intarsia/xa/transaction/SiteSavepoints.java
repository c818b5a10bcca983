package io.intarsia.xa.transaction;

import io.intarsia.xa.connection.SiteConnection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * The transaction's savepoints as one site has them. A savepoint is set at a site only when the site is next used, so
 * one there stands for all of the transaction's that were set since the site was last used.
 */
final class SiteSavepoints {
    /**
     * @param latest the latest of the transaction's savepoints for which it stands
     * @param name its number at the site
     * @param before what the branch had done by then
     */
    record Mark(int latest, int name, BranchEffect before) {}

    private final List<Mark> marks = new ArrayList<>();

    /** Before each use of the site. Zero stands for no savepoint. */
    void catchUp(SiteConnection link, int latest, BranchEffect effect) throws SQLException {
        if (latest > (marks.isEmpty() ? 0 : marks.get(marks.size() - 1).latest())) {
            link.savepoint(latest);
            marks.add(new Mark(latest, latest, effect));
        }
    }

    /** Drops the later marks and returns the one to roll back to; empty if the site has not been used since. */
    Optional<Mark> rewind(int savepoint) {
        int index = indexOf(savepoint);
        if (index == marks.size()) {
            return Optional.empty();
        }
        keepAs(index, savepoint);
        return Optional.of(marks.get(index));
    }

    /** The enclosing savepoint, or zero, may still need the mark that stood for the released one. */
    void release(SiteConnection link, int savepoint, int enclosing) throws SQLException {
        int first = indexOf(savepoint);
        boolean needed = enclosing > 0 && indexOf(enclosing) == first && first < marks.size();
        int released = needed ? first + 1 : first;
        if (released < marks.size()) {
            link.releaseSavepoint(marks.get(released).name());
            marks.subList(released, marks.size()).clear();
        }
        if (needed) {
            keepAs(first, enclosing);
        }
    }

    void clear() {
        marks.clear();
    }

    private void keepAs(int index, int savepoint) {
        Mark mark = marks.get(index);
        marks.subList(index, marks.size()).clear();
        marks.add(new Mark(savepoint, mark.name(), mark.before()));
    }

    private int indexOf(int savepoint) {
        int index = 0;
        while (index < marks.size() && marks.get(index).latest() < savepoint) {
            index++;
        }
        return index;
    }
}
