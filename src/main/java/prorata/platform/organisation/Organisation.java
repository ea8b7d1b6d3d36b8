package prorata.platform.organisation;

import org.jspecify.annotations.Nullable;
import prorata.platform.value.Id;

/**
 * @param address may have several lines
 * @param email where replies to statements go
 * @param currency the one that it keeps its books in
 * @param logo see {@link Organisations#logo}
 */
public record Organisation(
        String name,
        @Nullable String address,
        @Nullable String email,
        @Nullable String currency,
        @Nullable SepaAccount sepa,
        @Nullable AchAccount ach,
        @Nullable Id logo) {
    Organisation withLogo(@Nullable Id other) {
        return new Organisation(name, address, email, currency, sepa, ach, other);
    }
}
