package prorata.books.reconciliation;

import java.math.BigDecimal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import prorata.platform.json.Json;
import prorata.platform.store.Row;
import prorata.platform.store.View;
import prorata.platform.value.Hash;
import prorata.platform.value.Sha256;
import prorata.refusal.Refusal;
import tools.jackson.databind.JsonNode;

/**
 * A period's statements are those that the audit log has the hash of. Their balances are the journal's at its two ends,
 * and each closing balance is the next opening.
 */
final class PeriodCheck {
    private static final int A_READ = 50;

    private record Cut(long afterEntry, long lastEntry) {}

    private record Period(
            long id,
            String cutoff,
            @Nullable String sender,
            long statements,
            String totals,
            Hash digest,
            boolean closed,
            @Nullable String audited) {}

    private final Run run;

    PeriodCheck(Run run) {
        this.run = run;
    }

    void examine() {
        long previous = 0;
        long end = 0;
        for (Optional<Period> next = after(0); next.isPresent(); next = after(previous)) {
            Period period = next.get();
            JsonNode cutoff = Json.stored(period.cutoff(), JsonNode.class);
            Cut cut = new Cut(
                    Long.parseLong(cutoff.get("after_entry").asString()),
                    Long.parseLong(cutoff.get("last_entry").asString()));
            if (cut.afterEntry() != end) {
                found(period, "begins after entry " + cut.afterEntry() + ", but the one before it ends at " + end);
            }

            examine(period, cut, previous);
            previous = period.id();
            end = cut.lastEntry();
        }

        run.examine(view -> view.each(
                """
                SELECT a.subject FROM audit_records a WHERE a.subject >= 'period:' AND a.subject < 'period;' AND a.action = 'period.closed'
                    AND NOT EXISTS (SELECT 1 FROM periods p WHERE 'period:' || p.id = a.subject AND p.closed_at IS NOT NULL AND p.cutoff IS NOT NULL)""",
                row -> run.found(
                        Check.PERIODS,
                        "The audit log says that " + row.text("subject") + " was closed, but it is not.")));
    }

    private Optional<Period> after(long id) {
        return run.read(view -> view.one(
                """
                SELECT p.*, (SELECT a.detail FROM audit_records a WHERE a.subject = 'period:' || p.id AND a.action = 'period.closed') AS audited
                FROM periods p WHERE p.id > ? AND p.cutoff IS NOT NULL ORDER BY p.id LIMIT 1""",
                row -> new Period(
                        row.number("id"),
                        row.text("cutoff"),
                        row.textOrNull("sender"),
                        row.number("statements"),
                        row.text("totals"),
                        row.hash("digest"),
                        row.numberOrNull("closed_at") != null,
                        row.textOrNull("audited")),
                id));
    }

    /** One that is still closing is examined as far as it had come. */
    private void examine(Period period, Cut cut, long previous) {
        Reading reading = new Reading(period, cut, previous);
        for (long before = -1; reading.count > before && reading.count < period.statements(); ) {
            before = reading.count;
            run.examine(reading::next);
        }

        if (reading.count != period.statements()
                || !reading.digest.equals(period.digest())
                || (period.closed() && !String.valueOf(period.audited()).endsWith(" " + reading.digest))) {
            found(period, "no longer has the statements that it was closed with");
        }
        Map<String, BigDecimal> totals = new HashMap<>();
        Json.stored(period.totals(), JsonNode.class)
                .properties()
                .forEach(whose -> addUp(totals, whose.getKey(), whose.getValue()));
        if (!totals.equals(reading.totals)) {
            found(period, "has totals that are not the sums of its statements");
        }
        if (period.closed()) {
            run.sweep("accounts", 2000, (view, range) -> requireStatements(view, range, period, cut));
        }
    }

    /** Whoever had a balance at the close has a statement. */
    private void requireStatements(View view, Range accounts, Period period, Cut cut) {
        view.each(
                """
                SELECT a.name FROM accounts a
                WHERE a.id > ? AND a.id <= ? AND a.name LIKE 'payees:%' AND a.name NOT LIKE '%:credits' AND (SELECT p.balance FROM postings p
                    WHERE p.account_id = a.id AND p.entry_id <= ? ORDER BY p.entry_id DESC, p.position DESC LIMIT 1) <> 0""",
                row -> {
                    String account = row.text("name");
                    String payee = account.substring("payees:".length(), account.lastIndexOf(':'));
                    if (!view.exists(
                            "SELECT 1 FROM statements WHERE period_id = ? AND payee = ?", period.id(), payee)) {
                        found(period, "has no statement for " + Refusal.quote(payee) + ", who had a balance");
                    }
                },
                accounts.after(),
                accounts.last(),
                cut.lastEntry());
    }

