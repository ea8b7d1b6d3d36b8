package prorata.ledger.deal;

import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import prorata.platform.value.Id;
import prorata.platform.value.Name;
import prorata.platform.value.Resource;

/**
 * Money that {@code to} spent on an item, group or rule, and that all who share its earnings bear.
 *
 * @param charges the other payees' parts; what they leave is {@code to}'s own
 */
public record Cost(
        Id id,
        @Nullable String item,
        @Nullable String group,
        @Nullable String rule,
        String asset,
        BigDecimal amount,
        Name to,
        String reason,
        List<Charge> charges,
        Name principal,
        Instant createdAt)
        implements Resource {}
