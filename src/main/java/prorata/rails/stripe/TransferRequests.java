package prorata.rails.stripe;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.stripe.model.StripeCollection;
import com.stripe.model.Transfer;
import com.stripe.net.RequestOptions;
import com.stripe.param.TransferCreateParams;
import com.stripe.param.TransferListParams;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import prorata.ledger.payout.Lease;
import prorata.ledger.payout.Payout;
import prorata.platform.store.Page;
import prorata.platform.stripe.StripeAmounts;
import prorata.platform.stripe.StripeApi;
import prorata.platform.value.Name;

/** All that the worker asks of Stripe. */
final class TransferRequests {
    private static final String LEDGER = "prorata_ledger";
    private static final String PAYOUT = "prorata_payout";
    private static final String PAYEE = "prorata_payee";
    private static final String ASSET = "prorata_asset";
    private static final String FEE = "prorata_fee";

    private final StripeApi api;

    TransferRequests(StripeApi api) {
        this.api = api;
    }

    /** Every parameter is fixed when the payout is held, since Stripe refuses a key that comes again with others. */
    SeenTransfer create(Lease lease, long units, String ledger) {
        Payout payout = lease.payout();
        TransferCreateParams request = TransferCreateParams.builder()
                .setAmount(units)
                .setCurrency(payout.currency().toLowerCase(Locale.ROOT))
                .setDestination(requireNonNull(lease.payTo()).account())
                .setDescription("Payout " + payout.id())
                .setTransferGroup(lease.providerKey())
                .putMetadata(LEDGER, ledger)
                .putMetadata(PAYOUT, payout.id().toString())
                .putMetadata(PAYEE, payout.payee().value())
                .putMetadata(ASSET, payout.asset())
                .putMetadata(FEE, payout.fee().toPlainString())
                .build();
        RequestOptions once =
                RequestOptions.builder().setIdempotencyKey(lease.providerKey()).build();
        return api.call(stripe -> read(stripe.transfers().create(request, once)));
    }

    Optional<SeenTransfer> find(Lease lease) {
        return list(TransferListParams.builder().setTransferGroup(lease.providerKey())).data().stream()
                .findFirst();
    }

    SeenTransfer get(String id) {
        return api.call(stripe -> read(stripe.transfers().retrieve(id)));
    }

    /** Newest first. */
    Page<SeenTransfer> since(Instant time, @Nullable String cursor) {
        return list(TransferListParams.builder()
                .setCreated(TransferListParams.Created.builder()
                        .setGte(Math.max(0, time.getEpochSecond()))
                        .build())
                .setStartingAfter(cursor));
    }

    private Page<SeenTransfer> list(TransferListParams.Builder request) {
        return api.call(stripe -> {
            StripeCollection<Transfer> page =
                    stripe.transfers().list(request.setLimit(100L).build());
            List<SeenTransfer> found =
                    page.getData().stream().map(TransferRequests::read).toList();
            return new Page<>(
                    found, page.getHasMore() ? found.get(found.size() - 1).id() : null);
        });
    }

    private static SeenTransfer read(Transfer transfer) {
        UnaryOperator<String> metadata = key -> Name.fit(transfer.getMetadata().getOrDefault(key, ""));
        return new SeenTransfer(
                requireNonNull(transfer.getId()),
                requireNonNullElse(transfer.getTransferGroup(), ""),
                StripeAmounts.code(transfer.getCurrency()),
                StripeAmounts.amount(transfer.getAmount(), transfer.getCurrency()),
                StripeAmounts.amount(transfer.getAmountReversed(), transfer.getCurrency()),
                Instant.ofEpochSecond(transfer.getCreated()),
                metadata.apply(LEDGER),
                metadata.apply(PAYOUT),
                metadata.apply(PAYEE),
                metadata.apply(ASSET),
                metadata.apply(FEE));
    }
}
