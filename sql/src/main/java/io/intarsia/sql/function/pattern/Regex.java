package io.intarsia.sql.function.pattern;

import io.intarsia.error.SqlState;
import io.intarsia.sql.type.Collation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A compiled regular expression. Positions count code points, from 0. */
public final class Regex {
    private final RegexNode root;
    private final int groups;

    /** Takes PostgreSQL's flag letters, but for {@code g}, which is the caller's. */
    public Regex(String pattern, String flags, Collation collation) {
        RegexOptions options = new RegexOptions(collation);
        if (!flags.chars().allMatch(options::set)) {
            throw SqlState.INVALID_PARAMETER_VALUE.error("invalid regular expression option among \"" + flags + "\"");
        }
        RegexParser parser = new RegexParser(pattern, options);
        root = parser.parse();
        groups = parser.groups();
    }

    public int groups() {
        return groups;
    }

    public boolean occursIn(String text) {
        RegexInput subject = new RegexInput(text);
        return !root.advance(subject, subject.upTo(subject.length())).isEmpty();
    }

    /** The matches that do not overlap, from a position on and up to a number of them. */
    public List<Match> find(String text, long from, long most) {
        RegexInput subject = new RegexInput(text);
        List<Match> matches = new ArrayList<>();
        long position = root.advance(subject, subject.upTo(subject.length())).isEmpty() ? Long.MAX_VALUE : from;
        while (position <= subject.length() && matches.size() < most) {
            int start = (int) position;
            int end = root.preferredEnd(subject, start, subject.length(), any -> true);
            if (end >= 0) {
                matches.add(new Match(subject, start, end));
            }
            position = Math.max(end, start + 1);
        }
        return matches;
    }

    /** One match, for one thread. Group 0 is the whole of it. */
    public final class Match {
        private final RegexInput subject;
        private final int[] spans = new int[2 * groups + 2];
        private boolean assigned;

        private Match(RegexInput subject, int start, int end) {
            this.subject = subject;
            Arrays.fill(spans, -1);
            spans[0] = start;
            spans[1] = end;
        }

        /** Where the group starts, or -1 if there is no such group or it took no part in the match. */
        public int start(int group) {
            if (group > 0 && !assigned) {
                root.assign(subject, spans[0], spans[1], spans);
                assigned = true;
            }
            return group > groups ? -1 : spans[2 * group];
        }

        public int end(int group) {
            return start(group) < 0 ? -1 : spans[2 * group + 1];
        }

        public @Nullable String text(int group) {
            return start(group) < 0 ? null : subject.between(start(group), end(group));
        }

        /** The text of each group, or of the whole match if there are no groups. */
        public List<@Nullable String> captured() {
            return IntStream.rangeClosed(Math.min(groups, 1), groups)
                    .mapToObj(this::text)
                    .toList();
        }
    }
}
