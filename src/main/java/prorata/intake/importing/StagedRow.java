package prorata.intake.importing;

import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import prorata.intake.salesfile.SalesRow;
import prorata.ledger.governance.Roles;
import prorata.platform.json.Json;
import prorata.platform.value.Name;

/**
 * A row that waits to be posted. It is stored as JSON, so whatever a release adds must be nullable.
 *
 * @param alias a second identity, by spelling; see {@link RowValues.Digests}
 * @param asset with the amount, as the file has it
 * @param amount negative for a refund
 * @param refundOf the id of the sale that it undoes, or the link that it shares with that sale
 * @param fallbacks the identities that it would have under other options. It takes those that no other row has
 * @param link what a sale's refunds will know it by; or with {@code refundOf}, what the sale is known by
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
        @Nullable Roles roles,
        @Nullable List<RowIdentity> fallbacks,
        @Nullable RowIdentity link,
        @Nullable Converted converted,
        @Nullable Details details) {
    /** @param amount not yet rounded, if fractions are carried */
    record Converted(String asset, BigDecimal amount, BigDecimal rate) {}

    /** What is kept for statements. */
    record Details(
            @Nullable String channel,
            @Nullable String country,
            @Nullable BigDecimal quantity) {
        static final Details NONE = new Details(null, null, null);
    }

    /** @param identities the row's own, and then its alias if it has one */
    static StagedRow of(SalesRow row, List<RowIdentity> identities, List<RowIdentity> fallbacks) {
        Details details = new Details(row.channel(), row.country(), row.quantity());
        return new StagedRow(
                row.number(),
                identities.get(0),
                identities.size() > 1 ? identities.get(1) : null,
                row.asset().code(),
                row.amount(),
                row.occurredAt(),
                row.reference(),
                row.refundOf(),
                row.roles().unlessEmpty(),
                fallbacks.isEmpty() ? null : fallbacks,
                null,
                null,
                details.equals(Details.NONE) ? null : details);
    }

    static List<StagedRow> ofBatch(String json) {
        return List.of(Json.stored(json, StagedRow[].class));
    }

    List<RowIdentity> identities() {
        return alias == null ? List.of(identity) : List.of(identity, alias);
    }

    List<RowIdentity> fallbacksOrNone() {
        return requireNonNullElse(fallbacks, List.of());
    }

    /** What the sale that it names is known by, if it names one. */
    @Nullable
    RowIdentity sale(@Nullable Name feed) {
        if (refundOf == null) {
            return null;
        }
        return link == null ? RowIdentity.ofId(feed, refundOf) : link;
    }

    /** What its own refunds will know it by, if that is not its id. */
    @Nullable
    RowIdentity ownLink() {
        return refundOf == null ? link : null;
    }

    String postedAsset() {
        return converted == null ? asset : converted.asset();
    }

    /** In the asset that it is posted in, before any rounding. */
    BigDecimal exact() {
        return converted == null ? amount : converted.amount();
    }

    @Nullable
    Original original() {
        return converted == null ? null : new Original(asset, amount, converted.rate());
    }

    StagedRow with(Roles others) {
        return copy(refundOf, others.unlessEmpty(), link, converted);
    }

    StagedRow with(Converted conversion) {
        return copy(refundOf, roles, link, conversion);
    }

    /** @param sale null if this row is the sale */
    StagedRow linked(@Nullable String sale, RowIdentity by) {
        return copy(sale, roles, by, converted);
    }

    private StagedRow copy(
            @Nullable String sale, @Nullable Roles payees, @Nullable RowIdentity by, @Nullable Converted conversion) {
        return new StagedRow(
                number,
                identity,
                alias,
                asset,
                amount,
                occurredAt,
                reference,
                sale,
                payees,
                fallbacks,
                by,
                conversion,
                details);
    }
}
