package prorata.ledger.payout;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import prorata.ledger.journal.Assets;
import prorata.ledger.journal.Origin;
import prorata.ledger.journal.Timeline;
import prorata.ledger.payee.PayTo;
import prorata.ledger.payee.Payees;
import prorata.ledger.payee.Recipient;
import prorata.money.Asset;
import prorata.platform.json.Json;
import prorata.platform.store.ListFilter;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Row;
import prorata.platform.store.Select;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.platform.value.Name;
import prorata.refusal.Refusal;

final class PayoutTable {
    private static final String SELECT =
            "SELECT p.*, e.principal, e.reference, e.memo, e.metadata, e.occurred_at, e.recorded_at,"
                    + " CASE WHEN p.state NOT IN ('held', 'processing', 'needs_review') THEN 0 WHEN "
                    + Payees.destinationDiffers("p.payee", "p")
                    + " THEN 1 ELSE 0 END AS destination_changed,"
                    + " COALESCE(p.approved_by, (SELECT a.principal FROM run_approvals a WHERE a.run_id = p.run_id)) AS approver"
                    + " FROM payouts p JOIN entries e ON e.id = p.entry_id";

    private PayoutTable() {}

    static Payout get(View view, Assets assets, Id id) {
        return view.one(SELECT + " WHERE p.id = ?", row -> read(view, assets, row), id)
                .orElseThrow(() -> Refusal.notFound("payout", id));
    }

    static Page<Payout> page(View view, Assets assets, Payouts.Criteria criteria, ListFilter filter, Paging paging) {
        Select select = new Select(SELECT)
                .where("p.payee = ?", criteria.payee())
                .where("p.state = ?", criteria.state())
                .where("p.run_id = ?", criteria.run());
        return Timeline.spanOf(view, filter)
                .narrow(select, "payouts", "p.id")
                .page(view, paging, row -> read(view, assets, row), Select.Key.number("p.id"));
    }

    static Page<Payout> page(View view, Assets assets, PayoutConcern concern, @Nullable Id run, Paging paging) {
        return new Select(SELECT)
                .where(concern.condition)
                .where("p.run_id = ?", run)
                .page(view, paging, row -> read(view, assets, row), Select.Key.number("p.id"));
    }

    static long count(View view, PayoutConcern concern) {
        return view.one(
                        "SELECT COUNT(*) AS payouts FROM payouts p WHERE " + concern.condition,
                        row -> row.number("payouts"))
                .orElseThrow();
    }

    static long count(View view, Payout.State state) {
        return view.one("SELECT COUNT(*) AS payouts FROM payouts WHERE state = ?", row -> row.number("payouts"), state)
                .orElseThrow();
    }

    static boolean hasUnsentManual(View view, boolean onlyApproved) {
        return view.exists("SELECT 1 FROM payouts WHERE state = 'held' AND method = 'manual'"
                + (onlyApproved ? " AND approved_by IS NOT NULL" : ""));
    }

    static List<Id> unapprovedRuns(View view, int most) {
        return view.list("""
                SELECT r.id FROM payout_runs r WHERE NOT EXISTS (SELECT 1 FROM run_approvals a WHERE a.run_id = r.id)
                AND r.id IN (SELECT run_id FROM payouts WHERE state = 'held') ORDER BY r.id DESC LIMIT ?""", row -> row.id("id"), most);
    }

    static List<Payouts.StateTotal> totalsOfRun(View view, Id run, Asset asset) {
        return view.list(
                """
                SELECT state, COUNT(*) AS payouts, CAST(SUM(amount) AS BIGINT) AS amount FROM (
                    SELECT state, amount FROM payouts WHERE run_id = ? UNION ALL SELECT state, amount FROM retried_payouts WHERE run_id = ?) p
                GROUP BY state ORDER BY state""",
                row -> new Payouts.StateTotal(
                        row.word("state", Payout.State.class),
                        row.number("payouts"),
                        asset.amount(row.number("amount"))),
                run,
                run);
    }

    /** The payout that some run has, or had, under a provider key. */
    static Optional<Id> findInRuns(View view, String providerKey) {
        return view.one("""
                SELECT id FROM payouts WHERE provider_key = ? AND run_id IS NOT NULL
                UNION ALL SELECT payout_id FROM retried_payouts WHERE provider_key = ?""", row -> row.id("id"), providerKey, providerKey);
    }

    static Optional<Id> runUnder(View view, String providerKey) {
        return view.one("""
                SELECT run_id FROM payouts WHERE provider_key = ? AND run_id IS NOT NULL
                UNION ALL SELECT run_id FROM retried_payouts WHERE provider_key = ?""", row -> row.id("run_id"), providerKey, providerKey);
    }

    /** The whole keys, in any run, that begin with some hex digits. */
    static List<String> keysInRuns(View view, String prefix) {
        return view.list("""
                SELECT provider_key FROM payouts WHERE provider_key >= ? AND provider_key < ? AND run_id IS NOT NULL
                UNION ALL SELECT provider_key FROM retried_payouts WHERE provider_key >= ? AND provider_key < ? LIMIT 2""", row -> row.text("provider_key"), prefix, prefix + "g", prefix, prefix + "g");
    }

    /** With the whole account number. */
    static Recipient recipient(View view, Id id) {
        return view.one("SELECT payee_name, destination, pay_to FROM payouts WHERE id = ?", Recipient::read, id)
                .orElseThrow();
    }

    static Page<Payment> heldPayments(View view, Assets assets, Id run, Paging paging) {
        return payments(view, assets, run, "p.state = 'held'", paging);
    }

