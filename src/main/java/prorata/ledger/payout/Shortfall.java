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
                SELECT p.account_id, p.amount, e.kind, COALESCE(o.advance, 0) AS advance, o.replaces
                FROM postings p JOIN entries e ON e.id = p.entry_id
                LEFT JOIN payouts o ON o.id = e.subject AND e.kind IN ('payout_hold', 'payout_release')
                WHERE p.entry_id > ? AND p.account_id IN (?%s) ORDER BY p.entry_id""".formatted(",?".repeat(assets.size() - 1)),
                row -> shortfall.add(
                        requireNonNull(assets.get(row.id("account_id"))).amount(row.number("amount")), counts(row)),
                Stream.concat(Stream.of(hold), assets.keySet().stream()).toArray());
        return shortfall.toCut;
    }

    /**
     * Of holds, only that of a payout which was already sent can leave a shortfall, besides an advance and a cut's rest.
     * A release counts because a cut is one, and no debt may be cut twice.
     */
    private static boolean counts(Row posting) {
        return switch (posting.word("kind", EntryKind.class)) {
            case CLAWBACK, CLAWBACK_REVERSAL, UNDO -> true;
            case PAYOUT_RELEASE -> !posting.flag("advance");
            case PAYOUT_HOLD -> !posting.flag("advance") && posting.idOrNull("replaces") == null;
            default -> false;
        };
    }

    /** Money that counts changes the cut first. Any other changes the rest of the debt first. */
    private void add(BigDecimal amount, boolean counts) {
        BigDecimal before = lacking();
        net = net.add(amount);
        toCut = counts ? toCut.add(lacking()).subtract(before).max(BigDecimal.ZERO) : toCut.min(lacking());
    }

    private BigDecimal lacking() {
        return net.negate().max(BigDecimal.ZERO);
    }
}
