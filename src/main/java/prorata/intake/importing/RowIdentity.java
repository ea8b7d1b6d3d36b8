package prorata.intake.importing;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Base64;
import org.jspecify.annotations.Nullable;
import prorata.platform.value.Name;
import prorata.platform.value.Sha256;

/**
 * What a row is known by, so that it is posted once. These are stored for ever, so how they are made must never change.
 *
 * <p>It is a 128-bit digest after four bytes that neighbouring rows share. Those keep a batch's identities on a page or
 * two of the index, where 50 random ones would make each commit write 50 pages.
 */
record RowIdentity(@JsonValue String base64) {
    private static final int PREFIX_BYTES = 4;
    private static final int DIGEST_BYTES = 16;
    static final int BYTES = PREFIX_BYTES + DIGEST_BYTES;

    @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
    RowIdentity {}

    static RowIdentity of(byte[] bytes) {
        return new RowIdentity(Base64.getEncoder().withoutPadding().encodeToString(bytes));
    }

    static RowIdentity ofId(@Nullable Name feed, String id) {
        return of(
                id.substring(0, Math.max(0, id.length() - 2)),
                new Sha256().text("id").text(feed).text(id));
    }

    /** What a sale shares with its refunds, where that is not its id. */
    static RowIdentity ofLink(Name feed, String link) {
        return of(
                link.substring(0, Math.max(0, link.length() - 2)),
                new Sha256().text("link").text(feed).text(link));
    }

    /** @param occurrence 1 for the first row in the file with these values */
    static RowIdentity ofValues(@Nullable Name feed, RowValues.Digest values, long occurrence) {
        return of(
                values.hour(),
                new Sha256()
                        .text("values")
                        .text(feed)
                        .bytes(values.hash().bytes())
                        .number(occurrence));
    }

    /** What a summary is recorded under. No row has it, so nothing is ever looked up by it. */
    static RowIdentity ofSummary(String neighbourhood, RowIdentity firstRow) {
        return of(neighbourhood, new Sha256().text("summary").bytes(firstRow.bytes()));
    }

    /** The bytes that it shares with its neighbours. */
    int prefix() {
        return ByteBuffer.wrap(bytes()).getInt();
    }

    /** The least identity with a prefix, or the greatest. */
    static RowIdentity bound(int prefix, boolean greatest) {
        byte[] bytes = new byte[BYTES];
        Arrays.fill(bytes, (byte) (greatest ? -1 : 0));
        return of(ByteBuffer.wrap(bytes).putInt(prefix).array());
    }

    byte[] bytes() {
        return Base64.getDecoder().decode(base64);
    }

    private static RowIdentity of(String neighbourhood, Sha256 digest) {
        return of(ByteBuffer.allocate(BYTES)
                .putInt(neighbourhood.hashCode())
                .put(digest.finish().bytes(), 0, DIGEST_BYTES)
                .array());
    }
}
