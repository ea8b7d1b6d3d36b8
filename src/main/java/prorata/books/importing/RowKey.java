package prorata.books.importing;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import java.nio.ByteBuffer;
import java.util.Base64;
import org.jspecify.annotations.Nullable;
import prorata.platform.value.Name;
import prorata.platform.value.Sha256;

/**
 * A row's identity. Keys are stored for ever, so how they are made must never change.
 *
 * <p>A key is a 128-bit digest after four bytes that neighbouring rows share. Those keep a batch's keys on a page or
 * two of the index, where 50 random keys would make each commit write 50 pages.
 */
record RowKey(@JsonValue String base64) {
    private static final int PREFIX_BYTES = 4;
    private static final int DIGEST_BYTES = 16;

    @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
    RowKey {}

    static RowKey of(byte[] bytes) {
        return new RowKey(Base64.getEncoder().withoutPadding().encodeToString(bytes));
    }

    static RowKey ofId(@Nullable Name feed, String id) {
        return of(
                id.substring(0, Math.max(0, id.length() - 2)),
                new Sha256().text("id").text(feed).text(id));
    }

    /** @param occurrence 1 for the first row in the file with these values */
    static RowKey ofValues(@Nullable Name feed, RowValues.Digest values, long occurrence) {
        return of(
                values.day(),
                new Sha256()
                        .text("values")
                        .text(feed)
                        .bytes(values.hash().bytes())
                        .number(occurrence));
    }

    byte[] bytes() {
        return Base64.getDecoder().decode(base64);
    }

    private static RowKey of(String neighbourhood, Sha256 digest) {
        return of(ByteBuffer.allocate(PREFIX_BYTES + DIGEST_BYTES)
                .putInt(neighbourhood.hashCode())
                .put(digest.finish().bytes(), 0, DIGEST_BYTES)
                .array());
    }
}
