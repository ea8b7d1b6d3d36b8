package prorata.books.reconciliation;

import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import prorata.ledger.journal.Account;
import prorata.ledger.journal.EntryKind;
import prorata.ledger.payout.Payout;
import prorata.platform.store.Row;
import prorata.platform.store.View;
import prorata.platform.value.Words;

/** Each payout's entries move its amount, and its state is what the last of them says. */
final class PayoutCheck {
    private static final Set<EntryKind> STEPS = EnumSet.of(
            EntryKind.PAYOUT_HOLD,
            EntryKind.ADVANCE,
            EntryKind.PAYOUT_COMPLETION,
            EntryKind.PAYOUT_RELEASE,
            EntryKind.PAYOUT_RETURN);
    private static final String STEP_WORDS =
            STEPS.stream().map(kind -> "'" + Words.of(kind) + "'").collect(Collectors.joining(", "));

    private final Run run;
    private final Totals totals;

    private record Step(long payout, long entry, EntryKind kind) {
        boolean holds() {
            return kind == EntryKind.PAYOUT_HOLD || kind == EntryKind.ADVANCE;
        }
    }

    PayoutCheck(Run run, Totals totals) {
        this.run = run;
        this.totals = totals;
    }

    void examine(Stretch stretch) {
        stretch.eachSubject(stretch.of(STEPS), "payouts", "payee, asset, amount, fee", (entry, payout) -> {
            long amount = payout.number("amount");
            long held = switch (entry.kind()) {
                case PAYOUT_HOLD, ADVANCE -> amount;
                case PAYOUT_RETURN -> 0;
                default -> -amount;
            };
            long fee = switch (entry.kind()) {
                case PAYOUT_COMPLETION -> payout.number("fee");
                case PAYOUT_RETURN -> -payout.number("fee");
                default -> 0;
            };
            stretch.expectPosted(
                    Check.PAYOUTS, entry, Account.of(payout.name("payee"), Account.Pocket.ESCROW), "payouts", held);
            stretch.expectPosted(Check.PAYOUTS, entry, Account.PAYOUT_FEES, "payouts", fee);
            if (!payout.text("asset").equals(entry.asset())) {
                run.found(Check.PAYOUTS, "Payout " + entry.subject() + " has another asset than " + entry + ".");
            }
        });
    }

    /** Also sums what each payee had in open payouts at the head. */
    void examineStates() {
        run.sweep("payouts", 1000, (view, range) -> {
            Map<Long, List<Step>> steps = stepsOf(view, range);
            range.each(
                    view,
                    "SELECT id, entry_id, payee, asset, amount, state FROM payouts WHERE id > ? AND id <= ?",
                    payout -> examineState(payout, steps.getOrDefault(payout.number("id"), List.of())));
            range.each(
                    view,
                    """
                    SELECT p.id, p.replaces FROM payouts p WHERE p.id > ? AND p.id <= ? AND p.replaces IS NOT NULL AND NOT EXISTS (
                        SELECT 1 FROM payouts c WHERE c.id = p.replaces AND c.state || '' = 'cancelled' AND c.payee || '' = p.payee AND c.amount > p.amount)""",
                    rest -> run.found(
                            Check.PAYOUTS,
                            "Payout " + rest.id("id") + " holds the rest of payout " + rest.id("replaces")
                                    + ", which is not a larger, cancelled one of the same payee."));
        });
    }

    private void examineState(Row payout, List<Step> steps) {
        String name = "Payout " + payout.number("id");
        if (steps.isEmpty() || steps.get(0).entry() != payout.number("entry_id")) {
            run.found(
                    Check.PAYOUTS,
                    name + " was not first held by entry " + payout.number("entry_id") + ", as it says.");
            return;
        }
        Payout.State state = payout.word("state", Payout.State.class);
        Step last = steps.get(steps.size() - 1);
        boolean agrees = switch (state) {
            case HELD, PROCESSING, NEEDS_REVIEW -> last.holds();
            case COMPLETED -> last.kind() == EntryKind.PAYOUT_COMPLETION;
            case FAILED, CANCELLED -> last.kind() == EntryKind.PAYOUT_RELEASE;
            case RETURNED -> last.kind() == EntryKind.PAYOUT_RETURN;
        };
        if (!agrees) {
            run.found(
                    Check.PAYOUTS,
                    name + " is " + Words.of(state) + ", but its last entry, " + last.entry() + ", is a "
                            + Words.of(last.kind()) + ".");
        }
        steps.stream()
                .filter(step -> step.entry() <= run.head())
                .reduce((earlier, later) -> later)
                .filter(Step::holds)
                .ifPresent(open ->
                        totals.of(payout.text("asset"), payout.text("payee")).escrowAtHead += payout.number("amount"));
    }

    private static Map<Long, List<Step>> stepsOf(View view, Range range) {
        List<Long> ids = view.list(
                "SELECT id FROM payouts WHERE id > ? AND id <= ?",
                row -> row.number("id"),
                range.after(),
                range.last());
        // The concatenation keeps the planner on the index of subjects.
        return view
                .listIn(
                        "SELECT id, subject, kind FROM entries WHERE subject IN (?) AND kind || '' IN (" + STEP_WORDS
                                + ")",
                        row -> new Step(row.number("subject"), row.number("id"), row.word("kind", EntryKind.class)),
                        ids)
                .stream()
                .sorted(Comparator.comparingLong(Step::entry))
                .collect(Collectors.groupingBy(Step::payout));
    }
}
