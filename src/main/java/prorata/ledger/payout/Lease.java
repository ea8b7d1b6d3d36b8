package prorata.ledger.payout;

import com.fasterxml.jackson.annotation.JsonIgnore;
import java.time.Instant;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;
import prorata.ledger.payee.PayTo;
import prorata.platform.value.Id;
import prorata.platform.value.Resource;
import prorata.platform.workflow.WorkItem;

/**
 * A worker's right to send one payout until {@code expiresAt}.
 *
 * @param id the start of the token as a number, by which a repeated claim finds its own lease and no later one
 * @param payTo the payout's, not masked
 */
public record Lease(
        @JsonIgnore Id id,
        String token,
        Payout payout,
        @Nullable PayTo payTo,
        String providerKey,
        int attempt,
        Instant expiresAt)
        implements Resource {
    private static final int ID_DIGITS = 16;

    static Lease of(WorkItem item, Payout payout, @Nullable PayTo payTo) {
        return new Lease(
                new Id(HexFormat.fromHexDigitsToLong(item.heldToken(), 0, ID_DIGITS)),
                item.heldToken(),
                payout,
                payTo,
                item.providerKey(),
                item.attempts(),
                item.visibleAt());
    }

    static String tokenPrefix(Id id) {
        return HexFormat.of().toHexDigits(id.value());
    }
}
