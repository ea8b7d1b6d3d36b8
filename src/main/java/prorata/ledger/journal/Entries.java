package prorata.ledger.journal;

import java.time.Instant;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import prorata.money.Asset;
import prorata.platform.store.ListFilter;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Row;
import prorata.platform.store.Select;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.platform.value.Times;
import prorata.refusal.Refusal;

/** Reads the journal. */
@Service
public class Entries {
    private static final List<Select.Key> BY_TIME =
            List.of(Select.Key.number("e.occurred_at"), Select.Key.number("e.id"));

    private record Found(Id entry, Entry.Posting posting) {}

    private final Assets assets;

    Entries(Assets assets) {
        this.assets = assets;
    }

    public Optional<Entry> find(View view, Id id) {
        return withPostings(view, view.list("SELECT * FROM entries WHERE id = ?", Entries::read, id)).stream()
                .findFirst();
    }

    public Entry get(View view, Id id) {
        return find(view, id).orElseThrow(() -> Refusal.notFound("entry", id));
    }

    /** In the order of the chain; with any filter, in order of {@code occurred_at}. */
    public Page<Entry> list(View view, @Nullable EntryKind kind, ListFilter filter, Paging paging) {
        if (kind != null || !filter.equals(ListFilter.NONE)) {
            return list(view, kind == null ? EnumSet.allOf(EntryKind.class) : EnumSet.of(kind), filter, paging);
        }
        Page<Entry> page = new Select("SELECT * FROM entries").pageById(view, paging, Entries::read);
        return isTooHeavy(view, page, paging)
                ? list(view, kind, filter, paging.halved())
                : page.with(withPostings(view, page.data()));
    }

    /** Entries of some kinds by {@code occurred_at}: one index range for each kind, merged. */
    public Page<Entry> list(View view, Set<EntryKind> kinds, ListFilter filter, Paging paging) {
        Comparator<Entry> order = Comparator.<Entry, Instant>comparing(
                        entry -> entry.origin().occurredAt())
                .thenComparing(entry -> entry.id().value());
        List<Entry> merged = kinds.stream()
                .flatMap(kind -> filter
                        .narrow(new Select("SELECT * FROM entries e").where("e.kind = ?", kind), "e")
                        .fetch(view, paging, BY_TIME, Entries::read)
                        .stream())
                .sorted(paging.descending() ? order.reversed() : order)
                .toList();
        Page<Entry> page = paging.page(
                merged,
                entry -> List.of(
                        Long.toString(Times.micros(entry.origin().occurredAt())),
                        entry.id().toString()));
        return isTooHeavy(view, page, paging)
                ? list(view, kinds, filter, paging.halved())
                : page.with(withPostings(view, page.data()));
    }

    /** Pages a query that joins a feature's table to {@code entries e} of one kind, by {@code occurred_at}. */
    public static <T> Page<T> page(
            View view, Select joined, EntryKind kind, ListFilter filter, Paging paging, Function<Row, T> mapper) {
        return filter.narrow(joined.where("e.kind = ?", kind), "e")
                .page(view, paging, mapper, BY_TIME.toArray(Select.Key[]::new));
    }

    /** The ids of the entries of a kind that belong to a resource, oldest first. */
    public List<Id> about(View view, EntryKind kind, Id subject) {
        return view.list(
                "SELECT id FROM entries WHERE subject = ? AND kind = ? ORDER BY id",
                row -> row.id("id"),
                subject,
                kind);
    }

    private static boolean isTooHeavy(View view, Page<Entry> page, Paging paging) {
        return paging.isTooHeavy(() -> view
                .listIn(
                        "SELECT COUNT(*) AS lines FROM postings WHERE entry_id IN (?)",
                        row -> row.number("lines"),
                        page.data().stream().map(Entry::id).toList())
                .stream()
                .findFirst()
                .orElse(0L));
    }

    private List<Entry> withPostings(View view, List<Entry> entries) {
        Map<Id, List<Entry.Posting>> postings = view
                .listIn(
                        """
                        SELECT p.entry_id, p.amount, p.balance, a.name, a.asset FROM postings p JOIN accounts a ON a.id = p.account_id
                        WHERE p.entry_id IN (?) ORDER BY p.entry_id, p.position""",
                        row -> {
                            Asset asset = assets.get(view, row.text("asset"));
                            return new Found(
                                    row.id("entry_id"),
                                    new Entry.Posting(
                                            row.text("name"),
                                            asset.amount(row.number("amount")),
                                            asset.amount(row.number("balance"))));
                        },
                        entries.stream().map(Entry::id).toList())
                .stream()
                .collect(Collectors.groupingBy(Found::entry, Collectors.mapping(Found::posting, Collectors.toList())));
        return entries.stream()
                .map(entry -> entry.with(postings.getOrDefault(entry.id(), List.of())))
                .toList();
    }

    private static Entry read(Row row) {
        return new Entry(
                row.id("id"),
                row.word("kind", EntryKind.class),
                row.text("asset"),
                row.idOrNull("subject"),
                List.of(),
                Origin.read(row),
                row.time("recorded_at"),
                row.hash("hash"));
    }
}
