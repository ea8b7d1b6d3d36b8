package prorata.books.reports;

import java.io.OutputStream;
import java.math.BigDecimal;
import java.util.Map;
import java.util.stream.Stream;
import prorata.platform.csv.CsvOutput;
import prorata.platform.value.Name;

/** A statement as CSV: its movements, between an opening and a closing row for each asset. */
final class StatementCsv {
    private StatementCsv() {}

    static void write(Statement statement, Stream<Statement.Movement> movements, OutputStream out) {
        CsvOutput csv = new CsvOutput(
                out,
                "payee",
                "entry",
                "kind",
                "subject",
                "reference",
                "occurred_at",
                "recorded_at",
                "asset",
                "amount",
                "balance");
        Name payee = statement.payee();
        writeBalances(csv, payee, "opening", statement.opening());
        movements.forEach(movement -> {
            Statement.Change change = movement.change();
            csv.row(
                    payee,
                    change.entry(),
                    change.kind(),
                    change.subject(),
                    change.reference(),
                    change.occurredAt(),
                    change.recordedAt(),
                    change.asset(),
                    change.amount(),
                    movement.balance());
        });
        writeBalances(csv, payee, "closing", statement.closing());
        csv.flush();
    }

    private static void writeBalances(CsvOutput csv, Name payee, String kind, Map<String, BigDecimal> balances) {
        balances.forEach((asset, balance) -> csv.row(payee, null, kind, null, null, null, null, asset, null, balance));
    }
}
