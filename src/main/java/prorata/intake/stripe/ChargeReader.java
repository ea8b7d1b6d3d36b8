package prorata.intake.stripe;

import static java.util.Objects.requireNonNullElse;

import com.stripe.model.BalanceTransaction;
import com.stripe.model.Charge;
import com.stripe.model.Dispute;
import com.stripe.model.Refund;
import com.stripe.model.StripeCollection;
import com.stripe.param.ChargeRetrieveParams;
import com.stripe.param.DisputeListParams;
import com.stripe.param.RefundListParams;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import prorata.intake.importing.StripePoster;
import prorata.platform.stripe.StripeAmounts;
import prorata.platform.stripe.StripeApi;
import prorata.platform.value.Name;

/** Asks Stripe about a charge, in three requests. */
final class ChargeReader {
    /** Of refunds, and of disputes: one page, which also bounds the transaction that posts them. */
    static final long MOST = 100;

    private ChargeReader() {}

    static ChargeHistory read(StripeApi api, String id) {
        return api.call(stripe -> {
            // The charge comes last, so that it is never older than a refund of it.
            StripeCollection<Refund> refunds = stripe.refunds()
                    .list(RefundListParams.builder()
                            .setCharge(id)
                            .setLimit(MOST)
                            .addExpand("data.balance_transaction")
                            .addExpand("data.failure_balance_transaction")
                            .build());
            StripeCollection<Dispute> disputes = stripe.disputes()
                    .list(DisputeListParams.builder()
                            .setCharge(id)
                            .setLimit(MOST)
                            .build());
            Charge charge = stripe.charges()
                    .retrieve(
                            id,
                            ChargeRetrieveParams.builder()
                                    .addExpand("balance_transaction")
                                    .addExpand("failure_balance_transaction")
                                    .build());
            return history(charge, refunds, disputes);
        });
    }

    private static ChargeHistory history(
            Charge charge, StripeCollection<Refund> refunds, StripeCollection<Dispute> disputes) {
        List<ChargeHistory.Following> following = new ArrayList<>();
        add(following, charge.getId(), charge.getFailureBalanceTransactionObject());
        for (Refund refund : refunds.getData()) {
            add(following, refund.getId(), refund.getBalanceTransactionObject());
            add(following, refund.getId(), refund.getFailureBalanceTransactionObject());
        }
        for (Dispute dispute : disputes.getData()) {
            dispute.getBalanceTransactions().forEach(transaction -> add(following, dispute.getId(), transaction));
        }
        following.sort(Comparator.comparing(each -> each.transaction().occurredAt()));
        BalanceTransaction own = charge.getBalanceTransactionObject();
        String description = Name.fit(requireNonNullElse(charge.getDescription(), ""));
        return new ChargeHistory(
                charge.getId(),
                description.isEmpty() ? null : description,
                StripeAmounts.code(charge.getCurrency()),
                StripeAmounts.amount(charge.getAmount(), charge.getCurrency()),
                Instant.ofEpochSecond(charge.getCreated()),
                Map.copyOf(charge.getMetadata()),
                charge.getTransferData() != null,
                own == null && charge.getCaptured() && charge.getStatus().equals("succeeded"),
                own == null ? null : transaction(own, own.getNet() > 0),
                following,
                !refunds.getHasMore() && !disputes.getHasMore());
    }

    private static void add(
            List<ChargeHistory.Following> following, String source, @Nullable BalanceTransaction transaction) {
        if (transaction != null) {
            following.add(new ChargeHistory.Following(source, transaction(transaction, false)));
        }
    }

    private static StripePoster.BalanceTransaction transaction(BalanceTransaction transaction, boolean isCharge) {
        return new StripePoster.BalanceTransaction(
                transaction.getId(),
                isCharge,
                StripeAmounts.code(transaction.getCurrency()),
                StripeAmounts.amount(transaction.getNet(), transaction.getCurrency()),
                Instant.ofEpochSecond(transaction.getCreated()));
    }
}
