package io.intarsia.xa.commit;

import io.intarsia.error.SqlState;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Base64;
import javax.transaction.xa.Xid;
import org.jspecify.annotations.Nullable;

/** An outside manager's id for its branch in the federation, which the name of each site's branch holds whole. */
final class ExternalXid implements Xid {
    private final byte[] packed;

    private ExternalXid(byte[] packed) {
        this.packed = packed;
    }

    /** At most 178 characters. */
    static String encode(Xid xid) {
        byte[] global = xid.getGlobalTransactionId();
        byte[] qualifier = xid.getBranchQualifier();
        if (global.length > MAXGTRIDSIZE || qualifier.length > MAXBQUALSIZE) {
            throw SqlState.INVALID_PARAMETER_VALUE.error("each part of an Xid may have at most 64 bytes");
        }
        ByteBuffer packed = ByteBuffer.allocate(Integer.BYTES + 1 + global.length + qualifier.length);
        packed.putInt(xid.getFormatId()).put((byte) global.length).put(global).put(qualifier);
        return Base64.getUrlEncoder().withoutPadding().encodeToString(packed.array());
    }

    static Xid decode(String text) {
        return new ExternalXid(Base64.getUrlDecoder().decode(text));
    }

    @Override
    public int getFormatId() {
        return ByteBuffer.wrap(packed).getInt();
    }

    @Override
    public byte[] getGlobalTransactionId() {
        return Arrays.copyOfRange(packed, Integer.BYTES + 1, qualifierStart());
    }

    @Override
    public byte[] getBranchQualifier() {
        return Arrays.copyOfRange(packed, qualifierStart(), packed.length);
    }

    private int qualifierStart() {
        return Integer.BYTES + 1 + packed[Integer.BYTES];
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof ExternalXid xid && Arrays.equals(packed, xid.packed);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(packed);
    }

    @Override
    public String toString() {
        return encode(this);
    }
}
