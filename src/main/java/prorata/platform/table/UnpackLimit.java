package prorata.platform.table;

import prorata.refusal.Code;
import prorata.refusal.Refusal;

/** How far a file may unpack. It goes by the size that was sent, so packing a file twice gains nothing. */
record UnpackLimit(long bytes) {
    private static final long MAX_BYTES = 4L << 30;
    private static final long MAX_RATIO = 200;
    private static final long ALWAYS_ALLOWED_BYTES = 32 << 20;

    static UnpackLimit forSent(long sentBytes) {
        return new UnpackLimit(Math.min(MAX_BYTES, Math.max(ALWAYS_ALLOWED_BYTES, sentBytes * MAX_RATIO)));
    }

    void require(long unpackedBytes) {
        if (unpackedBytes > bytes) {
            throw new Refusal(
                    Code.TOO_LARGE,
                    "The file unpacks to more than " + MAX_RATIO
                            + " times its size, or to more than 4 GiB. Send the table as plain CSV.");
        }
    }
}
