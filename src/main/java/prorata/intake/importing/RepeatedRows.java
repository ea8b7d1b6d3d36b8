package prorata.intake.importing;

import java.math.BigDecimal;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import prorata.platform.table.Scratch;
import prorata.platform.value.Id;
import prorata.platform.value.Times;

/**
 * Pairs rows that are new by identity with the earlier sales and refunds that they look like, one for one. An earlier
 * row that the file also has by its identity is spoken for, so pairing waits until the whole file has been read.
 */
final class RepeatedRows {
    private static final String PAIR = """
            DELETE FROM earlier WHERE (money, time, import, number) =
                (SELECT money, time, import, number FROM earlier WHERE money = ? AND time = ? LIMIT 1)
            RETURNING import, number""";

    /** The time of a sale posted by hand, which pairs with a row of any time. */
    private static final long ANY_TIME = Long.MIN_VALUE;

    /** @param number the earlier one's row in its import, or its entry if it was posted by hand */
    record Repeat(long row, Id importId, long number) {
        boolean isOfImport() {
            return !importId.equals(EarlierSales.BY_HAND);
        }

        String earlier() {
            return isOfImport() ? "row " + number + " of import " + importId : "entry " + number;
        }
    }

    private record Reference(String text, long first, long last) {}

    private record Suspect(long row, String money, long time) {}

    private final Scratch scratch;
    private final EarlierSales earlier;
    private final Map<Id, Summaries.Span> summed;

    /** @param summed the times that each import's summed rows span */
    RepeatedRows(Scratch scratch, EarlierSales earlier, Map<Id, Summaries.Span> summed) {
        this.summed = summed;
        this.scratch = scratch;
        this.earlier = earlier;
        scratch.run(
                "CREATE TEMP TABLE spoken_for (import INTEGER, number INTEGER, PRIMARY KEY (import, number)) WITHOUT ROWID");
        scratch.run("CREATE TEMP TABLE suspects (row INTEGER PRIMARY KEY, reference TEXT, money TEXT, time INTEGER)");
        scratch.run(
                "CREATE TEMP TABLE earlier (money TEXT, time INTEGER, import INTEGER, number INTEGER, PRIMARY KEY (money, time, import, number)) WITHOUT ROWID");
        scratch.run("CREATE TEMP TABLE repeats (row INTEGER PRIMARY KEY, import INTEGER, number INTEGER)");
    }

    /** Notes an earlier row that the file has by its identity. */
    void speakFor(PostedRow known) {
        scratch.run(
                "INSERT OR IGNORE INTO spoken_for VALUES (?, ?)",
                known.importId().value(),
                known.number());
    }

    /** Notes a new row whose reference the ledger has. */
    void suspect(StagedRow row, String reference) {
        Instant time = row.occurredAt();
        scratch.run(
                "INSERT INTO suspects VALUES (?, ?, ?, ?)",
                row.number(),
                reference,
                money(reference, row.asset(), row.amount()),
                time == null ? ANY_TIME : Times.micros(time));
    }

    /** Notes a new row whose like is known already. */
    void pair(StagedRow row, PostedRow like) {
        speakFor(like);
        add(new Repeat(row.number(), like.importId(), like.number()));
    }

    /** Call it once, after the last row. Gives the repeats in the file's order. */
    void each(Consumer<Repeat> action) {
        scratch.each(
                "SELECT reference, MIN(time), MAX(time) FROM suspects GROUP BY reference",
                row -> new Reference(row.getString(1), row.getLong(2), row.getLong(3)),
                this::fetchEarlier);
        summed.forEach(this::fetchSummed);
        if (scratch.first("SELECT 1 FROM earlier LIMIT 1", row -> true).isPresent()) {
            scratch.each(
                    "SELECT row, money, time FROM suspects ORDER BY row",
                    row -> new Suspect(row.getLong(1), row.getString(2), row.getLong(3)),
                    suspect -> take(suspect, suspect.time())
                            .or(() -> take(suspect, ANY_TIME))
                            .ifPresent(this::add));
        }
        scratch.each(
                "SELECT row, import, number FROM repeats ORDER BY row",
                row -> new Repeat(row.getLong(1), new Id(row.getLong(2)), row.getLong(3)),
                action);
    }

    private void fetchEarlier(Reference reference) {
        earlier.eachByHand(reference.text(), sale -> offer(reference.text(), sale, ANY_TIME));
        if (reference.first() != ANY_TIME) {
            earlier.eachImported(
                    reference.text(),
                    Times.ofMicros(reference.first()),
                    Times.ofMicros(reference.last()),
                    sale -> offer(reference.text(), sale, Times.micros(sale.occurredAt())));
        }
    }

    /** Summed rows have no index by reference, so an import's are all read if any suspect is of its time. */
    private void fetchSummed(Id importId, Summaries.Span span) {
        if (scratch.first(
                        "SELECT 1 FROM suspects WHERE time BETWEEN ? AND ? LIMIT 1",
                        row -> true,
                        Times.micros(span.from()),
                        Times.micros(span.to()))
                .isPresent()) {
            earlier.eachSummed(importId, (reference, sale) -> offer(reference, sale, Times.micros(sale.occurredAt())));
        }
    }

    private void offer(String reference, EarlierSales.EarlierSale sale, long time) {
        scratch.run(
                "INSERT OR IGNORE INTO earlier SELECT ?1, ?2, ?3, ?4 WHERE NOT EXISTS (SELECT 1 FROM spoken_for WHERE import = ?3 AND number = ?4)",
                money(reference, sale.asset(), sale.amount()),
                time,
                sale.importId().value(),
                sale.number());
    }

    private Optional<Repeat> take(Suspect suspect, long time) {
        return scratch.first(
                PAIR, row -> new Repeat(suspect.row(), new Id(row.getLong(1)), row.getLong(2)), suspect.money(), time);
    }

    private void add(Repeat repeat) {
        scratch.run(
                "INSERT INTO repeats VALUES (?, ?, ?)",
                repeat.row(),
                repeat.importId().value(),
                repeat.number());
    }

    private static String money(String reference, String asset, BigDecimal amount) {
        return asset + " " + amount.stripTrailingZeros().toPlainString() + " " + reference;
    }
}
