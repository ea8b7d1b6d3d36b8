package prorata.ledger.distribution;

import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;
import prorata.platform.value.Id;
import prorata.platform.value.Name;

/**
 * What a rule's past sales paid each payee, beside what one version of it would have. Each counts for what refunds
 * have left of it.
 *
 * @param sales how many were replayed; those wholly refunded are left out
 * @param refused how many more the version would refuse, for a role that they left empty; they count on neither side
 * @param truncated whether the range holds older sales that were not looked at
 */
public record Impact(Id ruleId, long sales, long refused, boolean truncated, List<PayeeImpact> data) {
    /** @param debt for a restatement, what they would owe afterwards, if anything, allowing for deals */
    public record PayeeImpact(
            Name payee,
            String asset,
            BigDecimal paid,
            BigDecimal wouldPay,
            BigDecimal difference,
            @Nullable BigDecimal debt) {}
}
