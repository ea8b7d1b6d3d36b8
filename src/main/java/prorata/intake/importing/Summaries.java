package prorata.intake.importing;

import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import prorata.intake.salesfile.WrittenItem;
import prorata.ledger.distribution.SummedLine;
import prorata.ledger.governance.Roles;
import prorata.platform.json.Json;
import prorata.platform.table.Scratch;
import prorata.platform.value.Name;
import prorata.platform.value.Times;

/**
 * Adds up a file's new rows into one for each item or set of payees, month, channel, currency and direction. Once they take
 * some room in the heap their lines go to disk, and if need be the sums too. The parts are put together at the end.
 */
final class Summaries {
    private static final int CHARACTERS_IN_HEAP = 12 << 20;

    /** About what a sum takes in the heap before it has any lines. */
    private static final int CHARACTERS_A_SUM = 200;

    /**
     * @param identifiers of rows that matched no item
     * @param terms keeps the two sides of a change of splits apart
     */
    private record Key(
            @Nullable Name item,
            @Nullable List<String> identifiers,
            @Nullable Roles roles,
            long terms,
            int month,
            @Nullable String channel,
            String asset,
            boolean isRefund) {}

    /** The first and last time of the rows that have a reference. */
    record Span(Instant from, Instant to) {
        boolean covers(Instant time) {
            return !time.isBefore(from) && !time.isAfter(to);
        }
    }

    private record Part(String key, StagedRow sum) {}

    private final Scratch scratch;
    private final RowTerms terms;
    private final IdentityScheme scheme;
    private final ZoneId zone;
    private final Instant now;
    private final SummedIdentities identities;
    private final SummedPieces pieces;
    private final Map<Key, Sum> open = new HashMap<>();
    private long characters;
    private @Nullable Span span;

    Summaries(Scratch scratch, RowTerms terms, IdentityScheme scheme, ZoneId zone, Instant now) {
        this.scratch = scratch;
        this.terms = terms;
        this.scheme = scheme;
        this.zone = zone;
        this.now = now;
        this.identities = new SummedIdentities(scratch);
        this.pieces = new SummedPieces(scratch);
        scratch.run("CREATE TEMP TABLE sum_parts (key TEXT, sum TEXT)");
    }

    void add(StagedRow row) {
        identities.add(row, scheme);
        widenSpan(row);
        Sum sum = open.computeIfAbsent(keyOf(row), unused -> new Sum(row));
        characters += sum.add(row);
        if (sum.lines.length() > SummedPieces.CHARACTERS_A_PIECE) {
            putLinesAside(sum);
        }
        long ofSums = (long) open.size() * CHARACTERS_A_SUM;
        if (characters + ofSums > CHARACTERS_IN_HEAP) {
            open.values().forEach(this::putLinesAside);
            if (ofSums > CHARACTERS_IN_HEAP / 2) {
                putSumsAside();
            }
        }
    }

    /** Call it once, after the last row. */
    void each(Consumer<StagedRow> action) {
        open.values().forEach(this::putLinesAside);
        putSumsAside();
        Joining joining = new Joining(action);
        scratch.each(
                "SELECT key, sum FROM sum_parts ORDER BY key, rowid",
                row -> new Part(row.getString(1), Json.stored(row.getString(2), StagedRow.class)),
                joining::add);
        joining.finish();
    }

    SummedPieces pieces() {
        return pieces;
    }

    SummedIdentities identities() {
        return identities;
    }

    @Nullable
    Span span() {
        return span;
    }

    private Key keyOf(StagedRow row) {
        Instant time = requireNonNullElse(row.occurredAt(), now);
        LocalDate day = LocalDate.ofInstant(time, zone);
        WrittenItem written = row.written();
        return new Key(
                row.item(),
                written == null ? null : written.identifiers(),
                row.roles(),
                terms.needsOf(row.item(), time).digest(),
                day.getYear() * 100 + day.getMonthValue(),
                row.detailsOrNone().channel(),
                row.asset(),
                row.amount().signum() < 0);
    }

    private void widenSpan(StagedRow row) {
        Instant time = row.occurredAt();
        if (time != null && row.reference() != null && (span == null || !span.covers(time))) {
            span = span == null
                    ? new Span(time, time)
                    : new Span(time.isBefore(span.from()) ? time : span.from(), Times.later(time, span.to()));
        }
    }

    private void putLinesAside(Sum sum) {
        String lines = sum.takeLines();
        if (!lines.isEmpty()) {
            pieces.add(sum.first.number(), lines);
            characters -= lines.length();
        }
    }

    /** Call it once their lines are on disk. */
    private void putSumsAside() {
        open.forEach(
                (key, sum) -> scratch.run("INSERT INTO sum_parts VALUES (?, ?)", Json.text(key), Json.text(sum.row())));
        open.clear();
    }

    /** Rows added up, with their lines. */
    private static final class Sum {
        private final StagedRow first;
        private StringBuilder lines = new StringBuilder();
        private @Nullable SummedLine lastLine;
        private long rows;
        private BigDecimal amount = BigDecimal.ZERO;
        private @Nullable BigDecimal quantity;
        private @Nullable Instant latest;
        private @Nullable String sharedReference;

        Sum(StagedRow first) {
            this.first = first;
            this.sharedReference = first.reference();
        }

        /** Says how many characters its line takes. */
        int add(StagedRow row) {
            count(row);
            int before = lines.length();
            StagedRow.Details details = row.detailsOrNone();
            SummedLine line = new SummedLine(
                    row.number(),
                    row.amount(),
                    row.occurredAt(),
                    details.country(),
                    details.quantity(),
                    row.reference());
            line.write(lines, lastLine);
            // Keeping each row's own would leave the collector that many more to copy.
            if (lastLine == null || !line.hasTimeAndReferenceOf(lastLine)) {
                lastLine = line;
            }
            return lines.length() - before;
        }

        /** What is written afterwards can be read without them. */
        String takeLines() {
            String taken = lines.toString();
            lines = new StringBuilder();
            lastLine = null;
            return taken;
        }

        /** @param row one of the file's, or a sum of some */
        void count(StagedRow row) {
            rows += row.rows();
            amount = amount.add(row.amount());
            BigDecimal more = row.detailsOrNone().quantity();
            if (more != null) {
                quantity = quantity == null ? more : quantity.add(more);
            }
            Instant time = row.occurredAt();
            if (time != null) {
                latest = latest == null ? time : Times.later(time, latest);
            }
            if (!Objects.equals(sharedReference, row.reference())) {
                sharedReference = null;
            }
        }

        StagedRow row() {
            return first.summary(rows, amount, latest, sharedReference, quantity);
        }
    }

    /** Takes parts in the order of their keys, and gives each summary once it has them all. */
    private final class Joining {
        private final Consumer<StagedRow> action;
        private String key = "";
        private @Nullable Sum whole;

        Joining(Consumer<StagedRow> action) {
            this.action = action;
        }

        void add(Part part) {
            if (whole == null || !part.key().equals(key)) {
                finish();
                key = part.key();
                whole = new Sum(part.sum());
            }
            whole.count(part.sum());
            pieces.assign(part.sum().number(), whole.first.number());
        }

        void finish() {
            if (whole != null) {
                action.accept(whole.row());
            }
        }
    }
}
