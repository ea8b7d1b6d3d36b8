package prorata.rails.stripe;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import prorata.ledger.payout.Payout;
import prorata.platform.json.Json;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Row;
import prorata.platform.store.Select;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.rails.stripe.StripeTransfer.StripeTransferState;
import prorata.refusal.Refusal;

/** stripe_transfers, and the one row of stripe_worker. */
final class TransferTable {
    private TransferTable() {}

    static Id insert(Transaction tx, SeenTransfer seen) {
        Id id = tx.nextId("stripe_transfers");
        tx.defer(
                "INSERT INTO stripe_transfers (id, transfer, state, payee, currency, amount, seen, created_at) VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
                id,
                seen.id(),
                StripeTransferState.UNRECORDED,
                seen.payee(),
                seen.currency(),
                seen.amount().toPlainString(),
                Json.text(seen),
                seen.createdAt());
        return id;
    }

    static void link(Transaction tx, Id id, StripeTransferState state, Payout payout) {
        tx.update(
                "UPDATE stripe_transfers SET state = ?, payout_id = ?, provider_key = ?, note = NULL WHERE id = ?",
                state,
                payout.id(),
                payout.providerKey(),
                id);
    }

    static void setState(Transaction tx, Id id, StripeTransferState state, @Nullable String note) {
        tx.update("UPDATE stripe_transfers SET state = ?, note = ? WHERE id = ?", state, note, id);
    }

    static StripeTransfer get(View view, Id id) {
        return view.one("SELECT * FROM stripe_transfers WHERE id = ?", TransferTable::read, id)
                .orElseThrow(() -> Refusal.notFound("transfer at Stripe", id));
    }

    static Optional<StripeTransfer> find(View view, String transfer) {
        return view.one("SELECT * FROM stripe_transfers WHERE transfer = ?", TransferTable::read, transfer);
    }

    /** The one that accounts for a payout's present attempt. */
    static Optional<Id> paying(View view, Payout payout) {
        return view.one(
                "SELECT id FROM stripe_transfers WHERE provider_key = ?", row -> row.id("id"), payout.providerKey());
    }

    static SeenTransfer asSeen(View view, Id id) {
        return view.one(
                        "SELECT seen FROM stripe_transfers WHERE id = ?",
                        row -> Json.stored(row.text("seen"), SeenTransfer.class),
                        id)
                .orElseThrow();
    }

    static Page<StripeTransfer> page(View view, @Nullable StripeTransferState state, Paging paging) {
        return new Select("SELECT * FROM stripe_transfers")
                .where("state = ?", state)
                .pageById(view, paging, TransferTable::read);
    }

    /** By Stripe's clock: every transfer up to then has been looked at. */
    static Optional<Instant> listedUpTo(View view) {
        return view.one(
                "SELECT listed_to FROM stripe_worker WHERE listed_to IS NOT NULL", row -> row.time("listed_to"));
    }

    static void setListedUpTo(Transaction tx, Instant time) {
        tx.update(
                "INSERT INTO stripe_worker (id, listed_to) VALUES (1, ?) ON CONFLICT (id) DO UPDATE SET listed_to = excluded.listed_to",
                time);
    }

    static Optional<String> failure(View view) {
        return view.one("SELECT failure FROM stripe_worker WHERE failure IS NOT NULL", row -> row.text("failure"));
    }

    static void setFailure(Transaction tx, @Nullable String failure) {
        tx.update(
                "INSERT INTO stripe_worker (id, failure) VALUES (1, ?) ON CONFLICT (id) DO UPDATE SET failure = excluded.failure",
                failure);
    }

    private static StripeTransfer read(Row row) {
        return new StripeTransfer(
                row.id("id"),
                row.text("transfer"),
                row.word("state", StripeTransferState.class),
                row.idOrNull("payout_id"),
                row.text("payee"),
                row.text("currency"),
                requireNonNull(row.decimalOrNull("amount")),
                row.textOrNull("note"),
                row.time("created_at"));
    }
}
