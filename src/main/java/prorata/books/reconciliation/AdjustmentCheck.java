package prorata.books.reconciliation;

import java.util.Set;
import prorata.ledger.journal.Account;
import prorata.ledger.journal.EntryKind;
import prorata.platform.value.Name;
import prorata.refusal.Refusal;

/** Each adjustment and advance moved its amount, for its payee. */
final class AdjustmentCheck {
    private final Run run;

    AdjustmentCheck(Run run) {
        this.run = run;
    }

    void examine(Stretch stretch) {
        stretch.eachRecord(
                "adjustments",
                "payee, amount",
                Set.of(EntryKind.ADJUSTMENT, EntryKind.ADVANCE),
                (entry, adjustment) -> {
                    Name payee = adjustment.name("payee");
                    long posted = entry.kind() == EntryKind.ADVANCE
                            ? entry.postedTo(Account.of(payee, Account.Pocket.ESCROW))
                            : entry.postedTo(Account.of(payee, Account.Pocket.AVAILABLE))
                                    + entry.postedTo(Account.of(payee, Account.Pocket.DEBT));
                    run.expect(
                            stretch.view(),
                            Check.ADJUSTMENTS,
                            () -> "Adjustment " + entry.id(),
                            entry.asset(),
                            adjustment.number("amount"),
                            "its postings for " + Refusal.quote(payee),
                            posted);
                });
    }
}
