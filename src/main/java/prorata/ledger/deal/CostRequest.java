package prorata.ledger.deal;

import java.math.BigDecimal;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import prorata.ledger.catalogue.Item;
import prorata.ledger.journal.Annotated;
import prorata.platform.value.Name;
import prorata.refusal.Limits;
import prorata.refusal.Refusal;

/**
 * @param item give this, {@code group} or {@code rule}
 * @param to the payee who paid it, and is repaid
 * @param reason the payees who are charged can read it
 */
public record CostRequest(
        @Nullable Name item,
        @Nullable String group,
        @Nullable Name rule,
        String asset,
        BigDecimal amount,
        Name to,
        String reason) {
    public CostRequest {
        if (Stream.of(item, group, rule).filter(Objects::nonNull).count() != 1) {
            throw Refusal.malformed("Give exactly one of item, group and rule.");
        }
        Limits.text("group", group, Item.MAX_TEXT);
        Limits.text("reason", reason, Annotated.MAX_MEMO);
    }
}
