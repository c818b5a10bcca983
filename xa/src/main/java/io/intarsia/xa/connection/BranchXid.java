package io.intarsia.xa.connection;

import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.transaction.xa.Xid;
import org.jspecify.annotations.Nullable;

/**
 * The id of a branch at a site, which stores its name: at most 199 letters, digits, dashes and underscores. The name
 * holds an outside manager's Xid whole, so the global id of such a branch may be longer than the standard's 64 bytes.
 */
public final class BranchXid implements Xid {
    public static final int FORMAT = 0x494E5441;

    /** Begins the name of every branch of ours. */
    public static final String PREFIX = "intarsia_";

    /** For a commit in one phase, of which the site stores no name. */
    public static final BranchXid ONE_PHASE = new BranchXid(PREFIX + "alone");

    private static final Pattern MARKED =
            Pattern.compile(PREFIX + "(\\p{XDigit}{16}-\\d+_0\\d+|x\\p{XDigit}{8}[A-Z].*)");

    /** Ends at the index that tells the branches of one transaction apart. */
    private static final Pattern INDEX = Pattern.compile(PREFIX + "(?:x\\p{XDigit}{8}(..)|.*(_\\d+)$)");

    private final String name;
    private final Optional<Instant> since;

    public BranchXid(String name) {
        this(name, Optional.empty());
    }

    public BranchXid(String name, Optional<Instant> since) {
        this.name = name;
        this.since = since;
    }

    public String name() {
        return name;
    }

    /** When it was prepared, if it comes from a site that records that. */
    public Optional<Instant> since() {
        return since;
    }

    /**
     * Whether the branch leaves a marker where the site needs one. The index of such a branch begins with a zero of its
     * own, or with a capital under an outside manager; release 0.1.0 wrote neither, and reads both.
     */
    public boolean isMarked() {
        return MARKED.matcher(name).matches();
    }

    @Override
    public int getFormatId() {
        return FORMAT;
    }

    @Override
    public byte[] getGlobalTransactionId() {
        return part(false);
    }

    @Override
    public byte[] getBranchQualifier() {
        return part(true);
    }

    private byte[] part(boolean qualifier) {
        Matcher index = INDEX.matcher(name);
        boolean found = index.lookingAt();
        int end = found ? index.end() : 0;
        int start = found ? Math.max(index.start(1), index.start(2)) : 0;
        return (qualifier ? name.substring(start, end) : name.substring(0, start) + name.substring(end))
                .getBytes(StandardCharsets.UTF_8);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof BranchXid xid && name.equals(xid.name);
    }

    @Override
    public int hashCode() {
        return name.hashCode();
    }

    @Override
    public String toString() {
        return name;
    }
}
