package prorata.books.period;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;
import prorata.books.statement.StatementLine.Kind;
import prorata.books.statement.StatementLine.Whole;
import prorata.ledger.governance.Roles;
import prorata.ledger.governance.RuleVersion;
import prorata.ledger.governance.Rules;
import prorata.ledger.journal.Assets;
import prorata.ledger.journal.EntryKind;
import prorata.money.Asset;
import prorata.money.Fraction;
import prorata.platform.store.OperationClass;
import prorata.platform.store.Row;
import prorata.platform.store.Store;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.platform.value.Name;
import prorata.platform.value.Times;

/** Reads a name's parts of a period's entries, in the order in which they occurred, a short read at a time. */
@Component
final class EarnedParts {
    private static final int A_READ = 1000;

    /**
     * An entry is about a sale d or a refund c, its own or another. It is left out if that was both recorded and
     * undone within the period, since all such entries together come to nothing.
     */
    private static final String OF_ENTRIES = """
            SELECT g.entry_id, g.occurred_at, g.units, g.kind, g.asset, g.reference, w.program,
                COALESCE(d.item, c.item) AS item, COALESCE(d.channel, l.channel) AS channel,
                COALESCE(l.quantity, c.quantity, CASE WHEN c.id IS NULL THEN d.quantity END) AS quantity,
                c.id AS refund, c.distribution_id, COALESCE(d.rule_id, c.rule_id) AS rule_id, COALESCE(d.roles, c.roles) AS roles,
                COALESCE(-c.amount, d.amount) AS whole, n.import_id, n.file_row, l.amount AS row_units, l.exact,
                l.original_asset, l.original_amount, l.rate, l.country, l.summed,
                (SELECT MIN(v.id) FROM reversals v JOIN entries u ON u.id = v.id AND u.kind = 'undo'
                    WHERE v.original IN (g.about, d.id) AND v.original > ?) AS undone_in
            FROM (
                SELECT p.*, e.kind, e.asset, e.reference, e.subject,
                    CASE WHEN e.kind IN ('distribution', 'clawback') THEN e.id WHEN e.kind <> 'reward' THEN e.subject END AS about
                FROM (
                    SELECT occurred_at, entry_id, CAST(SUM(amount) AS BIGINT) AS units FROM earnings
                    WHERE payee = ? AND (occurred_at, entry_id) > (?, ?) AND entry_id + 0 > ? AND entry_id + 0 <= ?
                    GROUP BY occurred_at, entry_id ORDER BY occurred_at, entry_id LIMIT ?) p
                JOIN entries e ON e.id = p.entry_id) g
            LEFT JOIN clawbacks c ON c.id = g.about
            LEFT JOIN distributions d ON d.id = COALESCE(c.distribution_id, g.about)
            LEFT JOIN rewards w ON w.id = CASE WHEN g.kind = 'reward' THEN g.subject END
            LEFT JOIN import_entries n ON n.entry_id = g.about
            LEFT JOIN import_lines l ON l.import_id = n.import_id AND l.file_row = n.file_row
            ORDER BY g.occurred_at, g.entry_id""";

    private static final String CARRIED = """
            SELECT k.*, l.asset, l.exact, l.original_asset, l.original_amount, l.rate, l.channel, l.country, l.quantity,
                l.reference, l.summed
            FROM carried_parts k JOIN import_lines l ON l.import_id = k.import_id AND l.file_row = k.file_row
            WHERE k.payee = ? AND k.id > ? AND k.id <= ? ORDER BY k.id LIMIT ?""";

    private final Store store;
    private final Assets assets;
    private final Rules rules;

    EarnedParts(Store store, Assets assets, Rules rules) {
        this.store = store;
        this.assets = assets;
        this.rules = rules;
    }

    /** @param asWritten whether each sale's whole and share are wanted, which totals do without */
    void each(Cutoff cutoff, Holder holder, boolean asWritten, Consumer<EarnedPart> action) {
        for (Name name : holder.names()) {
            Reading reading = new Reading(cutoff, holder, name, asWritten);
            drain(reading::ofEntries, action);
            if (!cutoff.lastCarried().equals(cutoff.afterCarried())) {
                drain(reading::carried, action);
            }
        }
    }

    /** The action runs between reads, since it may be writing to a slow client. */
    private void drain(BiFunction<View, List<EarnedPart>, Integer> next, Consumer<EarnedPart> action) {
        for (int read = A_READ; read == A_READ; ) {
            List<EarnedPart> parts = new ArrayList<>();
            read = store.read(OperationClass.BATCH, view -> next.apply(view, parts));
            parts.forEach(action);
        }
    }

    /** Each method adds the next parts to a list, and says how many rows it read. */
    private final class Reading {
        private final Cutoff cutoff;
        private final Holder holder;
        private final Name name;
        private final boolean asWritten;
        private long time = Long.MIN_VALUE;
        private long entry;
        private Id carried;
        private int rows;

        Reading(Cutoff cutoff, Holder holder, Name name, boolean asWritten) {
            this.cutoff = cutoff;
            this.holder = holder;
            this.name = name;
            this.asWritten = asWritten;
            this.carried = cutoff.afterCarried();
        }

