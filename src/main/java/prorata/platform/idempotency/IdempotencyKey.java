package prorata.platform.idempotency;

import prorata.platform.value.Hash;
import prorata.platform.value.Sha256;
import prorata.refusal.Limits;

/** A key, as its 128-bit digest: however long the key, its row stays small. */
public record IdempotencyKey(Hash digest) {
    public static final int MAX_LENGTH = 255;
    static final int DIGEST_BYTES = 16;

    /** A key that a caller chose. */
    public static IdempotencyKey of(String text) {
        Limits.text("The idempotency key", text, MAX_LENGTH);
        return within("api", text);
    }

    /** A key that Prorata derives itself, such as an imported row's. It can never equal a caller's. */
    public static IdempotencyKey within(String namespace, String... parts) {
        Sha256 hash = new Sha256().text(namespace);
        for (String part : parts) {
            hash.text(part);
        }
        return new IdempotencyKey(hash.finish().firstBytes(DIGEST_BYTES));
    }
}
