package io.intarsia.xa.log;

import java.util.List;
import java.util.Optional;

/** Named texts that outlast crashes, shared by all processes of a federation. Failures are {@code SqlError}s. */
public interface LogStore {
    /** A text that its writer holds until it closes the journal or dies. */
    interface Journal extends AutoCloseable {
        /** Replaces the text; after a crash it is the old one or the new one, and once this returns, the new. */
        void write(String text);

        /** False if others may take the writer for dead, or can no longer find the text. */
        boolean isHeld();

        @Override
        void close();
    }

    Journal create(String name, String text);

    /** Creates nothing, even if there is no store yet. */
    List<String> names();

    /** Once false, it stays false, and the journal never changes again. */
    boolean isHeld(String journal);

    /** The journal's text as it would be found after a crash. XX001 if it is damaged. */
    Optional<String> readJournal(String name);

    void writeNote(String name, String text);

    Optional<String> readNote(String name);

    void remove(String name);
}
