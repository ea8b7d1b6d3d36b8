package prorata.ledger.restatement;

import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.springframework.stereotype.Component;
import prorata.ledger.catalogue.Catalogue;
import prorata.ledger.catalogue.Placement;
import prorata.ledger.catalogue.Revision;
import prorata.ledger.clawback.Bases;
import prorata.ledger.clawback.Basis;
import prorata.ledger.distribution.RuleTotal;
import prorata.ledger.distribution.RuleTotals;
import prorata.ledger.governance.Roles;
import prorata.ledger.governance.RuleVersion;
import prorata.ledger.journal.EntryKind;
import prorata.money.Asset;
import prorata.platform.store.Row;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.platform.value.Name;
import prorata.refusal.Refusal;

/**
 * Goes through sales and refunds in the order of posting, adding up each rule's total again without what has been undone.
 * It hands on each whose basis should be another: by the revision, or by where that total now puts it among its tiers.
 */
@Component
final class JournalReplay {
    private static final int ENTRIES_A_PAGE = 100;

    /** A refund's row has what its sale's standing refunds came to before it. */
    private static final String PAGE = """
            SELECT e.id, e.kind, c.amount, COALESCE(c.distribution_id, c.id, e.id) AS split, c.distribution_id,
                (SELECT u.kind FROM reversals r JOIN entries u ON u.id = r.id WHERE r.original = c.id) AS taken_back_by,
                (SELECT CAST(SUM(o.amount) AS BIGINT) FROM clawbacks o WHERE o.distribution_id = c.distribution_id AND o.id < e.id
                    AND NOT EXISTS (SELECT 1 FROM reversals r JOIN entries u ON u.id = r.id WHERE r.original = o.id AND (r.id < e.id OR u.kind = 'undo'))) AS refunded
            FROM (SELECT id, kind, subject FROM entries WHERE id > ? ORDER BY id LIMIT ?) e
            LEFT JOIN clawbacks c ON c.id = CASE e.kind WHEN 'clawback' THEN e.id WHEN 'clawback_reversal' THEN e.subject END
            ORDER BY e.id""";

    /** Where the totals are kept, and what is done about a sale that is out of line. */
    interface Restater extends Revision {
        RuleTotal total(View view, Name rule);

        void count(View view, Name rule, Asset asset, RuleTotal.Count count);

        /** The rule that a sale is under, where what has been done about it is not stored. */
        Name ruleOf(Basis basis);

        /** Says whether the sale now has that basis. */
        boolean restate(View view, Basis now, Basis right);

        void refused(Basis basis, Refusal refusal);

        /** Whether it has done enough for one transaction. */
        boolean isFull();
    }

    /** @param split the sale, or the refund with no known sale, that it is or is about */
    private record Posted(
            Id id, EntryKind kind, Id split, boolean isOfSale, boolean isUndone, long units, long refunded) {
        boolean counts() {
            return !isUndone
                    && (kind == EntryKind.DISTRIBUTION
                            || kind == EntryKind.CLAWBACK
                            || kind == EntryKind.CLAWBACK_REVERSAL);
        }
    }

    private final Bases bases;
    private final Catalogue catalogue;
    private final RuleTotals totals;

    JournalReplay(Bases bases, Catalogue catalogue, RuleTotals totals) {
        this.bases = bases;
        this.catalogue = catalogue;
        this.totals = totals;
    }

    /** Takes a page of entries after one, and gives the last that it took. Empty at the end of the journal. */
    Optional<Id> next(View view, Id after, Restater restater) {
        List<Posted> page = view.list(PAGE, JournalReplay::read, after, ENTRIES_A_PAGE);
        Map<Id, Basis> known = bases.of(
                view,
                page.stream()
                        .filter(Posted::counts)
                        .map(Posted::split)
                        .distinct()
                        .toList());
        Id last = null;
        for (Iterator<Posted> left = page.iterator(); left.hasNext() && (last == null || !restater.isFull()); ) {
            Posted entry = left.next();
            Basis basis = entry.counts() ? known.get(entry.split()) : null;
            if (basis != null && basis.takenBackBy() != EntryKind.UNDO) {
                known.put(basis.id(), take(view, entry, basis, restater));
            }
            last = entry.id();
        }
        return Optional.ofNullable(last);
    }

    /** Gives the basis as it is afterwards. */
    private Basis take(View view, Posted entry, Basis basis, Restater restater) {
        Basis after = basis;
        RuleTotal.Count count;
        if (entry.isOfSale()) {
            count = basis.change(
                    entry.refunded(),
                    entry.refunded() + (entry.kind() == EntryKind.CLAWBACK ? entry.units() : -entry.units()));
        } else if (entry.kind() == EntryKind.CLAWBACK_REVERSAL) {
            count = basis.count().negate();
        } else {
            count = basis.count();
            after = basis.takenBackBy() == null ? bringInLine(view, basis, restater) : basis;
        }
        restater.count(view, restater.ruleOf(after), basis.asset(), count);
        return after;
    }

    private Basis bringInLine(View view, Basis now, Restater restater) {
        Basis right;
        try {
            right = rightBasis(view, now, restater);
        } catch (Refusal refusal) {
            restater.refused(now, refusal);
            return now;
        }
        return !isSplitAlike(now, right) && restater.restate(view, now, right) ? right : now;
    }

    private Basis rightBasis(View view, Basis now, Restater restater) {
        RuleVersion version = now.version();
        Roles roles = now.roles();
        Name item = now.item();
        if (item == null) {
            version = requireNonNullElse(restater.ofRule(view, version.name(), now.splitAsOf()), version);
        } else {
            Placement placed = catalogue
                    .revise(view, item, now.splitAsOf(), Roles.orNone(roles), restater)
                    .orElse(null);
            version = placed == null ? version : placed.version();
            roles = placed == null ? roles : placed.roles();
        }
        BigDecimal reached = version.terms().tiers() == null
                ? null
                : totals.reached(view, version, now.asset(), restater.total(view, version.name()));
        return now.under(totals.at(view, version, reached, now.asset(), now.count()), roles, reached, null);
    }

    /** Another version that pays alike would only round anew. */
    private static boolean isSplitAlike(Basis now, Basis right) {
        RuleVersion was = now.version();
        RuleVersion is = right.version();
        return was.name().equals(is.name())
                && (was.id().equals(is.id())
                        || (was.terms().tiers() == null && is.terms().tiers() == null))
                && was.shares().equals(is.shares())
                && was.terms().fees().equals(is.terms().fees())
                && was.terms().rounding() == is.terms().rounding()
                && Objects.equals(now.roles(), right.roles());
    }

    private static Posted read(Row row) {
        return new Posted(
                row.id("id"),
                row.word("kind", EntryKind.class),
                row.id("split"),
                row.idOrNull("distribution_id") != null,
                "undo".equals(row.textOrNull("taken_back_by")),
                requireNonNullElse(row.numberOrNull("amount"), 0L),
                requireNonNullElse(row.numberOrNull("refunded"), 0L));
    }
}
