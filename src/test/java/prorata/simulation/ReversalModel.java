package prorata.simulation;

import static prorata.simulation.Documents.object;
import static prorata.simulation.Documents.orAbsent;
import static prorata.simulation.RefundModel.REFUNDING;

import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/** Giving a clawback back. */
final class ReversalModel {
    private final Dice dice;
    private final Books books;
    private final EarningModel earnings;
    private final CreditModel credits;
    private final RefundModel refunds;

    ReversalModel(Dice dice, Books books, EarningModel earnings, CreditModel credits, RefundModel refunds) {
        this.dice = dice;
        this.books = books;
        this.earnings = earnings;
        this.credits = credits;
        this.refunds = refunds;
    }

    Optional<Request> reverse() {
        boolean ofCredits = dice.percent(25);
        return refunds.refunds
                .pickMostly(refund -> refund.reversedBy == null
                        && (!ofCredits || (refund.sale != null && refund.sale.source == null)))
                .map(refund -> reverse(refund, dice.occurredAt(books.now)));
    }

    Request reverse(Refund refund, Instant at) {
        return Request.creating(refund.path() + "/reversal", object("reason", "won", "occurred_at", at), () -> {
            Plan plan = books.planAt(at).refuseIf(refund.reversedBy != null, "invalid_state");
            Instant occurredAt = Collections.max(List.of(books.orNow(at), refund.occurredAt));
            Thing reversal = Thing.unchanging(
                    null,
                    object(
                            "parts",
                            refund.partsNow(),
                            "occurred_at",
                            occurredAt,
                            "reference",
                            orAbsent(refund.reference)));
            return plan.refuseIf(!isCovered(refund), "insufficient_funds").then(reversal, () -> {
                books.ids.add("/entries", reversal.id);
                giveBack(refund, reversal.id, "reversal", occurredAt);
            });
        });
    }

    void giveBack(Refund refund, String entry, String kind, Instant occurredAt) {
        Sale sale = refund.sale;
        if (sale == null) {
            books.reached.add(Milestone.REVERSAL_OF_A_REFUND_BY_RULE);
            refund.taken.forEach((name, units) -> books.takeBack(books.current(name), "world", refund.coin, -units));
            if (refund.taken.size() == refund.shares.size()) {
                refund.placed.version().carry(refund.coin, refund.shares, true, -1);
                if (refund.isRoundedByPayee()) {
                    books.rounding.add(refund.coin, refund.portions(), 1);
                }
            }
        } else {
            if (sale.source == null) {
                credits.spendAgain(REFUNDING, sale.draws, refund.units());
            } else {
                books.move(sale.source, REFUNDING, sale.coin, refund.units());
            }
            refund.taken.forEach((name, units) -> refill(sale, name, units));
            books.rounding.noteRefund(sale, refund.taken, 1);
        }
        earnings.list(refund.coin, refund.taken, 1, kind, occurredAt);
        refund.reversedBy = entry;
    }

    /** Whether the money is still where the clawback sent it. */
    private boolean isCovered(Refund refund) {
        Sale sale = refund.sale;
        if (sale == null) {
            return true;
        }
        return sale.source == null
                ? credits.canSpendAgain(sale.draws, refund.units())
                : books.covers(sale.source, sale.coin, refund.units());
    }

    /** The name's last earning first. */
    private void refill(Sale sale, String name, long units) {
        List<EarningModel.Line> lines = sale.linesOf(name);
        long left = units;
        for (int i = lines.size() - 1; left > 0; i--) {
            EarningModel.Line line = lines.get(i);
            long piece = Math.min(left, line.clawedBack);
            books.reached.addIf(
                    piece > 0, line.settled ? Milestone.REVERSAL_TO_AVAILABLE : Milestone.REVERSAL_TO_PENDING);
            earnings.takeBack(line, REFUNDING, -piece);
            left -= piece;
        }
    }
}
