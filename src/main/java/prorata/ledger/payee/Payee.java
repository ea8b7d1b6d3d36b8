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
        @Nullable PayTo payTo,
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

    /** A payee's own key sees nothing that was written for operators. Only they and those who set it see a whole account number. */
    public Payee shownTo(Caller caller) {
        boolean whole = caller.has(Scope.PAYEES) || caller.payees().contains(id);
        return with(whole ? payTo : PayTo.maskedOrNull(payTo), caller.has(Scope.READ) ? metadata : null);
    }

    Payee masked() {
        return with(PayTo.maskedOrNull(payTo), metadata);
    }

    private Payee with(@Nullable PayTo shownPayTo, @Nullable Metadata shownMetadata) {
        return new Payee(
                id,
                name,
                email,
                house,
                destination,
                shownPayTo,
                destinationChanged,
                frozen,
                shownMetadata,
                mergedInto,
                balances,
                createdAt);
    }
}
