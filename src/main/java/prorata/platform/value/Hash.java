package prorata.platform.value;

import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;
import prorata.refusal.Refusal;

/** The bytes of a hash, with value semantics. It shows as lower-case hex. */
public final class Hash {
    /** What the first link of a chain follows. */
    public static final Hash ZERO = new Hash(new byte[32]);

    private final byte[] bytes;

    /** It keeps the array. */
    Hash(byte[] bytes) {
        this.bytes = bytes;
    }

    public static Hash of(byte[] bytes) {
        return new Hash(bytes.clone());
    }

    public static Hash parse(String hex) {
        if (!hex.matches("[0-9a-fA-F]{64}")) {
            throw Refusal.malformed(Refusal.quote(hex) + " is not a SHA-256 hash of 64 hex digits.");
        }
        return new Hash(HexFormat.of().parseHex(hex));
    }

    public byte[] bytes() {
        return bytes.clone();
    }

    /** The first eight bytes, big-endian. */
    public long high() {
        return ByteBuffer.wrap(bytes).getLong(0);
    }

    /** The next eight. */
    public long low() {
        return ByteBuffer.wrap(bytes).getLong(Long.BYTES);
    }

    void feed(MessageDigest digest) {
        digest.update(bytes);
    }

    public Hash firstBytes(int count) {
        return new Hash(Arrays.copyOf(bytes, count));
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Hash hash && MessageDigest.isEqual(bytes, hash.bytes);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(bytes);
    }

    @Override
    public String toString() {
        return HexFormat.of().formatHex(bytes);
    }
}
