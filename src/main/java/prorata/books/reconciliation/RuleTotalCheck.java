package prorata.books.reconciliation;

import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import prorata.platform.store.Row;
import prorata.platform.store.View;
import prorata.refusal.Refusal;

/** Each rule's total, which tiers go by, is what the journal's sales and refunds under it come to. */
final class RuleTotalCheck {
    private static final int RULES_A_READ = 1000;

    /** For the sale, or the refund with no known sale, that each entry is or takes back from. */
    private static final String MOVES = """
            SELECT m.id, m.change, m.split, COALESCE(d.amount, k.amount) AS whole, COALESCE(d.quantity, k.quantity) AS quantity,
                (SELECT r.name FROM rules r WHERE r.id = COALESCE(s.rule_id, d.rule_id, k.rule_id)) AS rule,
                CASE WHEN d.id IS NULL OR m.id = m.split THEN NULL ELSE
                    COALESCE((SELECT CAST(SUM(c.amount) AS BIGINT) FROM clawbacks c WHERE c.distribution_id = m.split AND c.id < m.id
                        AND NOT EXISTS (SELECT 1 FROM reversals v WHERE v.original = c.id AND v.id < m.id)), 0) END AS refunded
            FROM (%s) m LEFT JOIN distributions d ON d.id = m.split LEFT JOIN clawbacks k ON k.id = m.split LEFT JOIN restated s ON s.id = m.split""";

    private static final List<String> QUERIES = Stream.of(
                    "SELECT id, amount AS change, id AS split FROM distributions WHERE id > ? AND id <= ?",
                    "SELECT id, -amount AS change, COALESCE(distribution_id, id) AS split FROM clawbacks WHERE id > ? AND id <= ?",
                    """
                    SELECT v.id, COALESCE(c.amount, -u.amount) AS change, COALESCE(v.distribution_id, v.original) AS split FROM reversals v
                    LEFT JOIN clawbacks c ON c.id = v.original LEFT JOIN distributions u ON u.id = v.original WHERE v.id > ? AND v.id <= ?""")
            .map(moves -> MOVES.replace("%s", moves))
            .toList();

    private record Key(String rule, String asset) {}

    private record Sold(long units, BigDecimal quantity) {
        static final Sold NOTHING = new Sold(0, BigDecimal.ZERO);

        Sold plus(Sold other) {
            return new Sold(units + other.units, quantity.add(other.quantity));
        }
    }

    private final Run run;
    private final Map<Key, Sold> sold = new HashMap<>();
    private final Set<Key> awaited = new HashSet<>();
    private long restatedAtStart;

    RuleTotalCheck(Run run) {
        this.run = run;
    }

    void begin() {
        restatedAtStart = run.read(RuleTotalCheck::restated);
    }

    void add(Stretch stretch) {
        QUERIES.forEach(sql -> stretch.join("sales and refunds", sql, (entry, row) -> {
            long change = row.number("change");
            BigDecimal quantity = requireNonNullElse(row.decimalOrNull("quantity"), BigDecimal.ONE);
            Long refunded = row.numberOrNull("refunded");
            BigDecimal counted = refunded == null
                    ? quantity.multiply(BigDecimal.valueOf(Long.signum(change)))
                    : returned(quantity, refunded, row.number("whole"))
                            .subtract(returned(quantity, refunded - change, row.number("whole")));
            Key key = new Key(String.valueOf(row.textOrNull("rule")), entry.asset());
            sold.merge(key, new Sold(change, counted), Sold::plus);
            if (entry.id() <= run.head()) {
                awaited.add(key);
            }
        }));
    }

    /** Left for the next run if a restatement has gone on meanwhile, since that may move sales from one rule to another. */
    void examine(Totals totals) {
        for (Optional<Key> done = Optional.of(new Key("", "")); done.isPresent(); ) {
            Key after = done.get();
            done = totals.whenLevel(view -> {
                if (restated(view) != restatedAtStart) {
                    awaited.clear();
                    return Optional.<Key>empty();
                }
                return view
                        .list(
                                "SELECT * FROM rule_totals WHERE book = 0 AND (rule, asset) > (?, ?) ORDER BY rule, asset LIMIT ?",
                                row -> compare(view, row),
                                after.rule(),
                                after.asset(),
                                RULES_A_READ)
                        .stream()
                        .reduce((earlier, later) -> later);
            });
        }
        awaited.forEach(key -> run.found(
                Check.TIERS,
                "The rule " + Refusal.quote(key.rule()) + " has sales in " + key.asset() + ", but no total."));
    }

    private Key compare(View view, Row row) {
        Key key = new Key(row.text("rule"), row.text("asset"));
        Sold due = sold.getOrDefault(key, Sold.NOTHING);
        awaited.remove(key);
        run.expect(
                view,
                Check.TIERS,
                () -> "The total of the rule " + Refusal.quote(key.rule()),
                key.asset(),
                row.number("amount"),
                "its sales",
                due.units());
        if (new BigDecimal(row.text("quantity")).compareTo(due.quantity()) != 0) {
            run.found(
                    Check.TIERS,
                    "The rule " + Refusal.quote(key.rule()) + " counts a quantity of " + row.text("quantity") + " in "
                            + key.asset() + ", but its sales make it "
                            + due.quantity().toPlainString() + ".");
        }
        return key;
    }

    /** The part of a sale's quantity that its refunds have taken. */
    private static BigDecimal returned(BigDecimal quantity, long refunded, long whole) {
        return quantity.multiply(BigDecimal.valueOf(refunded))
                .divide(
                        BigDecimal.valueOf(whole),
                        Math.max(0, quantity.stripTrailingZeros().scale()),
                        RoundingMode.DOWN);
    }

    private static long restated(View view) {
        return view.one(
                        "SELECT CAST(COALESCE(SUM(restated), 0) AS BIGINT) AS restated FROM restatements",
                        row -> row.number("restated"))
                .orElseThrow();
    }
}
