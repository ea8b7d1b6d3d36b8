package prorata.intake.matching;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.ObjLongConsumer;
import org.jspecify.annotations.Nullable;
import prorata.intake.matching.MatchLine.MatchStatus;
import prorata.intake.matching.StatementMatch.MatchTotals;
import prorata.intake.salesfile.SalesRow;
import prorata.platform.json.Json;
import prorata.platform.table.Chunker;
import prorata.platform.table.Scratch;
import prorata.platform.value.Id;

/** Gathers the items of both sides on disk, and then sums them into a line for each reference and asset. */
final class MatchLines {
    /** @param position a row's number or an entry's id */
    private record Item(@Nullable String reference, String asset, boolean inFile, BigDecimal amount, long position) {
        /** What has no reference can match nothing, so each side's makes a line of its own. */
        boolean sharesLineWith(Item other) {
            return Objects.equals(reference, other.reference)
                    && asset.equals(other.asset)
                    && (reference != null || inFile == other.inFile);
        }
    }

    /** @param first the position of its first item */
    private record Side(BigDecimal amount, long count, long first) {
        Side plus(Item item) {
            return count == 0
                    ? new Side(item.amount(), 1, item.position())
                    : new Side(amount.add(item.amount()), count + 1, first);
        }
    }

    /** A line that is being summed. */
    private record OpenLine(Item first, Side file, Side ledger) {
        static OpenLine of(Item item) {
            Side empty = new Side(BigDecimal.ZERO.setScale(item.amount().scale()), 0, 0);
            return new OpenLine(item, empty, empty).plus(item);
        }

        OpenLine plus(Item item) {
            return item.inFile()
                    ? new OpenLine(first, file.plus(item), ledger)
                    : new OpenLine(first, file, ledger.plus(item));
        }

        MatchStatus status(boolean carried) {
            if (ledger.count() == 0) {
                return MatchStatus.ONLY_IN_FILE;
            }
            if (file.count() == 0) {
                return MatchStatus.ONLY_IN_LEDGER;
            }
            BigDecimal difference = file.amount().subtract(ledger.amount()).abs();
            // The ledger's sum is at its asset's scale, so its last place is one unit.
            boolean agrees = carried ? difference.compareTo(ledger.amount().ulp()) < 0 : difference.signum() == 0;
            return agrees ? MatchStatus.MATCHED : MatchStatus.DIFFERS;
        }

        MatchLine line(boolean carried) {
            return new MatchLine(
                    status(carried),
                    first.reference(),
                    first.asset(),
                    file.amount(),
                    ledger.amount(),
                    file.amount().subtract(ledger.amount()),
                    file.count(),
                    ledger.count(),
                    file.count() == 0 ? null : file.first(),
                    ledger.count() == 0 ? null : new Id(ledger.first()));
        }
    }

    private final Scratch scratch;
    private final boolean carried;
    private final Map<MatchStatus, Long> counts = new EnumMap<>(MatchStatus.class);
    private final SortedMap<String, MatchTotals> totals = new TreeMap<>();
    private @Nullable OpenLine open;

    /** @param carried whether the file has fractions of a unit, which the ledger holds only to the unit */
    MatchLines(Scratch scratch, boolean carried) {
        this.carried = carried;
        this.scratch = scratch;
        scratch.run(
                "CREATE TEMP TABLE items (reference TEXT, asset TEXT, in_file INTEGER, amount TEXT, position INTEGER)");
        scratch.run("CREATE TEMP TABLE lines (status TEXT, line TEXT)");
    }

    void addFileRow(SalesRow row) {
        add(new Item(row.reference(), row.asset().code(), true, row.amount(), row.number()));
    }

    void addMovement(LedgerSide.Movement movement) {
        add(new Item(
                movement.reference(),
                movement.asset(),
                false,
                movement.amount(),
                movement.entry().value()));
    }

    /** Call it after the last item. It adds in Java, since SQLite would use floating point. */
    void sum() {
        scratch.each(
                "SELECT * FROM items ORDER BY reference, asset, in_file, position",
                row -> new Item(
                        row.getString(1),
                        row.getString(2),
                        row.getBoolean(3),
                        new BigDecimal(row.getString(4)),
                        row.getLong(5)),
                item -> {
                    if (open != null && open.first().sharesLineWith(item)) {
                        open = open.plus(item);
                    } else {
                        saveOpenLine();
                        open = OpenLine.of(item);
                    }
                });
        saveOpenLine();
    }

    long count(MatchStatus status) {
        return counts.getOrDefault(status, 0L);
    }

    SortedMap<String, MatchTotals> totals() {
        return totals;
    }

    /** Gives the lines in order of status, a block at a time, each as a JSON array with its number. */
    void eachBlock(ObjLongConsumer<String> action) {
        Chunker<String> blocks = new Chunker<>(
                MatchTable.LINES_A_BLOCK,
                (lines, number) -> action.accept("[" + String.join(",", lines) + "]", number));
        for (MatchStatus status : MatchStatus.values()) {
            scratch.each(
                    "SELECT line FROM lines WHERE status = ? ORDER BY rowid",
                    row -> row.getString(1),
                    blocks::add,
                    status.name());
        }
        blocks.flush();
    }

    List<MatchLine> firstBlock() {
        List<MatchLine> lines = new ArrayList<>();
        eachBlock((json, number) -> {
            if (number == 0) {
                lines.addAll(MatchTable.linesOf(json));
            }
        });
        return lines;
    }

    private void add(Item item) {
        scratch.run(
                "INSERT INTO items VALUES (?, ?, ?, ?, ?)",
                item.reference(),
                item.asset(),
                item.inFile(),
                item.amount().toPlainString(),
                item.position());
    }

    private void saveOpenLine() {
        if (open != null) {
            MatchLine line = open.line(carried);
            scratch.run("INSERT INTO lines VALUES (?, ?)", line.status().name(), Json.text(line));
            counts.merge(line.status(), 1L, Long::sum);
            totals.merge(
                    line.asset(), new MatchTotals(line.file(), line.ledger(), line.difference()), MatchTotals::plus);
        }
    }
}