        int ofEntries(View view, List<EarnedPart> parts) {
            rows = 0;
            view.each(
                    OF_ENTRIES,
                    row -> {
                        rows++;
                        time = row.number("occurred_at");
                        entry = row.number("entry_id");
                        Long undoneIn = row.numberOrNull("undone_in");
                        if (undoneIn == null || undoneIn > cutoff.lastEntry().value()) {
                            parts.add(ofEntry(view, row));
                        }
                    },
                    cutoff.afterEntry(),
                    name,
                    time,
                    entry,
                    cutoff.afterEntry(),
                    cutoff.lastEntry(),
                    A_READ);
            return rows;
        }

        int carried(View view, List<EarnedPart> parts) {
            rows = 0;
            view.each(
                    CARRIED,
                    row -> {
                        rows++;
                        carried = row.id("id");
                        if (!cutoff.undoneImports().contains(row.id("import_id"))) {
                            parts.add(ofNoEntry(view, row));
                        }
                    },
                    name,
                    carried,
                    cutoff.lastCarried(),
                    A_READ);
            return rows;
        }

        private EarnedPart ofEntry(View view, Row row) {
            Kind kind = kindOf(row.word("kind", EntryKind.class));
            Asset asset = assets.get(view, row.text("asset"));
            long units = row.number("units");
            boolean isOwn = kind == Kind.SALE || kind == Kind.REFUND;
            boolean returned = (row.numberOrNull("refund") != null) == isOwn;
            return new EarnedPart(
                    kind,
                    new Id(entry),
                    Times.ofMicros(time),
                    asset,
                    units,
                    row.textOrNull("reference"),
                    kind == Kind.REWARD ? row.text("program") : null,
                    row.nameOrNull("item"),
                    row.textOrNull("channel"),
                    kind == Kind.CORRECTION ? null : quantityOf(row, isOwn, returned),
                    asWritten && isOwn ? written(view, row, asset, units) : null);
        }

        private EarnedPart.Written written(View view, Row row, Asset asset, long units) {
            long whole = row.number("whole");
            BigDecimal share = shareOf(view, row, units, whole);
            Long rowUnits = row.numberOrNull("row_units");
            // A refund that exceeds its sale has two entries, and neither is all of its row.
            return rowUnits != null && rowUnits == whole
                    ? ofLine(row, asset, share)
                    : new EarnedPart.Written(
                            new Whole(
                                    asset.code(),
                                    asset.amount(whole),
                                    null,
                                    share,
                                    row.idOrNull("import_id"),
                                    row.numberOrNull("file_row")),
                            row.textOrNull("country"),
                            null);
        }

        /** What the rule promises; or what they got, where fees, tiers or a refunded sale's own parts decide. */
        private BigDecimal shareOf(View view, Row row, long units, long whole) {
            RuleVersion version = rules.version(view, row.id("rule_id"));
            Roles roles = Roles.ofColumn(row.textOrNull("roles"));
            boolean isPlain = row.numberOrNull("distribution_id") == null
                    && version.terms().tiers() == null
                    && version.terms().fees().isEmpty();
            Map<Name, Fraction> shares = isPlain ? version.byPayee(roles) : Map.of();
            Fraction promised = holder.names().stream()
                    .map(each -> shares.getOrDefault(each, Fraction.ZERO))
                    .reduce(Fraction.ZERO, Fraction::plus);
            Fraction share = promised.equals(Fraction.ZERO)
                    ? Fraction.of(BigDecimal.valueOf(units), BigDecimal.valueOf(whole))
                    : promised;
            return share.roundedPercent();
        }

        private EarnedPart ofNoEntry(View view, Row row) {
            Asset asset = assets.get(view, row.text("asset"));
            boolean returned = row.text("exact").startsWith("-");
            return new EarnedPart(
                    returned ? Kind.REFUND : Kind.SALE,
                    null,
                    row.time("occurred_at"),
                    asset,
                    0,
                    row.textOrNull("reference"),
                    null,
                    row.nameOrNull("item"),
                    row.textOrNull("channel"),
                    EarnedPart.signed(row.decimalOrNull("quantity"), returned),
                    ofLine(row, asset, new BigDecimal(row.text("share"))));
        }
    }

    /** A reversal or an undo has the opposite of what it takes back. */
    private static @Nullable BigDecimal quantityOf(Row row, boolean isOwn, boolean returned) {
        BigDecimal quantity = row.decimalOrNull("quantity");
        return EarnedPart.signed(quantity == null || isOwn ? quantity : quantity.abs(), returned);
    }

    private static EarnedPart.Written ofLine(Row row, Asset asset, BigDecimal share) {
        String original = row.textOrNull("original_asset");
        return new EarnedPart.Written(
                new Whole(
                        original == null ? asset.code() : original,
                        new BigDecimal(row.text(original == null ? "exact" : "original_amount")),
                        row.decimalOrNull("rate"),
                        share,
                        row.id("import_id"),
                        row.number("file_row")),
                row.textOrNull("country"),
                row.numberOrNull("summed"));
    }

    private static Kind kindOf(EntryKind kind) {
        return switch (kind) {
            case DISTRIBUTION -> Kind.SALE;
            case REWARD -> Kind.REWARD;
            case CLAWBACK -> Kind.REFUND;
            case CLAWBACK_REVERSAL -> Kind.REFUND_REVERSED;
            case CORRECTION -> Kind.CORRECTION;
            case UNDO -> Kind.UNDO;
            default -> throw new IllegalStateException("An entry of the kind " + kind + " has earnings");
        };
    }
}
