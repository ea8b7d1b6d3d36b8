package prorata.books.reports;

import static java.util.Objects.requireNonNullElse;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.springframework.stereotype.Component;
import prorata.books.reports.Statement.Change;
import prorata.ledger.journal.Assets;
import prorata.platform.store.Store;
import prorata.platform.store.View;
import prorata.platform.value.Name;
import prorata.platform.value.Times;

/** A payee's changes in business time. Postings have no index by that, so these come from the records behind them. */
@Component
class OccurredChanges {
    private static final Comparator<Change> ORDER = Comparator.comparing(Change::occurredAt)
            .thenComparingLong(change -> change.entry().value());

    /** The sums and concatenations keep the planner on the payee's indexes. */
    private static final String EARNINGS = "SELECT " + Change.COLUMNS + """
            , g.units FROM (
                SELECT entry_id, CAST(SUM(amount) AS BIGINT) AS units FROM earnings
                WHERE payee = ? AND (occurred_at, entry_id) > (?, ?) AND occurred_at < ? AND entry_id + 0 <= ?
                GROUP BY occurred_at, entry_id ORDER BY occurred_at, entry_id LIMIT ?) g
            JOIN entries e ON e.id = g.entry_id ORDER BY e.occurred_at, e.id""";

    private static final String OF_THE_PERIOD =
            " AND (e.occurred_at + 0, e.id + 0) > (?, ?) AND e.occurred_at + 0 < ? AND e.id + 0 <= ? ORDER BY e.occurred_at, e.id LIMIT ?";
    private static final String PAYOUTS = "SELECT " + Change.COLUMNS + """
            , CASE e.kind WHEN 'payout_return' THEN p.amount ELSE -p.amount END AS units
            FROM payouts p JOIN entries e ON e.subject = p.id
            WHERE p.payee = ? AND e.kind || '' IN ('payout_completion', 'payout_return')""" + OF_THE_PERIOD;
    private static final String ADJUSTMENTS = "SELECT " + Change.COLUMNS + """
            , a.amount AS units FROM adjustments a JOIN entries e ON e.id = a.id
            WHERE a.payee = ? AND a.payout_id IS NULL""" + OF_THE_PERIOD;

    /** Both sides of a merge are in one entry, and a ledger has few. Credits are not owed, so they are left out. */
    private static final String MERGES = "SELECT " + Change.COLUMNS + """
            , e.units FROM (
                SELECT m.*, COALESCE((
                    SELECT CAST(SUM(p.amount) AS BIGINT) FROM postings p JOIN accounts a ON a.id = p.account_id
                    WHERE p.entry_id = m.id AND a.name || '' IN (w.prefix || 'pending', w.prefix || 'available', w.prefix || 'debt')), 0) AS units
                FROM entries m, (SELECT 'payees:' || CAST(? AS TEXT) || ':' AS prefix) w WHERE m.kind = 'merge') e
            WHERE e.units <> 0""" + OF_THE_PERIOD;

    private static final String RECOUPED = recoupments("payee", "-");
    private static final String REPAID = recoupments("to_payee", "");

    /** What the roll-ups of earnings leave out. */
    private static final List<String> NOT_EARNED = List.of(PAYOUTS, ADJUSTMENTS, MERGES, RECOUPED, REPAID);

    private final Store store;
    private final Assets assets;

    OccurredChanges(Store store, Assets assets) {
        this.store = store;
        this.assets = assets;
    }

    /** Net earnings before the day of a time. It changes, so it must come from the read that fixed the last entry. */
    static long earnedBeforeDayOf(View view, Name payee, String asset, Instant time) {
        return view.one(
                        "SELECT total FROM earned_to_date WHERE asset = ? AND payee = ? AND day < ? ORDER BY day DESC LIMIT 1",
                        row -> row.number("total"),
                        asset,
                        payee,
                        Times.day(time).toEpochDay())
                .orElse(0L);
    }

    /** All the changes before a time that {@link #earnedBeforeDayOf} leaves out. */
    Stream<Change> restBefore(Statement statement, Instant time) {
        return Stream.concat(
                walk(statement, EARNINGS, time.truncatedTo(ChronoUnit.DAYS), time),
                NOT_EARNED.stream().flatMap(sql -> walk(statement, sql, Times.EARLIEST, time)));
    }

    /** Those of the statement's period. It merges the sources, holding a page of each. */
    Iterator<Change> of(Statement statement) {
        Instant from = requireNonNullElse(statement.from(), Times.EARLIEST);
        Instant to = requireNonNullElse(statement.to(), Times.LATEST);
        Map<Iterator<Change>, Change> fronts = new HashMap<>();
        for (String sql :
                Stream.concat(Stream.of(EARNINGS), NOT_EARNED.stream()).toList()) {
            Iterator<Change> source = walk(statement, sql, from, to).iterator();
            if (source.hasNext()) {
                fronts.put(source, source.next());
            }
        }
        return new Iterator<>() {
            @Override
            public boolean hasNext() {
                return !fronts.isEmpty();
            }

            @Override
            public Change next() {
                Map.Entry<Iterator<Change>, Change> first =
                        Collections.min(fronts.entrySet(), Map.Entry.comparingByValue(ORDER));
                Change change = first.getValue();
                if (first.getKey().hasNext()) {
                    first.setValue(first.getKey().next());
                } else {
                    fronts.remove(first.getKey());
                }
                return change;
            }
        };
    }

    private static String recoupments(String side, String sign) {
        return "SELECT " + Change.COLUMNS + ", " + sign
                + "r.amount AS units FROM recoupments r JOIN entries e ON e.id = r.id WHERE r." + side
                + " = ? AND (r.occurred_at, r.id) > (?, ?) AND r.occurred_at < ? AND r.id + 0 <= ? ORDER BY r.occurred_at, r.id LIMIT ?";
    }

    private Stream<Change> walk(Statement statement, String sql, Instant from, Instant to) {
        return store.walk((view, paging) -> {
            boolean first = paging.after().isEmpty();
            List<Change> changes = view.list(
                    sql,
                    row -> Change.read(row, assets.get(view, row.text("asset")), row.number("units")),
                    statement.payee(),
                    first ? Times.micros(from) : paging.afterNumber(0),
                    first ? 0 : paging.afterNumber(1),
                    to,
                    statement.lastEntry(),
                    paging.limit() + 1);
            return paging.page(
                    changes,
                    last -> List.of(
                            Long.toString(Times.micros(last.occurredAt())),
                            last.entry().toString()));
        });
    }
}
