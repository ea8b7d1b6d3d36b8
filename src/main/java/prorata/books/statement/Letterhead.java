package prorata.books.statement;

import org.jspecify.annotations.Nullable;
import prorata.platform.organisation.Logo;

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
        @Nullable Logo logo) {}
