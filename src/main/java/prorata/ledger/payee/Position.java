package prorata.ledger.payee;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.stream.Collectors;
import prorata.ledger.journal.Accounts;
import prorata.money.Asset;

/**
 * A payee's available money and debt in an asset and in its twins, which pay out in the same currency.
 *
 * @param holdings their available and debt accounts
 * @param net available money less debt, in that currency
 */
public record Position(Asset asset, long available, List<Accounts.Holding> holdings, BigDecimal net) {
    /** What may leave in this asset, in whole cents. The fraction stays for next time. */
    public long payable() {
        long units = unitsOf(net.max(BigDecimal.ZERO).min(asset.amount(available)), RoundingMode.DOWN);
        return units - units % asset.payoutStep();
    }

    /** The debt that no available money covers. */
    public BigDecimal shortfall() {
        return net.negate().max(BigDecimal.ZERO);
    }

    /** Completes a sentence that says how much is available. */
    public String describeDebts() {
        return holdings.stream()
                .filter(debt -> debt.units() < 0 && !debt.asset().equals(asset))
                .map(debt -> ", less a debt of " + debt.asset().format(-debt.units()))
                .collect(Collectors.joining());
    }

    private long unitsOf(BigDecimal amount, RoundingMode rounding) {
        return asset.units("amount", amount.setScale(asset.scale(), rounding));
    }
}
