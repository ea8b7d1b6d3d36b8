package prorata.ledger.deal;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import prorata.ledger.journal.Assets;
import prorata.ledger.journal.EntryKind;
import prorata.money.Asset;
import prorata.platform.store.Paging;
import prorata.platform.store.Row;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.platform.value.Name;

/** deal_earnings, and what it needs to know of earnings and payouts. */
final class CountedTable {
    /** Of a row {@code g} of earnings: whether any of it is settled money. A refund that names no sale is, until it is reversed. */
    private static final String IS_SETTLED = """
            (g.settled_in IS NOT NULL OR g.drawn IS NOT NULL OR (g.amount < 0
                AND EXISTS (SELECT 1 FROM clawbacks c WHERE c.id = g.entry_id AND c.distribution_id IS NULL)
                AND NOT EXISTS (SELECT 1 FROM reversals v WHERE v.original = g.entry_id)))""";

    /** What corrections have taken of its settled money. That is their own loss, and so is not gone from the earning. */
    private static final String CORRECTED =
            "(SELECT CAST(COALESCE(SUM(l.amount), 0) AS BIGINT) FROM settled_losses l WHERE l.earned_in = g.entry_id AND l.position = g.position)";

    /** What is left of a row of earnings, and the entry by which it became settled money. */
    record Settled(EarningKey key, String asset, long units, long since) {}

    record Total(Id deal, String asset, long units) {}

    private CountedTable() {}

    /** What a page of entries has brought to each deal. */
    static List<Total> totalsOf(View view, Collection<Id> entries) {
        return view.listIn(
                "SELECT deal_id, asset, CAST(SUM(amount) AS BIGINT) AS units FROM deal_earnings WHERE entry_id IN (?) GROUP BY deal_id, asset",
                row -> new Total(row.id("deal_id"), row.text("asset"), row.number("units")),
                entries);
    }

    /** @param earlier null if it counts for the first time */
    static void add(
            Transaction tx, EarningKey key, String asset, @Nullable Counted earlier, Counted now, @Nullable Id cause) {
        long units = now.units() - (earlier == null ? 0 : earlier.units());
        tx.defer(
                "INSERT INTO deal_earnings (id, entry_id, payee, deal_id, asset, amount, uncounted, cause) VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
                tx.nextRow("deal_earnings"),
                key.entry(),
                key.name(),
                now.deal(),
                asset,
                units,
                now.settled() - (earlier == null ? 0 : earlier.settled()) - units,
                cause);
    }

    /** Of a page of entries. */
    static Map<EarningKey, Counted> of(View view, Collection<Id> entries) {
        Map<EarningKey, Counted> counted = new HashMap<>();
        view.listIn(
                "SELECT * FROM deal_earnings WHERE entry_id IN (?) ORDER BY entry_id, id",
                row -> counted.merge(
                        new EarningKey(row.id("entry_id"), row.name("payee")),
                        new Counted(
                                row.id("deal_id"),
                                row.number("uncounted"),
                                row.number("amount") + row.number("uncounted")),
                        (first, next) -> first.plus(next.settled())),
                entries);
        return counted;
    }

    /** Of a page of entries. */
    static Map<EarningKey, List<Settled>> settledIn(View view, Collection<Id> entries) {
        Map<EarningKey, List<Settled>> settled = view
                .listIn(
                        "SELECT g.*, " + CORRECTED + " AS corrected FROM earnings g WHERE g.entry_id IN (?) AND "
                                + IS_SETTLED + " ORDER BY g.entry_id, g.position",
                        row -> settled(view, row),
                        entries)
                .stream()
                .flatMap(List::stream)
                .collect(Collectors.groupingBy(
                        Settled::key, LinkedHashMap::new, Collectors.toCollection(ArrayList::new)));
        view.listIn(
                        "SELECT l.*, e.asset FROM settled_losses l JOIN entries e ON e.id = l.correction_id WHERE l.correction_id IN (?)",
                        row -> new Settled(
                                new EarningKey(row.id("correction_id"), row.name("payee")),
                                row.text("asset"),
                                -row.number("amount"),
                                row.number("correction_id")),
                        entries)
                .forEach(loss -> settled.computeIfAbsent(loss.key(), first -> new ArrayList<>())
                        .add(loss));
        return settled;
    }

