package prorata.ledger.earning;

import java.time.LocalDate;
import java.util.LinkedHashMap;
import java.util.Map;
import prorata.money.Asset;
import prorata.platform.store.Memory;
import prorata.platform.store.Transaction;
import prorata.platform.value.Name;

/**
 * A transaction's changes to the roll-ups, netted and written once. The sums here and in SQL cannot overflow, because
 * an asset's whole turnover fits in an amount.
 */
final class RollUps implements Transaction.Unsaved {
    private static final Memory<RollUps> CHANGES = Memory.forOneTransaction(RollUps::new);

    private record PayeeDay(String asset, Name payee, long day) {}

    private record AssetDay(String asset, long day) {}

    private record Flows(long earned, long clawedBack) {
        /** An undo takes its part out of the sum that the original went into. */
        static Flows of(Part part) {
            long gained = Math.max(0, part.units());
            long lost = Math.max(0, -part.units());
            return part.kind() == Part.Kind.UNDO ? new Flows(-lost, -gained) : new Flows(gained, lost);
        }

        Flows plus(Flows other) {
            return new Flows(Math.addExact(earned, other.earned), Math.addExact(clawedBack, other.clawedBack));
        }
    }

    private final Map<PayeeDay, Long> byPayee = new LinkedHashMap<>();
    private final Map<AssetDay, Flows> byAsset = new LinkedHashMap<>();

    /** @param isRevenue false for what only moves between payees */
    static void add(Transaction tx, Asset asset, Part part, LocalDate day, boolean isRevenue) {
        if (part.units() == 0) {
            return;
        }
        RollUps changes = tx.recall(CHANGES);
        changes.byPayee.merge(new PayeeDay(asset.code(), part.payee(), day.toEpochDay()), part.units(), Math::addExact);
        if (isRevenue) {
            changes.byAsset.merge(new AssetDay(asset.code(), day.toEpochDay()), Flows.of(part), Flows::plus);
        }
        tx.saveLater(changes);
    }

    @Override
    public void save(Transaction tx) {
        // A new day starts from the total before it. Then the change counts on that day and on every later one.
        byPayee.keySet()
                .forEach(
                        key -> tx.defer("""
                INSERT INTO earned_to_date (asset, payee, day, total)
                SELECT ?, ?, ?, COALESCE((
                    SELECT total FROM earned_to_date WHERE asset = ? AND payee = ? AND day < ? ORDER BY day DESC LIMIT 1), 0)
                WHERE TRUE ON CONFLICT DO NOTHING""", key.asset(), key.payee(), key.day(), key.asset(), key.payee(), key.day()));
        byPayee.forEach((key, units) -> tx.defer(
                "UPDATE earned_to_date SET total = total + ? WHERE asset = ? AND payee = ? AND day >= ?",
                units,
                key.asset(),
                key.payee(),
                key.day()));
        byAsset.forEach((key, flows) -> tx.defer("""
                INSERT INTO revenue_days (asset, day, earned, clawed_back) VALUES (?, ?, ?, ?) ON CONFLICT (asset, day)
                DO UPDATE SET earned = revenue_days.earned + excluded.earned, clawed_back = revenue_days.clawed_back + excluded.clawed_back""", key.asset(), key.day(), flows.earned(), flows.clawedBack()));
        byPayee.clear();
        byAsset.clear();
    }
}
