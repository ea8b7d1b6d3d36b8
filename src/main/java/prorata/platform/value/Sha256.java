package prorata.platform.value;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import org.jspecify.annotations.Nullable;

/** A SHA-256 hash over a sequence of fields. Text is prefixed with its length, so no two sequences hash alike. */
public final class Sha256 {
    private final MessageDigest digest;
    private final ByteBuffer number = ByteBuffer.allocate(Long.BYTES);

    public Sha256() {
        try {
            digest = MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("Every JDK has SHA-256", e);
        }
    }

    /** Eight bytes, big-endian. */
    public Sha256 number(long value) {
        digest.update(number.putLong(0, value).array());
        return this;
    }

    /** The UTF-8 length as a number, or -1 for null, then the bytes. */
    public Sha256 text(@Nullable Object value) {
        if (value == null) {
            return number(-1);
        }
        byte[] bytes = value.toString().getBytes(UTF_8);
        return number(bytes.length).bytes(bytes);
    }

    public Sha256 bytes(byte[] value) {
        digest.update(value);
        return this;
    }

    /** As its bytes. */
    public Sha256 hash(Hash value) {
        value.feed(digest);
        return this;
    }

    /** Those that remain in the buffer. */
    public Sha256 bytes(ByteBuffer value) {
        digest.update(value);
        return this;
    }

    /** After this it begins a new sequence. */
    public Hash finish() {
        return new Hash(digest.digest());
    }
}
