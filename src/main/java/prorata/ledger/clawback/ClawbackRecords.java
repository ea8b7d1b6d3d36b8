package prorata.ledger.clawback;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import prorata.ledger.earning.Earnings;
import prorata.ledger.earning.Part;
import prorata.ledger.governance.RuleVersion;
import prorata.ledger.governance.Rules;
import prorata.ledger.journal.Assets;
import prorata.ledger.journal.Entries;
import prorata.ledger.journal.Entry;
import prorata.ledger.journal.EntryKind;
import prorata.ledger.journal.Origin;
import prorata.money.Asset;
import prorata.platform.events.EventType;
import prorata.platform.events.Events;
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

/** Stores and reads clawbacks. */
@Service
public class ClawbackRecords {
    private static final String SELECT = """
            SELECT e.*, c.distribution_id, c.rule_id, c.amount, c.reason FROM entries e JOIN clawbacks c ON c.id = e.id""";

    private final Assets assets;
    private final Rules rules;
    private final Earnings earnings;
    private final Events events;

    ClawbackRecords(Assets assets, Rules rules, Earnings earnings, Events events) {
        this.assets = assets;
        this.rules = rules;
        this.earnings = earnings;
        this.events = events;
    }

    public Clawback get(View view, Id id) {
        return view.one(SELECT + " WHERE e.id = ?", row -> read(view, row), id)
                .orElseThrow(() -> Refusal.notFound("clawback", id));
    }

    public Page<Clawback> list(View view, @Nullable Id distribution, ListFilter filter, Paging paging) {
        return Entries.page(
                view,
                new Select(SELECT).where("c.distribution_id = ?", distribution),
                EntryKind.CLAWBACK,
                filter,
                paging,
                row -> read(view, row));
    }

    Clawback add(Transaction tx, Entry entry, Id rule, Map<Name, Long> taken, String reason) {
        List<Part> parts = taken.entrySet().stream()
                .map(part -> new Part(part.getKey(), -part.getValue(), Part.Kind.CLAWBACK, null))
                .toList();
        earnings.record(tx, entry, assets.get(tx, entry.asset()), parts, tx.now());
        tx.defer(
                "INSERT INTO clawbacks (id, distribution_id, rule_id, amount, reason) VALUES (?, ?, ?, ?, ?)",
                entry.id(),
                entry.subject(),
                rule,
                taken.values().stream().mapToLong(Long::longValue).sum(),
                reason);
        events.publish(tx, EventType.CLAWBACK_CREATED, entry.id());
        return get(tx, entry.id());
    }

    private Clawback read(View view, Row row) {
        Id id = row.id("id");
        Asset asset = assets.get(view, row.text("asset"));
        RuleVersion version = rules.version(view, row.id("rule_id"));
        List<Clawback.ClawbackPart> parts = earnings.partsOf(view, List.of(id)).getOrDefault(id, List.of()).stream()
                .map(stored -> new Clawback.ClawbackPart(
                        stored.part().payee(), asset.amount(-stored.part().units())))
                .toList();
        return new Clawback(
                id,
                row.idOrNull("distribution_id"),
                version.name(),
                version.version(),
                asset.code(),
                asset.amount(row.number("amount")),
                parts,
                row.text("reason"),
                Origin.read(row),
                row.time("recorded_at"));
    }
}
