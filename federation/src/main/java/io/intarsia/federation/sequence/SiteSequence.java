package io.intarsia.federation.sequence;

import io.intarsia.rewriter.schema.Sequence;
import java.util.Optional;

/** A site's own sequence. Values are drawn one by one, so programs that use the site directly can go on drawing too. */
public interface SiteSequence {
    long next();

    /** The value that was handed out last, if any was. Fails with 0A000 if the engine does not tell. */
    Optional<Long> last();

    /** {@code setval}, on the federation's sequence that this one serves. */
    void set(Sequence sequence, SequencePosition position);
}
