package prorata.platform.organisation;

import org.jspecify.annotations.Nullable;
import prorata.money.Asset;
import prorata.platform.value.EmailAddresses;
import prorata.refusal.Limits;
import prorata.refusal.Refusal;

/** Replaces everything but the logo, so an absent field is cleared. */
public record OrganisationRequest(
        String name,
        @Nullable String address,
        @Nullable String email,
        @Nullable String currency,
        @Nullable SepaAccount sepa,
        @Nullable AchAccount ach) {
    private static final int MAX_ADDRESS_LINES = 8;

    public OrganisationRequest {
        Limits.text("name", name, 255);
        if (name.chars().anyMatch(Character::isISOControl)) {
            throw Refusal.malformed("name holds a line break or another control character; remove it.");
        }
        Limits.text("address", address, 500);
        if (address != null) {
            if (address.lines().count() > MAX_ADDRESS_LINES) {
                throw Refusal.malformed("address has more than " + MAX_ADDRESS_LINES + " lines; join some.");
            }
            address = String.join("\n", address.lines().toList());
        }
        EmailAddresses.check("email", email);
        sepa = sepa == null ? null : sepa.checked();
        ach = ach == null ? null : ach.checked();
        if (currency != null && Asset.iso(currency).isEmpty()) {
            throw Refusal.malformed(
                    "currency " + Refusal.quote(currency) + " is not an ISO 4217 code; give one such as USD.");
        }
    }

    public static OrganisationRequest of(Organisation present) {
        return new OrganisationRequest(
                present.name(), present.address(), present.email(), present.currency(), present.sepa(), present.ach());
    }

    public OrganisationRequest withSepa(@Nullable SepaAccount other) {
        return new OrganisationRequest(name, address, email, currency, other, ach);
    }

    public OrganisationRequest withAch(@Nullable AchAccount other) {
        return new OrganisationRequest(name, address, email, currency, sepa, other);
    }
}