    /** A reserve may have settled in several steps, of which refunds take the last first. */
    private static List<Settled> settled(View view, Row row) {
        EarningKey key = new EarningKey(row.id("entry_id"), row.name("payee"));
        String asset = row.text("asset");
        Long settledIn = row.numberOrNull("settled_in");
        Long drawn = row.numberOrNull("drawn");
        long remaining = row.number("amount") - row.number("clawed_back");
        long left =
                (settledIn == null && drawn != null ? Math.min(remaining, drawn) : remaining) + row.number("corrected");
        if (drawn == null) {
            return List.of(new Settled(
                    key, asset, left, requireNonNullElse(settledIn, key.entry().value())));
        }
        List<Settled> steps = new ArrayList<>();
        for (Settled draw : view.list(
                "SELECT amount, clawback_id FROM reserve_draws WHERE entry_id = ? AND position = ? ORDER BY clawback_id",
                each -> new Settled(key, asset, each.number("amount"), each.number("clawback_id")),
                key.entry(),
                row.number("position"))) {
            long units = Math.min(left, draw.units());
            steps.add(new Settled(key, asset, units, draw.since()));
            left -= units;
        }
        steps.add(new Settled(
                key,
                asset,
                left,
                requireNonNullElse(settledIn, steps.get(steps.size() - 1).since())));
        return steps;
    }

    /** The entries in which a name has money that was settled after some entry, and that no deal counts. */
    static List<Id> uncountedSince(View view, Name name, long entry, Cover cover) {
        String sql = "SELECT DISTINCT g.entry_id FROM earnings g WHERE COALESCE(g.settled_in,"
                + " (SELECT MAX(w.clawback_id) FROM reserve_draws w WHERE w.entry_id = g.entry_id AND w.position = g.position), g.entry_id) > ? AND ("
                + IS_SETTLED
                + " OR EXISTS (SELECT 1 FROM settled_losses l WHERE l.correction_id = g.entry_id AND l.payee = g.payee))"
                + " AND NOT EXISTS (SELECT 1 FROM deal_earnings d WHERE d.entry_id = g.entry_id AND d.payee = g.payee) AND ";
        if (cover.kind() != Cover.Kind.ITEMS && cover.kind() != Cover.Kind.GROUPS) {
            return view.list(sql + "g.payee = ? ORDER BY g.entry_id", row -> row.id("entry_id"), entry, name);
        }
        // An item's sales are far fewer than a payee's. The concatenation keeps the planner on them.
        String items =
                cover.kind() == Cover.Kind.ITEMS ? "= ?" : "IN (SELECT i.id FROM items i WHERE i.item_group = ?)";
        List<Id> entries = new ArrayList<>();
        for (String table : Source.TABLES) {
            String ofItems = sql + "g.payee || '' = ? AND g.entry_id IN (SELECT s.id FROM " + table + " s WHERE s.item "
                    + items + ") ORDER BY g.entry_id";
            cover.names()
                    .forEach(covered ->
                            entries.addAll(view.list(ofItems, row -> row.id("entry_id"), entry, name, covered)));
        }
        return entries;
    }

    /** What one entry changed of a deal's earnings. */
    static List<EarningChange> causedBy(View view, Assets assets, Id cause, Id deal) {
        record Found(
                Id entry,
                EntryKind kind,
                @Nullable Id subject,
                @Nullable String reference,
                Asset asset,
                long units) {}
        List<Found> found = view.list(
                """
                SELECT e.*, d.amount FROM deal_earnings d JOIN entries e ON e.id = d.entry_id
                WHERE d.cause = ? AND d.deal_id = ? AND d.amount <> 0 ORDER BY d.id LIMIT ?""",
                row -> new Found(
                        row.id("id"),
                        row.word("kind", EntryKind.class),
                        row.idOrNull("subject"),
                        row.textOrNull("reference"),
                        assets.get(view, row.text("asset")),
                        row.number("amount")),
                cause,
                deal,
                Paging.MAX_LIMIT);
        Function<Id, Source> sources =
                Source.of(view, found.stream().map(Found::entry).toList());
        return found.stream()
                .map(each -> new EarningChange(
                        each.entry(),
                        each.kind(),
                        each.subject(),
                        each.reference(),
                        sources.apply(each.entry()).item(),
                        each.asset().code(),
                        each.asset().amount(each.units())))
                .toList();
    }

    /** For each asset, the entry that last held a payout which has not come back. */
    static List<Map.Entry<String, Long>> lastHolds(View view, Name name) {
        return view.list("""
                SELECT p.asset, MAX((SELECT MAX(e.id) FROM entries e WHERE e.subject = p.id AND e.kind IN ('payout_hold', 'advance'))) AS hold
                FROM payouts p WHERE p.payee = ? AND p.state || '' NOT IN ('cancelled', 'failed', 'returned') GROUP BY p.asset""", row -> Map.entry(row.text("asset"), row.number("hold")), name);
    }
}