    private void found(Period period, String fault) {
        run.found(Check.PERIODS, "Period " + period.id() + " " + fault + ".");
    }

    /** Goes through a period's statements in the order in which they were hashed. */
    private final class Reading {
        private final Period period;
        private final Cut cut;
        private final long previous;
        private final Map<String, BigDecimal> totals = new HashMap<>();
        private Hash digest;
        private String payee = "";
        private long count;

        Reading(Period period, Cut cut, long previous) {
            this.period = period;
            this.cut = cut;
            this.previous = previous;
            this.digest =
                    new Sha256().text(period.cutoff()).text(period.sender()).finish();
        }

        void next(View view) {
            List<String> payees = view.list(
                    "SELECT payee FROM statements WHERE period_id = ? AND payee > ? ORDER BY payee LIMIT ?",
                    row -> row.text("payee"),
                    period.id(),
                    payee,
                    Math.min(A_READ, period.statements() - count));
            for (String next : payees) {
                payee = next;
                count++;
                view.each("""
                        SELECT s.summary, s.content, b.summary AS earlier FROM statements s
                        LEFT JOIN statements b ON b.period_id = ? AND b.payee = s.payee WHERE s.period_id = ? AND s.payee = ?""", row -> examine(view, row), previous, period.id(), payee);
            }
        }

        private void examine(View view, Row row) {
            digest = new Sha256()
                    .bytes(digest.bytes())
                    .text(payee)
                    .text(row.text("summary"))
                    .text(row.text("content"))
                    .finish();

            JsonNode summary = Json.stored(row.text("summary"), JsonNode.class);
            addUp(totals, summary.get("house").asBoolean() ? "of_house" : "by_asset", summary.get("balances"));

            Map<String, BigDecimal> opening = figures(row.text("summary"), "opening");
            compare("opening", opening, "the last closing balance", figures(row.textOrNull("earlier"), "closing"));
            compare("opening", opening, "the journal", owed(view, cut.afterEntry()));
            compare("closing", figures(row.text("summary"), "closing"), "the journal", owed(view, cut.lastEntry()));
        }

        private Map<String, BigDecimal> owed(View view, long entry) {
            Map<String, BigDecimal> owed = new TreeMap<>();
            String prefix = "payees:" + payee + ":";
            view.each(
                    """
                    SELECT a.asset, COALESCE((SELECT p.balance FROM postings p WHERE p.account_id = a.id AND p.entry_id <= ?
                        ORDER BY p.entry_id DESC, p.position DESC LIMIT 1), 0) AS balance
                    FROM accounts a WHERE a.name IN (?, ?, ?, ?)""",
                    row -> owed.merge(
                            row.text("asset"),
                            run.asset(view, row.text("asset")).amount(row.number("balance")),
                            BigDecimal::add),
                    entry,
                    prefix + "pending",
                    prefix + "available",
                    prefix + "escrow",
                    prefix + "debt");
            owed.values().removeIf(amount -> amount.signum() == 0);
            return owed;
        }

        private void compare(String which, Map<String, BigDecimal> stated, String source, Map<String, BigDecimal> due) {
            if (!stated.equals(due)) {
                found(
                        period,
                        "gives " + Refusal.quote(payee) + " the " + which + " balance " + stated + ", but " + source
                                + " makes it " + due);
            }
        }
    }

    private static void addUp(Map<String, BigDecimal> sums, String whose, JsonNode balances) {
        balances.properties()
                .forEach(balance -> balance.getValue()
                        .properties()
                        .forEach(figure -> sums.merge(
                                whose + " " + balance.getKey() + " " + figure.getKey(),
                                new BigDecimal(figure.getValue().asString()),
                                BigDecimal::add)));
    }

    /** By asset, those that are not zero. */
    private static Map<String, BigDecimal> figures(@Nullable String summary, String which) {
        Map<String, BigDecimal> figures = new TreeMap<>();
        if (summary != null) {
            Json.stored(summary, JsonNode.class)
                    .get("balances")
                    .properties()
                    .forEach(balance -> figures.put(
                            balance.getKey(),
                            new BigDecimal(balance.getValue().get(which).asString())));
        }
        figures.values().removeIf(amount -> amount.signum() == 0);
        return figures;
    }
}
