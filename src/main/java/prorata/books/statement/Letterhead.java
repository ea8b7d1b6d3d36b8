package prorata.books.statement;

import org.jspecify.annotations.Nullable;

/**
 * Who sends a statement.
 *
 * @param address may have several lines
 * @param logo a PNG or JPEG
 */
public record Letterhead(
        String name,
        @Nullable String address,
        @Nullable String email,
        @Nullable Logo logo) {
    @SuppressWarnings("ArrayRecordComponent") // It is never compared, and a copy for each statement would be waste.
    public record Logo(String mediaType, byte[] content) {}
}
