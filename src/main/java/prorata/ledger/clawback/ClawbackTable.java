package prorata.ledger.clawback;

import java.math.BigDecimal;
import java.time.Instant;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import prorata.ledger.governance.Roles;
import prorata.ledger.journal.Entries;
import prorata.ledger.journal.Entry;
import prorata.ledger.journal.EntryKind;
import prorata.ledger.journal.Origin;
import prorata.platform.access.Scope;
import prorata.platform.json.Json;
import prorata.platform.store.ListFilter;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Row;
import prorata.platform.store.Select;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.platform.value.Name;
import prorata.refusal.Refusal;

final class ClawbackTable {
    private static final String SELECT = """
            SELECT e.*, c.distribution_id, c.rule_id, c.amount, c.reason, c.by_parts, c.item, (SELECT r.id FROM reversals r WHERE r.original = e.id) AS reversed_by
            FROM entries e JOIN clawbacks c ON c.id = e.id""";

    record Stored(
            Id id,
            @Nullable Id distribution,
            Id rule,
            @Nullable Name item,
            String asset,
            long units,
            String reason,
            boolean byParts,
            @Nullable Id reversedBy,
            Origin origin,
            Instant recordedAt) {
        Scope scope() {
            return distribution == null || byParts ? Scope.ADJUST : Scope.WRITE;
        }
    }

    record ByRule(
            @Nullable Name item, Roles roles, @Nullable BigDecimal tierTotal) {}

    private ClawbackTable() {}

    /** @param byRule null for a refund of a known sale */
    static void insert(
            Transaction tx, Entry entry, Id rule, @Nullable ByRule byRule, long units, ClawbackRequest request) {
        tx.defer(
                "INSERT INTO clawbacks (id, distribution_id, rule_id, amount, reason, by_parts, item, roles, quantity, tier_total) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
                entry.id(),
                entry.subject(),
                rule,
                units,
                request.reason(),
                request.parts() != null,
                byRule == null ? null : byRule.item(),
                byRule == null ? null : Json.text(byRule.roles()),
                request.quantity(),
                byRule == null ? null : byRule.tierTotal());
    }

    static Optional<Stored> find(View view, Id id) {
        return view.one(SELECT + " WHERE e.id = ?", ClawbackTable::read, id);
    }

    static Stored get(View view, Id id) {
        return find(view, id).orElseThrow(() -> Refusal.notFound("clawback", id));
    }

    static List<Undoing.StandingRefund> standing(View view, Collection<Id> sales) {
        return view.listIn("""
                SELECT id, distribution_id FROM clawbacks c WHERE distribution_id IN (?)
                AND NOT EXISTS (SELECT 1 FROM reversals r WHERE r.original = c.id)""", row -> new Undoing.StandingRefund(row.id("id"), row.id("distribution_id")), sales);
    }

    /** The sale's refunds that are neither reversed nor undone, oldest first. */
    static List<Stored> standingOf(View view, Id sale) {
        return view.list(SELECT + " WHERE c.distribution_id = ?", ClawbackTable::read, sale).stream()
                .filter(refund -> refund.reversedBy() == null)
                .sorted(Comparator.comparingLong(refund -> refund.id().value()))
                .toList();
    }

    static Page<Stored> page(View view, @Nullable Id distribution, ListFilter filter, Paging paging) {
        Select select = new Select(SELECT).where("c.distribution_id = ?", distribution);
        return Entries.page(view, select, EntryKind.CLAWBACK, filter, paging, ClawbackTable::read);
    }

    private static Stored read(Row row) {
        return new Stored(
                row.id("id"),
                row.idOrNull("distribution_id"),
                row.id("rule_id"),
                row.nameOrNull("item"),
                row.text("asset"),
                row.number("amount"),
                row.text("reason"),
                row.flag("by_parts"),
                row.idOrNull("reversed_by"),
                Origin.read(row),
                row.time("recorded_at"));
    }
}