    static Page<Payment> awaitingResults(View view, Assets assets, Id run, Paging paging) {
        return payments(view, assets, run, "p.state || '' IN ('processing', 'needs_review')", paging);
    }

    private static Page<Payment> payments(View view, Assets assets, Id run, String condition, Paging paging) {
        return new Select("SELECT p.*, e.reference FROM payouts p JOIN entries e ON e.id = p.entry_id")
                .where("p.run_id = ?", run)
                .where(condition)
                .page(
                        view,
                        paging,
                        row -> {
                            Asset asset = assets.get(view, row.text("asset"));
                            return new Payment(
                                    row.id("id"),
                                    row.name("payee"),
                                    Recipient.read(row),
                                    asset.payable(row.number("amount") - row.number("fee")),
                                    requireNonNullElse(asset.currency(), asset.code()),
                                    row.text("provider_key"),
                                    row.textOrNull("reference"));
                        },
                        Select.Key.number("p.id"));
    }

    static long countAwaitingResults(View view, Id run) {
        return view.one(
                        "SELECT COUNT(*) AS payouts FROM payouts WHERE run_id = ? AND state IN ('processing', 'needs_review')",
                        row -> row.number("payouts"),
                        run)
                .orElseThrow();
    }

    static void approve(Transaction tx, Id id, Name principal) {
        tx.update("UPDATE payouts SET approved_by = ? WHERE id = ?", principal, id);
    }

    static void approveRun(Transaction tx, Id run, Name principal) {
        tx.update("INSERT INTO run_approvals (run_id, principal) VALUES (?, ?)", run, principal);
    }

    static Optional<Name> approverOfRun(View view, Id run) {
        return view.one("SELECT principal FROM run_approvals WHERE run_id = ?", row -> row.name("principal"), run);
    }

    static void markHeldMidIncome(Transaction tx, Id id) {
        tx.update("UPDATE payouts SET held_mid_income = 1 WHERE id = ?", id);
    }

    static boolean wasHeldMidIncome(View view, Id id) {
        return view.exists("SELECT 1 FROM payouts WHERE id = ? AND held_mid_income = 1", id);
    }

    static void insert(
            Transaction tx, Id id, Id entry, Hold hold, Recipient payee, String providerKey, @Nullable Id replaces) {
        tx.defer(
                """
                INSERT INTO payouts (id, entry_id, payee, asset, amount, fee, method, advance, run_id, state, payee_name, destination,
                    pay_to, provider_key, replaces, updated_at)
                VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, 'held', ?, ?, ?, ?, ?, ?)""",
                id,
                entry,
                hold.payee(),
                hold.asset().code(),
                hold.units(),
                hold.fee(),
                hold.method(),
                hold.advance(),
                hold.run(),
                payee.name(),
                payee.destination(),
                Json.textOrNull(payee.payTo()),
                providerKey,
                replaces,
                tx.now());
    }

    static void holdAgain(Transaction tx, Id id, Hold hold, Recipient payee, String providerKey) {
        tx.update(
                """
                UPDATE payouts SET state = 'held', method = ?, run_id = NULL, payee_name = ?, destination = ?, pay_to = ?, provider_key = ?,
                    provider_reference = NULL, reason = NULL, held_mid_income = 0, approved_by = NULL, updated_at = ? WHERE id = ?""",
                hold.method(),
                payee.name(),
                payee.destination(),
                Json.textOrNull(payee.payTo()),
                providerKey,
                tx.now(),
                id);
    }

    static void setState(Transaction tx, Id id, Payout.State state, PayoutNote note) {
        tx.update(
                "UPDATE payouts SET state = ?, provider_reference = COALESCE(?, provider_reference), reason = ?, updated_at = ? WHERE id = ?",
                state,
                note.reference(),
                note.reason(),
                tx.now(),
                id);
    }

    static Optional<PayoutPause.PauseStatus> pause(View view) {
        return view.one(
                "SELECT * FROM payout_pause",
                row -> new PayoutPause.PauseStatus(row.id("id"), true, row.text("reason"), row.time("since")));
    }

    static void insertPause(Transaction tx, String reason) {
        tx.update(
                "INSERT INTO payout_pause (id, reason, since) VALUES (1, ?, ?) ON CONFLICT (id) DO UPDATE SET reason = excluded.reason",
                reason,
                tx.now());
    }

    /** Says whether there was one. */
    static boolean deletePause(Transaction tx) {
        return tx.update("DELETE FROM payout_pause") > 0;
    }

    private static Payout read(View view, Assets assets, Row row) {
        Asset asset = assets.get(view, row.text("asset"));
        long units = row.number("amount");
        long fee = row.number("fee");
        return new Payout(
                row.id("id"),
                row.word("state", Payout.State.class),
                row.name("payee"),
                row.textOrNull("payee_name"),
                row.textOrNull("destination"),
                PayTo.maskedOrNull(Json.storedOrNull(row.textOrNull("pay_to"), PayTo.class)),
                row.flag("destination_changed"),
                asset.code(),
                requireNonNullElse(asset.currency(), asset.code()),
                asset.amount(units),
                asset.amount(fee),
                asset.payable(units - fee),
                null,
                row.word("method", Payout.Method.class),
                row.flag("advance"),
                row.idOrNull("run_id"),
                row.idOrNull("replaces"),
                null,
                row.nameOrNull("approver"),
                row.text("provider_key"),
                row.textOrNull("provider_reference"),
                row.textOrNull("reason"),
                row.id("entry_id"),
                Origin.read(row),
                row.time("recorded_at"),
                row.time("updated_at"));
    }
}
