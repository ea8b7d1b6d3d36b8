package prorata.intake.importing;

import java.math.BigDecimal;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Name;

/** import_carries: what each feed's rows came to beyond the whole units posted for them. */
final class CarryTable {
    private CarryTable() {}

    /** By asset. */
    static Map<String, BigDecimal> of(View view, @Nullable Name feed) {
        Map<String, BigDecimal> carries = new HashMap<>();
        view.each(
                "SELECT asset, carry FROM import_carries WHERE feed = ?",
                row -> carries.put(row.text("asset"), new BigDecimal(row.text("carry"))),
                ImportTable.feedColumn(feed));
        return carries;
    }

    static void save(Transaction tx, @Nullable Name feed, String asset, BigDecimal carry) {
        tx.update(
                """
                INSERT INTO import_carries (feed, asset, carry) VALUES (?, ?, ?)
                ON CONFLICT (feed, asset) DO UPDATE SET carry = excluded.carry""",
                ImportTable.feedColumn(feed),
                asset,
                carry.stripTrailingZeros().toPlainString());
    }
}
