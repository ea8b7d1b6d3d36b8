package prorata.intake.importing;

import java.time.Instant;
import org.jspecify.annotations.Nullable;
import prorata.ledger.governance.Roles;
import prorata.ledger.governance.RuleVersion;
import prorata.platform.store.Transaction;
import prorata.platform.value.Id;
import prorata.platform.value.Name;

/** carried_parts: who has a share in a summary that came to no whole unit, so that their statements list its rows. */
final class CarriedPartTable {
    private CarriedPartTable() {}

    static void insert(
            Transaction tx,
            Id importId,
            long row,
            @Nullable Name item,
            RuleVersion version,
            Roles roles,
            Instant occurredAt) {
        version.byPayee(roles)
                .forEach((payee, share) -> tx.defer(
                        "INSERT INTO carried_parts (id, payee, import_id, file_row, item, share, occurred_at) VALUES (?, ?, ?, ?, ?, ?, ?)",
                        tx.nextId("carried_parts"),
                        payee,
                        importId,
                        row,
                        item,
                        share.roundedPercent(),
                        occurredAt));
    }
}
