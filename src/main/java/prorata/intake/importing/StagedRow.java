package prorata.intake.importing;

import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import prorata.intake.salesfile.SalesRow;
import prorata.ledger.governance.Roles;
import prorata.platform.json.Json;

/**
 * A row that waits to be posted.
 *
 * @param alias a second identity, by spelling; see {@link RowValues.Digests}
 * @param amount negative for a refund
 * @param refundOf the id of the sale that it undoes
 */
record StagedRow(
        long number,
        RowIdentity identity,
        @Nullable RowIdentity alias,
        String asset,
        BigDecimal amount,
        @Nullable Instant occurredAt,
        @Nullable String reference,
        @Nullable String refundOf,
        @Nullable Roles roles) {
    static StagedRow of(SalesRow row, RowIdentity identity, @Nullable RowIdentity alias) {
        return new StagedRow(
                row.number(),
                identity,
                alias,
                row.asset().code(),
                row.amount(),
                row.occurredAt(),
                row.reference(),
                row.refundOf(),
                row.roles().unlessEmpty());
    }

    static List<StagedRow> ofBatch(String json) {
        return List.of(Json.stored(json, StagedRow[].class));
    }

    List<RowIdentity> identities() {
        return alias == null ? List.of(identity) : List.of(identity, alias);
    }

    StagedRow withRoles(Roles others) {
        return new StagedRow(
                number, identity, alias, asset, amount, occurredAt, reference, refundOf, others.unlessEmpty());
    }
}
