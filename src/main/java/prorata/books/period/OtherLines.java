package prorata.books.period;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.springframework.stereotype.Component;
import prorata.books.statement.StatementLine;
import prorata.books.statement.StatementLine.Kind;
import prorata.ledger.journal.Accounts;
import prorata.ledger.journal.Assets;
import prorata.ledger.journal.EntryKind;
import prorata.money.Asset;
import prorata.platform.store.OperationClass;
import prorata.platform.store.Row;
import prorata.platform.store.Store;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.platform.value.Name;

/** The lines of a statement that are not earnings: merges, adjustments, recoupment and payments. */
@Component
final class OtherLines {
    private static final int A_READ = 1000;

    private static final String ADJUSTMENTS = """
            SELECT e.id, e.kind, e.asset, e.occurred_at, e.reference, a.amount, a.kind AS note
            FROM adjustments a JOIN entries e ON e.id = a.id
            WHERE a.payee = ? AND a.id > ? AND a.id <= ? AND a.payout_id IS NULL ORDER BY a.id LIMIT ?""";

    private static final String PAYMENTS = """
            SELECT e.id, e.kind, e.asset, e.occurred_at, e.reference, p.amount, p.id AS note
            FROM payouts p JOIN entries e ON e.subject = p.id AND e.kind IN ('payout_completion', 'payout_return')
            WHERE p.payee = ? AND e.id + 0 > ? AND e.id + 0 <= ? ORDER BY e.id + 0 LIMIT ?""";

    /** A deal recoups at each settlement, which is of no interest to its payee. So it has one line an asset. */
    private static final String RECOUPED = """
            SELECT d.name, s.* FROM (
                SELECT r.deal_id, e.asset, CAST(SUM(r.amount) AS BIGINT) AS amount, MAX(r.occurred_at) AS occurred_at
                FROM recoupments r JOIN entries e ON e.id = r.id
                WHERE r.%s = ? AND r.id + 0 > ? AND r.id + 0 <= ? GROUP BY r.deal_id, e.asset) s
            JOIN deals d ON d.id = s.deal_id WHERE s.amount <> 0 ORDER BY s.deal_id, s.asset""";

    private final Store store;
    private final Assets assets;
    private final Accounts accounts;

    OtherLines(Store store, Assets assets, Accounts accounts) {
        this.store = store;
        this.assets = assets;
        this.accounts = accounts;
    }

    void each(Cutoff cutoff, Holder holder, Consumer<StatementLine> action) {
        if (holder.ownMerge() != null) {
            handOver(cutoff, holder.ownMerge(), false, action);
        }
        holder.taken().forEach(merger -> handOver(cutoff, merger, true, action));

        for (Name name : holder.names()) {
            ofEntries(ADJUSTMENTS, cutoff, name, action);
            store.read(OperationClass.BATCH, view -> recouped(view, cutoff, name))
                    .forEach(action);
            ofEntries(PAYMENTS, cutoff, name, action);
        }
    }

    /** The old name's opening balance. All that it has had since is among its successor's own lines. */
    private void handOver(Cutoff cutoff, Holder.Merger merger, boolean received, Consumer<StatementLine> action) {
        Owed opening = store.read(view -> new Owed(view, accounts, List.of(merger.from()), cutoff.afterEntry()));
        for (Asset asset : opening.assets()) {
            BigDecimal amount = opening.total(asset);
            action.accept(new StatementLine(
                    Kind.MERGE,
                    null,
                    merger.at(),
                    asset.code(),
                    received ? amount : amount.negate(),
                    null,
                    received ? "From " + merger.from() : "To " + merger.into(),
                    null));
        }
    }

    private void ofEntries(String sql, Cutoff cutoff, Name name, Consumer<StatementLine> action) {
        for (Id next = cutoff.afterEntry(); next != null; ) {
            Id after = next;
            List<StatementLine> lines = new ArrayList<>();
            store.scan(
                    OperationClass.BATCH,
                    view -> view.each(
                            sql, row -> lines.add(ofEntry(view, row)), name, after, cutoff.lastEntry(), A_READ));
            lines.forEach(action);
            next = lines.size() < A_READ ? null : lines.get(A_READ - 1).entry();
        }
    }

    private StatementLine ofEntry(View view, Row row) {
        Kind kind = switch (row.word("kind", EntryKind.class)) {
            case PAYOUT_COMPLETION -> Kind.PAYMENT;
            case PAYOUT_RETURN -> Kind.PAYMENT_RETURNED;
            default -> Kind.ADJUSTMENT;
        };
        Asset asset = assets.get(view, row.text("asset"));
        return new StatementLine(
                kind,
                row.id("id"),
                row.time("occurred_at"),
                asset.code(),
                asset.amount(kind == Kind.PAYMENT ? -row.number("amount") : row.number("amount")),
                row.textOrNull("reference"),
                kind == Kind.ADJUSTMENT ? row.text("note").replace('_', ' ') : "Payout " + row.text("note"),
                null);
    }

    private List<StatementLine> recouped(View view, Cutoff cutoff, Name name) {
        List<StatementLine> lines = new ArrayList<>();
        for (String side : List.of("payee", "to_payee")) {
            int sign = side.equals("payee") ? -1 : 1;
            view.each(
                    RECOUPED.formatted(side),
                    row -> lines.add(new StatementLine(
                            Kind.RECOUPMENT,
                            null,
                            row.time("occurred_at"),
                            row.text("asset"),
                            assets.get(view, row.text("asset")).amount(sign * row.number("amount")),
                            null,
                            row.text("name"),
                            null)),
                    name,
                    cutoff.afterEntry(),
                    cutoff.lastEntry());
        }
        return lines;
    }
}
