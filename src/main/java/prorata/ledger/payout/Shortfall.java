package prorata.ledger.payout;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import prorata.ledger.journal.Accounts;
import prorata.ledger.journal.EntryKind;
import prorata.ledger.payee.Position;
import prorata.money.Asset;
import prorata.platform.store.Row;
import prorata.platform.store.View;
import prorata.platform.value.Id;

/**
 * Follows a payee's money in all the twins of a currency as one balance, to find how much of what it lacks a held payout
 * must not send: what was refunded, or was recorded as sent, since the hold.
 */
final class Shortfall {
    private BigDecimal net;
    private BigDecimal toCut = BigDecimal.ZERO;
    private long entry;
    private BigDecimal moved = BigDecimal.ZERO;
    private boolean counts;

    private Shortfall(BigDecimal net) {
        this.net = net;
    }

    /** @param hold the entry that held the payout */
    static BigDecimal toCutSince(View view, Accounts accounts, Position position, Id hold) {
        Shortfall shortfall = new Shortfall(position.holdings().stream()
                .map(holding -> holding.asset().amount(accounts.balanceAfter(view, holding, hold)))
                .reduce(BigDecimal.ZERO, BigDecimal::add));
        Map<Id, Asset> assets =
                position.holdings().stream().collect(Collectors.toMap(Accounts.Holding::id, Accounts.Holding::asset));
        view.each(
                """
                SELECT p.account_id, p.amount, e.id, e.kind, COALESCE(o.advance, 0) AS advance, o.replaces
                FROM postings p LEFT JOIN recoupments r ON r.id = p.entry_id JOIN entries e ON e.id = COALESCE(r.cause_entry, p.entry_id)
                LEFT JOIN payouts o ON o.id = e.subject AND e.kind IN ('payout_hold', 'payout_release')
                WHERE p.entry_id > ? AND p.account_id IN (?%s) ORDER BY p.entry_id""".formatted(",?".repeat(assets.size() - 1)),
                row -> shortfall.note(
                        row.number("id"),
                        requireNonNull(assets.get(row.id("account_id"))).amount(row.number("amount")),
                        counts(row)),
                Stream.concat(Stream.of(hold), assets.keySet().stream()).toArray());
        shortfall.endMovement();
        return shortfall.toCut;
    }

    /**
     * Of holds, only that of a payout which was already sent can leave a shortfall, besides an advance and a cut's rest.
     * A release counts because a cut is one, and no debt may be cut twice. A recoupment has the kind of the entry that
     * caused it, and keeps its own only if a charge did.
     */
    private static boolean counts(Row posting) {
        return switch (posting.word("kind", EntryKind.class)) {
            case RECOUPMENT, CLAWBACK, CLAWBACK_REVERSAL, UNDO, CORRECTION -> true;
            case PAYOUT_RELEASE -> !posting.flag("advance");
            case PAYOUT_HOLD -> !posting.flag("advance") && posting.idOrNull("replaces") == null;
            default -> false;
        };
    }

    /** An entry and the recoupments that it caused are one movement. */
    private void note(long cause, BigDecimal amount, boolean causeCounts) {
        if (cause != entry) {
            endMovement();
            entry = cause;
            counts = causeCounts;
        }
        moved = moved.add(amount);
    }

    /** Money that counts changes the cut first. Any other changes the rest of the debt first. */
    private void endMovement() {
        BigDecimal before = lacking();
        net = net.add(moved);
        moved = BigDecimal.ZERO;
        toCut = counts ? toCut.add(lacking()).subtract(before).max(BigDecimal.ZERO) : toCut.min(lacking());
    }

    private BigDecimal lacking() {
        return net.negate().max(BigDecimal.ZERO);
    }
}
