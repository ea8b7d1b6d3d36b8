package prorata.ledger.credit;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import org.jspecify.annotations.Nullable;
import prorata.ledger.journal.Account;
import prorata.ledger.journal.Assets;
import prorata.ledger.journal.Origin;
import prorata.ledger.journal.Timeline;
import prorata.money.Asset;
import prorata.platform.store.ListFilter;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Row;
import prorata.platform.store.Select;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.platform.value.Name;
import prorata.platform.value.Times;
import prorata.refusal.Refusal;

final class CreditTable {
    private static final String SELECT = """
            SELECT e.*, l.payee, l.source, l.amount, l.remaining, l.expired, l.reclaimed, l.void_reason, l.closed, l.expires_at
            FROM entries e JOIN credit_lots l ON l.id = e.id""";

    /** What a sale took from a lot: the part that no clawback has returned, and the part that one has. */
    record Spend(Id distribution, int position, long open, long returned, Lot lot) {}

    private CreditTable() {}

    static void insert(
            Transaction tx, Id id, Name payee, CreditRequest request, Account source, Asset asset, long units) {
        tx.defer(
                "INSERT INTO credit_lots (id, payee, asset, source, amount, remaining, expires_at) VALUES (?, ?, ?, ?, ?, ?, ?)",
                id,
                payee,
                asset.code(),
                source.name(),
                units,
                units,
                requireNonNullElse(request.expiresAt(), Times.LATEST));
    }

    static Credit get(View view, Assets assets, Id id) {
        return view.one(SELECT + " WHERE e.id = ?", row -> read(view, assets, row), id)
                .orElseThrow(() -> Refusal.notFound("credit lot", id));
    }

    static Page<Credit> page(View view, Assets assets, @Nullable Name payee, ListFilter filter, Paging paging) {
        return Timeline.spanOf(view, filter)
                .narrow(new Select(SELECT).where("l.payee = ?", payee), "l.id")
                .page(view, paging, row -> read(view, assets, row), Select.Key.number("l.id"));
    }

    static Lot lot(View view, Id id) {
        return view.one("SELECT * FROM credit_lots WHERE id = ?", CreditTable::readLot, id)
                .orElseThrow();
    }

    static void close(Transaction tx, Id lot, @Nullable String voidReason) {
        tx.update(
                "UPDATE credit_lots SET expired = expired + remaining, remaining = 0, closed = 1, void_reason = ? WHERE id = ?",
                voidReason,
                lot);
    }

    static void handOver(Transaction tx, Name from, Name into) {
        tx.update(
                "UPDATE credit_lots SET minted_for = COALESCE(minted_for, payee), payee = ? WHERE payee = ?",
                into,
                from);
    }

    /** Soonest expiry first. */
    static List<Lot> spendable(View view, Name payee, Asset asset, int limit) {
        return view.list("""
                SELECT * FROM credit_lots WHERE payee = ? AND asset = ? AND remaining > 0 AND expires_at > ?
                ORDER BY expires_at, id LIMIT ?""", CreditTable::readLot, payee, asset.code(), view.now(), limit);
    }

    static void spend(Transaction tx, Id distribution, int position, Id lot, long units) {
        tx.defer("UPDATE credit_lots SET remaining = remaining - ? WHERE id = ?", units, lot);
        tx.defer(
                "INSERT INTO credit_spends (distribution_id, position, lot_id, amount) VALUES (?, ?, ?, ?)",
                distribution,
                position,
                lot,
                units);
    }

    /** First spent first. */
    static List<Spend> spends(View view, Id distribution) {
        return view.list(
                """
                SELECT l.*, s.position, s.amount - s.returned AS open, s.returned FROM credit_spends s JOIN credit_lots l ON l.id = s.lot_id
                WHERE s.distribution_id = ? ORDER BY s.position""",
                row -> new Spend(
                        distribution,
                        row.integer("position"),
                        row.number("open"),
                        row.number("returned"),
                        readLot(row)),
                distribution);
    }

    static void takeAgain(Transaction tx, Spend spend, long fromLot, long fromSource) {
        tx.update(
                "UPDATE credit_spends SET returned = returned - ? WHERE distribution_id = ? AND position = ?",
                fromLot + fromSource,
                spend.distribution(),
                spend.position());
        tx.update(
                "UPDATE credit_lots SET remaining = remaining - ?, reclaimed = reclaimed + ? WHERE id = ?",
                fromLot,
                fromSource,
                spend.lot().id());
    }

    static void giveBack(Transaction tx, Spend spend, long units, boolean expired) {
        tx.defer(
                "UPDATE credit_spends SET returned = returned + ? WHERE distribution_id = ? AND position = ?",
                units,
                spend.distribution(),
                spend.position());
        tx.defer(
                "UPDATE credit_lots SET remaining = remaining + ?, expired = expired + ? WHERE id = ?",
                expired ? 0L : units,
                expired ? units : 0L,
                spend.lot().id());
    }

    private static Credit read(View view, Assets assets, Row row) {
        Lot lot = readLot(row);
        Asset asset = assets.get(view, lot.asset());
        String voidReason = row.textOrNull("void_reason");
        return new Credit(
                lot.id(),
                lot.payee(),
                asset.code(),
                asset.amount(lot.amount()),
                asset.amount(lot.remaining()),
                asset.amount(voidReason == null ? lot.atSource() : 0),
                asset.amount(voidReason == null ? 0 : lot.atSource()),
                voidReason,
                lot.source().name(),
                lot.expiresAt().equals(Times.LATEST) ? null : lot.expiresAt(),
                Origin.read(row),
                row.time("recorded_at"));
    }

    private static Lot readLot(Row row) {
        return new Lot(
                row.id("id"),
                row.name("payee"),
                row.text("asset"),
                new Account(row.text("source")),
                row.number("amount"),
                row.number("remaining"),
                row.number("expired") - row.number("reclaimed"),
                row.flag("closed"),
                row.time("expires_at"));
    }
}
