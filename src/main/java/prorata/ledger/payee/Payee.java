package prorata.ledger.payee;

import java.math.BigDecimal;
import java.time.Instant;
import java.util.Map;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;
import prorata.ledger.journal.Account;
import prorata.money.Asset;
import prorata.platform.access.Caller;
import prorata.platform.access.Scope;
import prorata.platform.value.Metadata;
import prorata.platform.value.Name;

/**
 * @param email where their statements go
 * @param house whether this is the business's own share, which runs leave out and which is sent no statement
 * @param destination where payouts go, in whatever form the bank or provider takes
 * @param destinationChanged whether their last completed payout went somewhere else
 * @param mergedInto who has had this name's money since a merge
 * @param balances by asset
 */
public record Payee(
        Name id,
        @Nullable String name,
        @Nullable String email,
        boolean house,
        @Nullable String destination,
        boolean destinationChanged,
        boolean frozen,
        @Nullable Metadata metadata,
        @Nullable Name mergedInto,
        SortedMap<String, PayeeBalances> balances,
        Instant createdAt) {
    /** Debt is shown positive. {@code paidOut} includes the payouts' fees. */
    public record PayeeBalances(
            BigDecimal pending,
            BigDecimal available,
            BigDecimal escrow,
            BigDecimal debt,
            BigDecimal paidOut,
            BigDecimal credits) {
        static PayeeBalances of(Asset asset, Map<Account.Pocket, Long> pockets, long paidOut) {
            return new PayeeBalances(
                    asset.amount(pockets.getOrDefault(Account.Pocket.PENDING, 0L)),
                    asset.amount(pockets.getOrDefault(Account.Pocket.AVAILABLE, 0L)),
                    asset.amount(pockets.getOrDefault(Account.Pocket.ESCROW, 0L)),
                    asset.amount(-pockets.getOrDefault(Account.Pocket.DEBT, 0L)),
                    asset.amount(paidOut),
                    asset.amount(pockets.getOrDefault(Account.Pocket.CREDITS, 0L)));
        }
    }

    /** A payee's own key sees nothing that was written for operators. */
    public Payee shownTo(Caller caller) {
        return caller.has(Scope.READ)
                ? this
                : new Payee(
                        id,
                        name,
                        email,
                        house,
                        destination,
                        destinationChanged,
                        frozen,
                        null,
                        mergedInto,
                        balances,
                        createdAt);
    }
}
