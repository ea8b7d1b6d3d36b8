package prorata.books.period;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;
import prorata.books.statement.PeriodStatement;
import prorata.books.statement.PeriodStatement.ItemTotal;
import prorata.books.statement.StatementLine;
import prorata.books.statement.StatementLine.Source;
import prorata.books.statement.StatementLine.Whole;
import prorata.ledger.distribution.SummedLine;
import prorata.money.Asset;
import prorata.platform.store.OperationClass;
import prorata.platform.store.Store;
import prorata.platform.value.Name;

/** Reads a statement's lines from the journal again, under the titles that the statement has. */
@Component
final class StatementLines {
    /** A summary's rows are often worth less than a cent, so a payee's part of each has more decimals. */
    private static final int ROW_DECIMALS = 8;

    private final Store store;
    private final EarnedParts parts;
    private final OtherLines otherLines;

    StatementLines(Store store, EarnedParts parts, OtherLines otherLines) {
        this.store = store;
        this.parts = parts;
        this.otherLines = otherLines;
    }

    /** Fails at the end unless they have added up to the statement, which breaks a download off. */
    void each(PeriodStatement statement, Cutoff cutoff, Consumer<StatementLine> action) {
        Map<String, BigDecimal> left = new HashMap<>();
        statement
                .balances()
                .forEach((asset, balance) -> left.put(asset, balance.closing().subtract(balance.opening())));
        Consumer<StatementLine> counting = line -> {
            left.merge(line.asset(), line.amount().negate(), BigDecimal::add);
            action.accept(line);
        };

        Map<Name, ItemTotal> titles = new HashMap<>();
        statement.items().stream().filter(item -> item.item() != null).forEach(item -> titles.put(item.item(), item));
        Holder holder = store.read(view -> Holder.at(view, cutoff, statement.payee()));
        parts.each(cutoff, holder, true, part -> expand(part, titles.get(part.item()), counting));
        otherLines.each(cutoff, holder, counting);

        if (left.values().stream().anyMatch(amount -> amount.signum() != 0)) {
            throw new IllegalStateException(
                    "The lines of a statement of period " + statement.period().id() + " miss it by " + left);
        }
    }

    private void expand(EarnedPart part, @Nullable ItemTotal titled, Consumer<StatementLine> action) {
        EarnedPart.Written written = part.written();
        if (written != null && written.summed() != null) {
            eachRow(part, written.whole(), titled, action);
            return;
        }

        Source source = part.kind() == StatementLine.Kind.REWARD
                ? null
                : source(
                        part,
                        titled,
                        written == null ? null : written.country(),
                        part.quantity(),
                        written == null ? null : written.whole());
        action.accept(new StatementLine(
                part.kind(),
                part.entry(),
                part.occurredAt(),
                part.asset().code(),
                part.asset().amount(part.units()),
                part.reference(),
                part.note(),
                source));
    }

    /** Divides the part among the rows by rounding its running total, so that they add up to it exactly. */
    private void eachRow(EarnedPart part, Whole summary, @Nullable ItemTotal titled, Consumer<StatementLine> action) {
        BigDecimal amount = part.asset().amount(part.units());
        int scale = Math.max(ROW_DECIMALS, part.asset().scale());
        BigDecimal reached = BigDecimal.ZERO;
        BigDecimal given = BigDecimal.ZERO;

        long rows = requireNonNull(requireNonNull(part.written()).summed());
        for (long piece = 0; rows > 0; piece++) {
            for (SummedLine row : piece(summary, piece)) {
                reached = reached.add(row.amount());
                BigDecimal due = summary.amount().signum() == 0
                        ? BigDecimal.ZERO
                        : amount.multiply(reached).divide(summary.amount(), scale, RoundingMode.HALF_EVEN);
                Whole whole = new Whole(
                        summary.asset(), row.amount(), summary.rate(), summary.share(), summary.importId(), row.row());
                action.accept(new StatementLine(
                        part.kind(),
                        part.entry(),
                        requireNonNullElse(row.occurredAt(), part.occurredAt()),
                        part.asset().code(),
                        trimmed(due.subtract(given), part.asset()),
                        row.reference(),
                        null,
                        source(
                                part,
                                titled,
                                row.country(),
                                EarnedPart.signed(row.quantity(), part.kind() == StatementLine.Kind.REFUND),
                                whole)));
                given = due;
                rows--;
            }
        }
    }

    private List<SummedLine> piece(Whole summary, long number) {
        return SummedLine.readAll(store.read(
                OperationClass.BATCH,
                view -> view.one(
                                "SELECT content FROM summed_lines WHERE import_id = ? AND file_row = ? AND piece = ?",
                                row -> row.text("content"),
                                summary.importId(),
                                summary.row(),
                                number)
                        .orElseThrow()));
    }

    private static BigDecimal trimmed(BigDecimal amount, Asset asset) {
        return amount.setScale(
                Math.max(asset.scale(), amount.stripTrailingZeros().scale()), RoundingMode.UNNECESSARY);
    }

    private static Source source(
            EarnedPart part,
            @Nullable ItemTotal titled,
            @Nullable String country,
            @Nullable BigDecimal quantity,
            @Nullable Whole whole) {
        return new Source(
                part.item(),
                titled == null ? null : titled.title(),
                titled == null ? null : titled.group(),
                part.channel(),
                country,
                quantity,
                whole);
    }
}
