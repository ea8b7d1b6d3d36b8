package prorata.books.reconciliation;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import prorata.ledger.journal.Account;
import prorata.ledger.journal.EntryKind;
import prorata.platform.store.Row;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.platform.value.Name;
import prorata.platform.value.Times;
import prorata.refusal.Refusal;

/** The parts of a sale, reward, clawback or reversal agree with its record and with its postings. */
final class PartCheck {
    private static final Set<EntryKind> WITH_PARTS = Set.of(
            EntryKind.DISTRIBUTION,
            EntryKind.REWARD,
            EntryKind.CLAWBACK,
            EntryKind.CLAWBACK_REVERSAL,
            EntryKind.UNDO,
            EntryKind.CORRECTION);

    private final Run run;

    PartCheck(Run run) {
        this.run = run;
    }

    void examine(Stretch stretch) {
        View view = stretch.view();
        Set<Long> rules = new HashSet<>();
        stretch.eachRecord(
                "distributions", "rule_id, amount, source, payer", Set.of(EntryKind.DISTRIBUTION), (entry, sale) -> {
                    long amount = sale.number("amount");
                    run.expect(
                            view,
                            Check.PARTS,
                            () -> "Distribution " + entry.id(),
                            entry.asset(),
                            amount,
                            "its parts",
                            entry.sumOfParts());
                    stretch.expectPosted(Check.PARTS, entry, fundingOf(entry, sale), "distributions", -amount);
                    rules.add(sale.number("rule_id"));
                });
        view.listIn(
                        "SELECT id FROM rules WHERE (activates_at IS NOT NULL OR item IS NOT NULL) AND id IN (?)",
                        row -> row.number("id"),
                        rules)
                .forEach(rules::remove);
        rules.forEach(rule -> run.found(
                Check.LINKS, "Distributions were split by rule " + rule + ", which is missing or was never in force."));
        stretch.eachRecord("clawbacks", "distribution_id, amount", Set.of(EntryKind.CLAWBACK), (entry, clawback) -> {
            run.expect(
                    view,
                    Check.CLAWBACKS,
                    () -> "Clawback " + entry.id(),
                    entry.asset(),
                    clawback.number("amount"),
                    "its parts",
                    -entry.sumOfParts());
            if (!Objects.equals(
                    clawback.idOrNull("distribution_id"), entry.entry().subject())) {
                run.found(
                        Check.CLAWBACKS, "Clawback " + entry.id() + " names another distribution than its entry does.");
            }
        });
        for (Booked entry : stretch.entries()) {
            if (WITH_PARTS.contains(entry.kind())) {
                compareWithPostings(view, entry);
            } else if (!entry.parts().isEmpty()) {
                run.found(Check.LINKS, "A row of earnings belongs to " + entry + ", which should have none.");
            }
        }
    }

    private void compareWithPostings(View view, Booked entry) {
        Check check = switch (entry.kind()) {
            case CLAWBACK -> Check.CLAWBACKS;
            case CLAWBACK_REVERSAL, UNDO -> Check.REVERSALS;
            case CORRECTION -> Check.CORRECTIONS;
            default -> Check.PARTS;
        };
        long occurredAt = Times.micros(entry.entry().origin().occurredAt());
        Map<String, Long> excess = new HashMap<>();
        for (Booked.Earned part : entry.parts()) {
            excess.merge(part.payee(), part.amount(), Long::sum);
            if (!part.asset().equals(entry.asset()) || part.occurredAt() != occurredAt) {
                run.found(
                        check,
                        "The part of " + Refusal.quote(part.payee()) + " has another asset or time than " + entry
                                + ".");
            }
        }
        for (Booked.Line line : entry.postings()) {
            if (line.earner() != null) {
                excess.merge(line.earner(), -line.amount(), Long::sum);
            }
        }
        excess.forEach((payee, units) -> {
            if (units != 0) {
                run.found(
                        check,
                        "The part of " + Refusal.quote(payee) + " in " + entry + " differs from its postings by "
                                + run.asset(view, entry.asset()).format(units) + ".");
            }
        });
    }

    private static Account fundingOf(Booked entry, Row sale) {
        Name payer = sale.nameOrNull("payer");
        if (payer != null) {
            return Account.of(payer, Account.Pocket.CREDITS);
        }
        return entry.subject() == 0 ? new Account(sale.text("source")) : Account.escrow(new Id(entry.subject()));
    }
}
