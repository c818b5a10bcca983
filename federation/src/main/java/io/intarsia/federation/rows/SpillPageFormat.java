package io.intarsia.federation.rows;

import io.intarsia.sql.type.Interval;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Rows as bytes, each value after a tag. The bytes never outlive their statement, so the format has no version. */
final class SpillPageFormat {
    private enum Tag {
        NULL,
        FALSE,
        TRUE,
        INTEGER,
        SHORT_NUMERIC,
        LONG_NUMERIC,
        REAL,
        DOUBLE,
        TEXT,
        BYTES,
        DATE,
        TIME,
        TIMESTAMP,
        INSTANT,
        INTERVAL,
        UUID,
        ARRAY
    }

    private static final Tag[] TAGS = Tag.values();
    private static final int LONGEST_FIXED_VALUE = 40;

    private ByteBuffer bytes;

    private SpillPageFormat(ByteBuffer bytes) {
        this.bytes = bytes;
    }

    static ByteBuffer encode(List<@Nullable Object[]> rows) {
        SpillPageFormat page = new SpillPageFormat(ByteBuffer.allocate(LONGEST_FIXED_VALUE * (rows.size() + 1)));
        page.writeNumber(rows.size());
        rows.forEach(page::writeValues);
        return page.bytes.flip();
    }

    static List<@Nullable Object[]> decode(ByteBuffer bytes) {
        SpillPageFormat page = new SpillPageFormat(bytes);
        int count = page.readInt();
        List<@Nullable Object[]> rows = new ArrayList<>(count);
        for (int index = 0; index < count; index++) {
            rows.add(page.readValues());
        }
        return rows;
    }

    private void writeValues(@Nullable Object[] values) {
        makeRoom(LONGEST_FIXED_VALUE);
        writeNumber(values.length);
        for (Object value : values) {
            makeRoom(LONGEST_FIXED_VALUE);
            write(value);
        }
    }

    private void write(@Nullable Object value) {
        if (value == null) {
            tag(Tag.NULL);
        } else if (value instanceof Long number) {
            tag(Tag.INTEGER).writeNumber(number);
        } else if (value instanceof String text) {
            tag(Tag.TEXT).writeText(text);
        } else if (value instanceof BigDecimal number) {
            writeNumeric(number);
        } else if (value instanceof Boolean truth) {
            tag(truth ? Tag.TRUE : Tag.FALSE);
        } else if (value instanceof Double number) {
            tag(Tag.DOUBLE).bytes.putDouble(number);
        } else if (value instanceof Float number) {
            tag(Tag.REAL).bytes.putFloat(number);
        } else if (value instanceof byte[] binary) {
            tag(Tag.BYTES).writeBytes(binary);
        } else if (value instanceof UUID uuid) {
            tag(Tag.UUID).bytes.putLong(uuid.getMostSignificantBits()).putLong(uuid.getLeastSignificantBits());
        } else if (value instanceof List<?> elements) {
            tag(Tag.ARRAY).writeValues(elements.toArray());
        } else {
            writeTemporal(value);
        }
    }

    private void writeTemporal(Object value) {
        if (value instanceof LocalDate date) {
            tag(Tag.DATE).writeNumber(date.toEpochDay());
        } else if (value instanceof LocalTime time) {
            tag(Tag.TIME).writeNumber(time.toNanoOfDay());
        } else if (value instanceof LocalDateTime timestamp) {
            tag(Tag.TIMESTAMP).writeNumber(timestamp.toLocalDate().toEpochDay());
            writeNumber(timestamp.toLocalTime().toNanoOfDay());
        } else if (value instanceof Instant instant) {
            tag(Tag.INSTANT).writeNumber(instant.getEpochSecond());
            writeNumber(instant.getNano());
        } else {
            Interval interval = (Interval) value;
            tag(Tag.INTERVAL).writeNumber(interval.months());
            writeNumber(interval.days());
            writeNumber(interval.microseconds());
        }
    }

