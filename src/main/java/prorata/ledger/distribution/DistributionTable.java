package prorata.ledger.distribution;

import java.math.BigDecimal;
import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import prorata.ledger.governance.Roles;
import prorata.ledger.journal.Entries;
import prorata.ledger.journal.EntryKind;
import prorata.ledger.journal.Origin;
import prorata.platform.store.ListFilter;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Row;
import prorata.platform.store.Select;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.platform.value.Name;

final class DistributionTable {
    private static final String SELECT = """
            SELECT e.*, d.rule_id, d.amount, d.roles, d.source, d.payer, d.item, d.quantity, d.channel, d.tier_total, (SELECT r.id FROM reversals r WHERE r.original = e.id) AS undone_by
            FROM entries e JOIN distributions d ON d.id = e.id""";

    /** @param source where a clawback returns the money, unless a payer spent credits */
    record Stored(
            Id id,
            Id rule,
            Sold sold,
            @Nullable BigDecimal tierTotal,
            String asset,
            long units,
            Roles roles,
            @Nullable String source,
            @Nullable Name payer,
            @Nullable Id undoneBy,
            Origin origin,
            Instant recordedAt) {}

    private DistributionTable() {}

    /** @param follows the earlier sale whose payees it goes back to, if any */
    static void insert(Transaction tx, Stored sale, @Nullable Id follows) {
        tx.defer(
                "INSERT INTO distributions (id, rule_id, amount, roles, source, payer, item, quantity, channel, tier_total, follows) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
                sale.id(),
                sale.rule(),
                sale.units(),
                sale.roles().toColumn(),
                sale.source(),
                sale.payer(),
                sale.sold().item(),
                sale.sold().quantity(),
                sale.sold().channel(),
                sale.tierTotal(),
                follows);
    }

    static Optional<Stored> find(View view, Id id) {
        return view.one(SELECT + " WHERE e.id = ?", DistributionTable::read, id);
    }

    static Page<Stored> page(View view, @Nullable Name rule, @Nullable Name item, ListFilter filter, Paging paging) {
        return Entries.page(
                view,
                new Select(SELECT)
                        .where("d.rule_id IN (SELECT id FROM rules WHERE name = ?)", rule)
                        .where("d.item = ?", item),
                EntryKind.DISTRIBUTION,
                filter,
                paging,
                DistributionTable::read);
    }

    private static Stored read(Row row) {

        return new Stored(
                row.id("id"),
                row.id("rule_id"),
                new Sold(row.nameOrNull("item"), row.decimalOrNull("quantity"), row.textOrNull("channel")),
                row.decimalOrNull("tier_total"),
                row.text("asset"),
                row.number("amount"),
                Roles.ofColumn(row.textOrNull("roles")),
                row.textOrNull("source"),
                row.nameOrNull("payer"),
                row.idOrNull("undone_by"),
                Origin.read(row),
                row.time("recorded_at"));
    }
}
