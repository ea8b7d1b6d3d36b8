package prorata.intake.importing;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import java.nio.ByteBuffer;
import java.util.Base64;
import org.jspecify.annotations.Nullable;
import prorata.platform.value.Hash;
import prorata.platform.value.Name;
import prorata.platform.value.Sha256;

/**
 * What a row is known by, so that it is posted once. These are stored for ever, so how they are made must never change.
 *
 * <p>It is a 128-bit digest after four bytes that neighbouring rows share. Those keep a batch's identities on a page or
 * two of the index, where 50 random ones would make each commit write 50 pages.
 */
record RowIdentity(int prefix, long high, long low) {
    static final int BYTES = Integer.BYTES + 2 * Long.BYTES;

    static RowIdentity of(byte[] bytes) {
        ByteBuffer buffer = ByteBuffer.wrap(bytes);
        return new RowIdentity(buffer.getInt(), buffer.getLong(), buffer.getLong());
    }

    @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
    static RowIdentity ofBase64(String base64) {
        return of(Base64.getDecoder().decode(base64));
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
    static RowIdentity ofValues(Sha256 sha, @Nullable Name feed, RowValues.Digest values, long occurrence) {
        return of(
                values.hour(), sha.text("values").text(feed).hash(values.hash()).number(occurrence));
    }

    /** What a summary is recorded under. No row has it, so nothing is ever looked up by it. */
    static RowIdentity ofSummary(String neighbourhood, RowIdentity firstRow) {
        return of(neighbourhood, new Sha256().text("summary").bytes(firstRow.bytes()));
    }

    /** The least identity with a prefix, or the greatest. */
    static RowIdentity bound(int prefix, boolean greatest) {
        return greatest ? new RowIdentity(prefix, -1, -1) : new RowIdentity(prefix, 0, 0);
    }

    ByteBuffer putInto(ByteBuffer buffer) {
        return buffer.putInt(prefix).putLong(high).putLong(low);
    }

    byte[] bytes() {
        return putInto(ByteBuffer.allocate(BYTES)).array();
    }

    @JsonValue
    String base64() {
        return Base64.getEncoder().withoutPadding().encodeToString(bytes());
    }

    private static RowIdentity of(String neighbourhood, Sha256 fields) {
        Hash digest = fields.finish();
        return new RowIdentity(neighbourhood.hashCode(), digest.high(), digest.low());
    }
}