    private void writeNumeric(BigDecimal number) {
        BigInteger digits = number.unscaledValue();
        if (digits.bitLength() < Long.SIZE) {
            tag(Tag.SHORT_NUMERIC).writeNumber(digits.longValue());
        } else {
            tag(Tag.LONG_NUMERIC).writeBytes(digits.toByteArray());
        }
        makeRoom(LONGEST_FIXED_VALUE);
        writeNumber(number.scale());
    }

    /** UTF-16 units rather than UTF-8, which would change an unpaired surrogate from a site. */
    private void writeText(String text) {
        writeNumber(text.length());
        makeRoom(Math.multiplyExact(3, text.length()));
        for (int index = 0; index < text.length(); index++) {
            writeUnsigned(text.charAt(index));
        }
    }

    private void writeBytes(byte[] binary) {
        writeNumber(binary.length);
        makeRoom(binary.length);
        bytes.put(binary);
    }

    @SuppressWarnings("EnumOrdinal") // Only this process reads the tag.
    private SpillPageFormat tag(Tag tag) {
        bytes.put((byte) tag.ordinal());
        return this;
    }

    private void writeNumber(long number) {
        writeUnsigned((number << 1) ^ (number >> 63));
    }

    private void writeUnsigned(long number) {
        long rest = number;
        while ((rest & ~0x7FL) != 0) {
            bytes.put((byte) (rest | 0x80));
            rest >>>= 7;
        }
        bytes.put((byte) rest);
    }

    private void makeRoom(int length) {
        if (bytes.remaining() < length) {
            bytes = ByteBuffer.allocate(Math.max(2 * bytes.capacity(), bytes.position() + length))
                    .put(bytes.flip());
        }
    }

    private @Nullable Object[] readValues() {
        @Nullable Object[] values = new Object[readInt()];
        for (int index = 0; index < values.length; index++) {
            values[index] = read();
        }
        return values;
    }

    private @Nullable Object read() {
        return switch (TAGS[bytes.get()]) {
            case NULL -> null;
            case FALSE -> false;
            case TRUE -> true;
            case INTEGER -> readNumber();
            case SHORT_NUMERIC -> BigDecimal.valueOf(readNumber(), readInt());
            case LONG_NUMERIC -> new BigDecimal(new BigInteger(readBytes()), readInt());
            case REAL -> bytes.getFloat();
            case DOUBLE -> bytes.getDouble();
            case TEXT -> readText();
            case BYTES -> readBytes();
            case DATE -> LocalDate.ofEpochDay(readNumber());
            case TIME -> LocalTime.ofNanoOfDay(readNumber());
            case TIMESTAMP -> LocalDate.ofEpochDay(readNumber()).atTime(LocalTime.ofNanoOfDay(readNumber()));
            case INSTANT -> Instant.ofEpochSecond(readNumber(), readNumber());
            case INTERVAL -> new Interval(readInt(), readInt(), readNumber());
            case UUID -> new UUID(bytes.getLong(), bytes.getLong());
            case ARRAY -> Arrays.asList(readValues());
        };
    }

    private String readText() {
        char[] units = new char[readInt()];
        for (int index = 0; index < units.length; index++) {
            units[index] = (char) readUnsigned();
        }
        return new String(units);
    }

    private byte[] readBytes() {
        byte[] binary = new byte[readInt()];
        bytes.get(binary);
        return binary;
    }

    private int readInt() {
        return (int) readNumber();
    }

    private long readNumber() {
        long folded = readUnsigned();
        return (folded >>> 1) ^ -(folded & 1);
    }

    private long readUnsigned() {
        long number = 0;
        for (int shift = 0; ; shift += 7) {
            byte next = bytes.get();
            number |= (next & 0x7FL) << shift;
            if (next >= 0) {
                return number;
            }
        }
    }
}
