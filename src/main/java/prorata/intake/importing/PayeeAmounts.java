package prorata.intake.importing;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import prorata.money.Asset;
import prorata.platform.table.Scratch;
import prorata.platform.value.Name;

/** Adds up amounts by payee and asset, on disk once there are many. */
final class PayeeAmounts {
    private static final int IN_MEMORY = 10_000;
    private static final int SHOWN = 1000;

    private record Key(Name payee, String asset) {}

    private final Scratch scratch;
    private final String table;
    private final Map<Key, BigDecimal> unsaved = new HashMap<>();

    /** @param table a name that the scratch space does not have yet */
    PayeeAmounts(Scratch scratch, String table) {
        this.scratch = scratch;
        this.table = table;
        scratch.run("CREATE TEMP TABLE " + table
                + " (payee TEXT, asset TEXT, amount TEXT, PRIMARY KEY (payee, asset)) WITHOUT ROWID");
    }

    void add(Name payee, Asset asset, long units) {
        unsaved.merge(new Key(payee, asset.code()), asset.amount(units), BigDecimal::add);
        if (unsaved.size() == IN_MEMORY) {
            save();
        }
    }

    /** The 1,000 that are furthest from zero, and none that is zero. */
    List<ImportPreview.PayeeAmount> largest() {
        List<ImportPreview.PayeeAmount> largest = new ArrayList<>();
        each(
                " WHERE CAST(amount AS REAL) <> 0 ORDER BY abs(CAST(amount AS REAL)) DESC, payee, asset LIMIT " + SHOWN,
                largest::add);
        return largest;
    }

    void each(Consumer<ImportPreview.PayeeAmount> action) {
        each("", action);
    }

    private void each(String clauses, Consumer<ImportPreview.PayeeAmount> action) {
        save();
        scratch.each(
                "SELECT payee, asset, amount FROM " + table + clauses,
                row -> new ImportPreview.PayeeAmount(
                        new Name(row.getString(1)), row.getString(2), new BigDecimal(row.getString(3))),
                action);
    }

    private void save() {
        unsaved.forEach((key, amount) -> {
            BigDecimal saved = scratch.first(
                            "SELECT amount FROM " + table + " WHERE payee = ? AND asset = ?",
                            row -> new BigDecimal(row.getString(1)),
                            key.payee().value(),
                            key.asset())
                    .orElse(BigDecimal.ZERO);
            scratch.run(
                    "INSERT OR REPLACE INTO " + table + " VALUES (?, ?, ?)",
                    key.payee().value(),
                    key.asset(),
                    saved.add(amount).toPlainString());
        });
        unsaved.clear();
    }
}
