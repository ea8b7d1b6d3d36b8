package prorata.books.reconciliation;

import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.util.Set;
import prorata.platform.store.Row;
import prorata.platform.store.View;
import prorata.refusal.Refusal;

/** What Stripe said had moved is what the ledger has. */
final class StripeCheck {
    private static final int ROWS_A_READ = 2000;

    private final Run run;

    StripeCheck(Run run) {
        this.run = run;
    }

    /** Each balance transaction that an event brought is one row of one standing import, with Stripe's net. */
    void examineTransactions() {
        run.sweep(
                "stripe_transactions",
                ROWS_A_READ,
                (view, range) -> range.each(view, """
                SELECT DISTINCT t.txn, t.import_id, t.asset, t.net, r.asset AS row_asset, r.amount, r.entry_id, e.reference,
                    l.exact, l.original_asset, l.original_amount,
                    (SELECT COUNT(*) FROM stripe_transactions o JOIN imports oi ON oi.id = o.import_id
                        WHERE o.txn = t.txn AND oi.undo IS NULL) AS times
                FROM stripe_transactions t LEFT JOIN imports i ON i.id = t.import_id
                LEFT JOIN imported_rows r ON r.import_id = t.import_id AND r.file_row = t.file_row
                LEFT JOIN import_lines l ON l.import_id = t.import_id AND l.file_row = t.file_row
                LEFT JOIN entries e ON e.id = r.entry_id
                WHERE t.id > ? AND t.id <= ? AND i.undo IS NULL""", row -> examineTransaction(view, row)));
    }

    /** A transfer that is said to be accounted for has a payout that was completed with its amount. */
    void examineTransfers() {
        run.sweep(
                "stripe_transfers",
                ROWS_A_READ,
                (view, range) -> range.each(view, """
                SELECT t.transfer, t.amount AS sent, t.provider_key AS paid_key, p.id, p.asset, p.amount, p.fee, p.state, p.provider_key
                FROM stripe_transfers t LEFT JOIN payouts p ON p.id = t.payout_id
                WHERE t.id > ? AND t.id <= ? AND t.state || '' IN ('completed', 'recovered')""", row -> examineTransfer(view, row)));
    }

    private void examineTransfer(View view, Row row) {
        String name = "Stripe's transfer " + Refusal.quote(row.text("transfer")) + " of " + row.text("sent");
        if (row.idOrNull("id") == null) {
            run.found(Check.PAYOUTS, name + " has no payout.");
            return;
        }
        BigDecimal net = run.asset(view, row.text("asset")).amount(row.number("amount") - row.number("fee"));
        // Under another key, the payout was returned and has been retried since.
        boolean unpaid = row.text("provider_key").equals(row.textOrNull("paid_key"))
                && !Set.of("completed", "returned").contains(row.text("state"));
        if (unpaid || net.compareTo(new BigDecimal(row.text("sent"))) != 0) {
            run.found(
                    Check.PAYOUTS,
                    name + " paid payout " + row.id("id") + ", which is " + row.text("state") + " with a net of "
                            + net.toPlainString() + ".");
        }
    }

    private void examineTransaction(View view, Row row) {
        String name = "Stripe's balance transaction " + Refusal.quote(row.text("txn"));
        String asset = row.textOrNull("row_asset");
        if (asset == null || (row.number("entry_id") != 0 && !row.text("txn").equals(row.textOrNull("reference")))) {
            run.found(Check.IMPORTS, name + " is not among the rows of import " + row.number("import_id") + ".");
            return;
        }
        if (row.number("times") > 1) {
            run.found(Check.IMPORTS, name + " was taken " + row.number("times") + " times.");
        }
        BigDecimal posted = requireNonNullElse(
                row.decimalOrNull("exact"), run.asset(view, asset).amount(row.number("amount")));
        String stated = ImportFigures.plain(new BigDecimal(row.text("net"))) + " " + row.text("asset");
        String found = ImportFigures.plain(requireNonNullElse(row.decimalOrNull("original_amount"), posted)) + " "
                + requireNonNullElse(row.textOrNull("original_asset"), asset);
        if (!stated.equals(found)) {
            run.found(Check.IMPORTS, name + " was " + stated + ", but its row has " + found + ".");
        }
    }
}
