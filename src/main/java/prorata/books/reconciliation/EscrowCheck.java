package prorata.books.reconciliation;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.Set;
import prorata.ledger.escrow.Escrow;
import prorata.ledger.journal.Account;
import prorata.ledger.journal.EntryKind;
import prorata.platform.value.Words;
import prorata.refusal.Refusal;

/** Each escrow's entries move what it says, and its account holds its amount exactly while it is held. */
final class EscrowCheck {
    private static final Set<EntryKind> STEPS =
            Set.of(EntryKind.ESCROW_HOLD, EntryKind.ESCROW_RELEASE, EntryKind.ESCROW_RETURN, EntryKind.DISTRIBUTION);

    private final Run run;

    EscrowCheck(Run run) {
        this.run = run;
    }

    void examine(Stretch stretch) {
        List<Booked> steps =
                stretch.of(STEPS).stream().filter(entry -> entry.subject() != 0).toList();
        stretch.eachSubject(steps, "escrows", "amount, released, from_account, to_account", (entry, escrow) -> {
            Account from = new Account(escrow.text("from_account"));
            long amount = escrow.number("amount");
            long released = escrow.number("released");
            switch (entry.kind()) {
                case ESCROW_HOLD -> stretch.expectPosted(Check.ESCROWS, entry, from, "escrows", -amount);
                case ESCROW_RETURN -> stretch.expectPosted(Check.ESCROWS, entry, from, "escrows", amount - released);
                case ESCROW_RELEASE ->
                    stretch.expectPosted(
                            Check.ESCROWS, entry, new Account(escrow.text("to_account")), "escrows", released);
                default ->
                    stretch.expectPosted(Check.ESCROWS, entry, Account.escrow(escrow.id("id")), "escrows", -released);
            }
        });
    }

    void examineStates() {
        run.sweep(
                "escrows",
                1000,
                (view, range) -> range.each(view, """
                SELECT s.id, s.state, s.amount, s.released, (SELECT e.asset FROM entries e WHERE e.id = s.entry_id) AS asset,
                    (SELECT a.balance FROM accounts a WHERE a.name = 'escrows:' || s.id) AS balance
                FROM escrows s WHERE s.id > ? AND s.id <= ?""", escrow -> {
                    Escrow.State state = escrow.word("state", Escrow.State.class);
                    run.expect(
                            view,
                            Check.ESCROWS,
                            () -> "The balance of " + Refusal.quote(Account.escrow(escrow.id("id"))),
                            escrow.text("asset"),
                            requireNonNullElse(escrow.numberOrNull("balance"), 0L),
                            "the escrow's amount and state",
                            state == Escrow.State.HELD ? escrow.number("amount") : 0);
                    if ((state == Escrow.State.RELEASED) != (escrow.number("released") > 0)) {
                        run.found(
                                Check.ESCROWS,
                                "Escrow " + escrow.id("id") + " is " + Words.of(state)
                                        + ", which does not fit the amount that it has released.");
                    }
                }));
    }
}
