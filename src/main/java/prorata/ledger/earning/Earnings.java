package prorata.ledger.earning;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import prorata.ledger.journal.Account;
import prorata.ledger.journal.Assets;
import prorata.ledger.journal.Entry;
import prorata.ledger.journal.EntryKind;
import prorata.ledger.journal.Postings;
import prorata.ledger.payee.Funds;
import prorata.ledger.payee.Payees;
import prorata.money.Asset;
import prorata.platform.store.ListFilter;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Row;
import prorata.platform.store.Select;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.platform.value.Name;
import prorata.platform.value.Times;

@Service
public class Earnings {
    private static final String DUE = "SELECT * FROM earnings WHERE due_at <= ?";

    private final Assets assets;
    private final Payees payees;
    private final Funds funds;

    Earnings(Assets assets, Payees payees, Funds funds) {
        this.assets = assets;
        this.payees = payees;
        this.funds = funds;
    }

    /** Moves the parts from an account to the payees' pending ones. */
    public static Postings postings(Asset asset, Account from, List<Part> parts) {
        Postings postings = new Postings(asset);
        parts.forEach(part -> postings.move(from, Account.of(part.payee(), Account.Pocket.PENDING), part.units()));
        return postings;
    }

    /** Stores the parts of an entry that has been posted. Positive ones stay pending until {@code dueAt}. */
    public void record(Transaction tx, Entry entry, Asset asset, List<Part> parts, Instant dueAt) {
        Instant occurredAt = entry.origin().occurredAt();
        // A reward's whole pool is counted when it is reserved, so that no later batch of it can be refused.
        if (entry.kind() != EntryKind.REWARD) {
            funds.countTurnover(tx, asset, parts.stream().mapToLong(Part::units).reduce(0, Math::addExact));
        }
        for (int i = 0; i < parts.size(); i++) {
            Part part = parts.get(i);
            payees.ensure(tx, part.payee());
            tx.defer(
                    """
                    INSERT INTO earnings (entry_id, position, payee, asset, kind, role, amount, occurred_at, due_at)
                    VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)""",
                    entry.id(),
                    i,
                    part.payee(),
                    asset.code(),
                    part.kind(),
                    part.role(),
                    part.units(),
                    occurredAt,
                    part.units() > 0 ? dueAt : null);
            RollUps.add(tx, asset, part, Times.day(occurredAt));
        }
    }

    /** The parts of some entries, each in their own order. */
    public Map<Id, List<StoredPart>> partsOf(View view, List<Id> entries) {
        return view
                .listIn(
                        "SELECT * FROM earnings WHERE entry_id IN (?) ORDER BY entry_id, position",
                        Earnings::read,
                        entries)
                .stream()
                .collect(Collectors.groupingBy(StoredPart::entry));
    }

    /** An earning that is wholly taken back while pending has nothing left to settle. */
    public void clawBack(Transaction tx, StoredPart earning, long units) {
        tx.update(
                "UPDATE earnings SET clawed_back = ?, due_at = ? WHERE entry_id = ? AND position = ?",
                earning.clawedBack() + units,
                units == earning.remaining() ? null : earning.dueAt(),
                earning.entry(),
                earning.position());
    }

    /** Those whose hold has passed, oldest first. */
    public List<StoredPart> due(View view, int limit) {
        return view.list(DUE + " ORDER BY due_at, entry_id, position LIMIT ?", Earnings::read, view.now(), limit);
    }

    public void markSettled(Transaction tx, StoredPart earning, Id settlement) {
        tx.defer(
                "UPDATE earnings SET due_at = NULL, settled_in = ? WHERE entry_id = ? AND position = ?",
                settlement,
                earning.entry(),
                earning.position());
    }

    public Page<Earning> history(View view, Name payee, @Nullable String asset, ListFilter filter, Paging paging) {
        payees.profile(view, payee);
        Select select = new Select("SELECT g.*, e.reference FROM earnings g JOIN entries e ON e.id = g.entry_id")
                .where("g.amount <> 0")
                .where("g.asset = ?", asset)
                .where("e.reference = ?", filter.reference())
                // With a reference, its index is the shorter way in; the concatenation keeps the planner off the
                // payee's.
                .where(filter.reference() == null ? "g.payee = ?" : "g.payee || '' = ?", payee);
        return new ListFilter(null, filter.from(), filter.to())
                .narrow(select, "g")
                .page(
                        view,
                        paging,
                        row -> describe(view, row),
                        Select.Key.number("g.occurred_at"),
                        Select.Key.number("g.entry_id"),
                        Select.Key.number("g.position"));
    }

    private Earning describe(View view, Row row) {
        StoredPart stored = read(row);
        Id settledIn = row.idOrNull("settled_in");
        Asset asset = assets.get(view, stored.asset());
        return new Earning(
                stored.entry(),
                stored.part().kind(),
                stored.part().role(),
                asset.code(),
                asset.amount(stored.part().units()),
                asset.amount(stored.clawedBack()),
                stored.isPending()
                        ? Earning.State.PENDING
                        : stored.clawedBack() > 0 && settledIn == null
                                ? Earning.State.CLAWED_BACK
                                : Earning.State.SETTLED,
                stored.dueAt(),
                settledIn,
                row.textOrNull("reference"),
                row.time("occurred_at"));
    }

    private static StoredPart read(Row row) {
        return new StoredPart(
                row.id("entry_id"),
                row.integer("position"),
                row.text("asset"),
                new Part(
                        row.name("payee"),
                        row.number("amount"),
                        row.word("kind", Part.Kind.class),
                        row.nameOrNull("role")),
                row.number("clawed_back"),
                row.timeOrNull("due_at"));
    }
}
