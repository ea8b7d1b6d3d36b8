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
    private final CorrectionModel corrections;

    ReversalModel(
            Dice dice,
            Books books,
            EarningModel earnings,
            CreditModel credits,
            RefundModel refunds,
            CorrectionModel corrections) {
        this.corrections = corrections;
        this.dice = dice;
        this.books = books;
        this.earnings = earnings;
        this.credits = credits;
        this.refunds = refunds;
    }

    Optional<Request> reverse() {
        boolean ofCredits = dice.percent(25);
        boolean ofRestated = !ofCredits && dice.percent(25);
        return refunds.refunds
                .pickMostly(refund -> refund.reversedBy == null
                        && (!ofCredits || (refund.sale != null && refund.sale.source == null))
                        && (!ofRestated || (refund.sale == null ? refund : refund.sale).restated != null))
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
            books.reached.addIf(!refund.corrections.isEmpty(), Milestone.REVERSAL_OF_A_CORRECTED_REFUND);

            corrections.takeBack(refund, kind.equals("undo"));
            for (Stake stake : refund.stakes) {
                books.move("world", Books.net(books.current(stake.name)), refund.coin, refund.taken.get(stake.name));
                books.deals.changed(stake, null, refund.taken.get(stake.name));
            }
            if (refund.taken.size() == refund.basis.split().size()) {
                refund.basis.version().carry(refund.coin, refund.basis.split(), true, -1);
                if (refund.isRoundedByPayee()) {
                    books.rounding.add(refund.coin, refund.portions(), 1);
                }
            }
            books.journal.add(refund, null, -refund.units());
        } else {
            if (sale.source == null) {
                credits.spendAgain(REFUNDING, sale.draws, refund.units());
            } else {
                books.move(sale.source, REFUNDING, sale.coin, refund.units());
            }
            if (sale.restated == null) {
                books.rounding.noteRefund(sale, refund.taken, 1);
            } else {
                books.rounding.noteHoldings(sale, -1);
            }
            refund.taken.forEach((name, units) -> refill(sale, name, units));
            books.journal.add(sale, refund, refund.units());
        }
        earnings.list(refund.coin, refund.taken, 1, kind, occurredAt);
        refund.reversedBy = entry;
        books.endCuttingEntry(refund.coin);
        if (sale != null && sale.restated != null) {
            books.reached.add(Milestone.REVERSAL_AFTER_A_RESTATEMENT);
            corrections.afterReversal(sale, entry);
        }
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
            if (line.remaining() == 0 && !line.part.kind().equals("reserve")) {
                earnings.reschedule(
                        line, sale.occurredAt.plus(sale.basis.version().terms.holdOrDefault()));
            }
            earnings.takeBack(line, REFUNDING, -piece);
            left -= piece;
        }
    }
}
