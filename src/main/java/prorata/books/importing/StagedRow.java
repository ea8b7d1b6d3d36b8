package prorata.books.importing;

import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import prorata.ledger.governance.Roles;
import prorata.platform.json.Json;

/**
 * A row that waits to be posted.
 *
 * @param alias a second identity, by spelling
 * @param amount negative for a refund
 * @param refundOf the id of the sale that it undoes
 */
record StagedRow(
        long row,
        RowKey key,
        @Nullable RowKey alias,
        String asset,
        BigDecimal amount,
        @Nullable Instant occurredAt,
        @Nullable String reference,
        @Nullable String refundOf,
        @Nullable Roles roles) {
    static List<StagedRow> ofBatch(String json) {
        return List.of(Json.stored(json, StagedRow[].class));
    }

    List<RowKey> keys() {
        return alias == null ? List.of(key) : List.of(key, alias);
    }

    StagedRow withRoles(Roles others) {
        return new StagedRow(row, key, alias, asset, amount, occurredAt, reference, refundOf, others.unlessEmpty());
    }
}
