package io.intarsia.federation.write.change;

import io.intarsia.error.SqlState;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.LongBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;

/**
 * A set of texts that may be too many for the heap. It keeps 128 bits of each one's SHA-256 digest in a hash table,
 * which moves to a mapped, already deleted file once it is large.
 */
public final class KeyDigestSet {
    private static final int SLOT_BYTES = 2 * Long.BYTES;
    private static final int MOST_SLOTS_ON_HEAP = 1 << 16;
    private static final int MOST_SLOTS = 1 << 26;

    private final Path directory;
    private final MessageDigest digest = sha256();
    private LongBuffer slots = LongBuffer.allocate(2 * 16);
    private int size;

    public KeyDigestSet(Path directory) {
        this.directory = directory;
    }

    /** Returns whether the key is new. */
    public boolean add(String key) {
        ByteBuffer hash = hash(key);
        if (!put(slots, hash.getLong() | 1, hash.getLong())) {
            return false;
        }
        if (++size > slots.capacity() / 8 * 3) {
            grow();
        }
        return true;
    }

    public boolean contains(String key) {
        if (size == 0) {
            return false;
        }
        ByteBuffer hash = hash(key);
        return slots.get(find(slots, hash.getLong() | 1, hash.getLong())) != 0;
    }

    private ByteBuffer hash(String key) {
        return ByteBuffer.wrap(digest.digest(key.getBytes(StandardCharsets.UTF_8)));
    }

    /** The index of the entry, or of the free slot where it belongs. An entry's first half is odd, so zero means free. */
    private static int find(LongBuffer table, long first, long second) {
        int mask = table.capacity() - 2;
        int index = (int) second & mask;
        while (table.get(index) != 0 && (table.get(index) != first || table.get(index + 1) != second)) {
            index = (index + 2) & mask;
        }
        return index;
    }

    private static boolean put(LongBuffer table, long first, long second) {
        int index = find(table, first, second);
        boolean free = table.get(index) == 0;
        table.put(index, first).put(index + 1, second);
        return free;
    }

    private void grow() {
        int count = slots.capacity();
        if (count > MOST_SLOTS) {
            throw SqlState.PROGRAM_LIMIT_EXCEEDED.error(
                    "too many rows to keep track of (" + size + "); change them in several transactions");
        }
        LongBuffer larger =
                count <= MOST_SLOTS_ON_HEAP ? LongBuffer.allocate(2 * count) : mapped((long) count * SLOT_BYTES);
        for (int index = 0; index < slots.capacity(); index += 2) {
            if (slots.get(index) != 0) {
                put(larger, slots.get(index), slots.get(index + 1));
            }
        }
        slots = larger;
    }

    private LongBuffer mapped(long bytes) {
        try (FileChannel file = FileChannel.open(
                Files.createTempFile(Files.createDirectories(directory), "intarsia-", ".keys"),
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                StandardOpenOption.DELETE_ON_CLOSE)) {
            return file.map(FileChannel.MapMode.READ_WRITE, 0, bytes).asLongBuffer();
        } catch (IOException failure) {
            throw SqlState.IO_ERROR.error(
                    "could not use a temporary file in " + directory + " (" + failure + ")", failure);
        }
    }

    private static MessageDigest sha256() {
        try {
            return MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException impossible) {
            throw new IllegalStateException("every Java platform has SHA-256", impossible);
        }
    }
}
