package prorata.console.payout;

import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import prorata.console.page.Form;
import prorata.ledger.payee.Rail;
import prorata.ledger.payee.RailUse;
import prorata.money.Asset;

/**
 * The ways in which a run could pay.
 *
 * @param offered the rails that payees have; a run without one is always offered too
 * @param obvious the one that reaches most of those who have the asset available, and null if a plain list does
 */
record RailChoice(List<RailUse> offered, @Nullable Rail obvious) {
    /** What a form sends for a run without a rail. */
    static final String PLAIN = "plain";

    static final RailChoice NONE = new RailChoice(List.of(), null);

    static RailChoice of(List<RailUse> uses, Asset asset) {
        List<RailUse> inOrder = uses.stream()
                .sorted(Comparator.comparing(RailUse::rail, Comparator.nullsLast(Comparator.naturalOrder())))
                .toList();
        return new RailChoice(
                inOrder.stream().filter(use -> use.rail() != null).toList(),
                inOrder.stream()
                        .filter(use -> use.payable() > 0
                                && (use.rail() == null || use.rail().carries(asset)))
                        .reduce((best, next) -> next.payable() > best.payable() ? next : best)
                        .map(RailUse::rail)
                        .orElse(null));
    }

    /** A form that does not say, such as a period's, gets the obvious one. */
    @Nullable
    Rail in(Form form) {
        String chosen = form.text("rail");
        if (chosen == null) {
            return obvious;
        }
        return chosen.equals(PLAIN) ? null : form.word("rail", Rail.class);
    }
}
