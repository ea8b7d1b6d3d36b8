package prorata.ledger.deal;

import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import prorata.money.Fraction;
import prorata.platform.value.Id;
import prorata.platform.value.Name;
import prorata.platform.value.Resource;

/**
 * A payee's debt that comes only out of certain earnings: those from its items, groups or rules, or with no list all.
 *
 * @param to the payee who is repaid
 * @param rate the part of those earnings that goes to repay it
 * @param earned the payee's settled earnings under it, net of refunds
 * @param released the part of {@code earned} that it did not need and that has since left
 */
public record Deal(
        Id id,
        String name,
        Name payee,
        Name to,
        String asset,
        @Nullable List<String> items,
        @Nullable List<String> groups,
        @Nullable List<String> rules,
        Fraction rate,
        BigDecimal charged,
        BigDecimal earned,
        BigDecimal released,
        BigDecimal recouped,
        BigDecimal unrecouped,
        Name createdBy,
        Instant createdAt)
        implements Resource {}
