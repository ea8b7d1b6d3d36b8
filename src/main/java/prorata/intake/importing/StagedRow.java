package prorata.intake.importing;

import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import prorata.intake.salesfile.SalesRow;
import prorata.intake.salesfile.WrittenItem;
import prorata.ledger.distribution.Sold;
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
 * @param item the one that it matched when the file was checked
 * @param written what it says was sold, for as long as that has matched no item
 * @param summed how many of the file's rows it stands for, if it is a summary. Its number is that of the first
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
        @Nullable Details details,
        @Nullable Name item,
        @Nullable WrittenItem written,
        @Nullable Long summed) {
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
                details.equals(Details.NONE) ? null : details,
                null,
                row.item(),
                null);
    }

    /** A summary of rows that differ from this one in nothing but what is given here, their numbers and their countries. */
    StagedRow summary(
            long rows,
            BigDecimal sum,
            @Nullable Instant latest,
            @Nullable String shared,
            @Nullable BigDecimal quantity) {
        Details kept = new Details(detailsOrNone().channel(), null, quantity);
        return new StagedRow(
                number,
                RowIdentity.ofSummary(String.valueOf(item), identity),
                null,
                asset,
                sum,
                latest,
                shared,
                null,
                roles,
                null,
                null,
                null,
                kept.equals(Details.NONE) ? null : kept,
                item,
                written,
                rows);
    }

    static List<StagedRow> ofBatch(String json) {
        return List.of(Json.stored(json, StagedRow[].class));
    }

    /** How many of the file's rows it stands for. */
    long rows() {
        return summed == null ? 1 : summed;
    }

    /** For its entry. A row that gives no quantity counts as one, so a summary of such rows counts as that many. */
    Sold sold(@Nullable Name matched) {
        BigDecimal quantity = detailsOrNone().quantity();
        if (quantity == null && rows() > 1) {
            quantity = BigDecimal.valueOf(rows());
        }
        return Sold.asFarAsItFits(
                matched,
                quantity == null ? null : quantity.abs(),
                detailsOrNone().channel());
    }

    Details detailsOrNone() {
        return requireNonNullElse(details, Details.NONE);
    }

    List<RowIdentity> identities() {
        return alias == null ? List.of(identity) : List.of(identity, alias);
    }

    /** All that it is to be known by, where no other row has that identity. */
    List<RowIdentity> toRecord(IdentityScheme scheme) {
        if (fallbacks == null && ownLink() == null) {
            return identities();
        }
        // A row with an id has its preset's feed as its first fallback, and that is where every later import looks.
        Stream<RowIdentity> others =
                fallbacksOrNone().stream().limit(scheme.equals(IdentityScheme.PLAIN) ? 1 : Long.MAX_VALUE);
        return Stream.of(identities().stream(), others, Stream.ofNullable(ownLink()))
                .flatMap(each -> each)
                .toList();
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

    /** With the ledger's spelling of its payees, and either the item that it matched or what is left to match. */
    StagedRow placed(Roles payees, @Nullable Name matched, @Nullable WrittenItem unmatched) {
        return copy(occurredAt, refundOf, payees.unlessEmpty(), link, converted, matched, unmatched);
    }

    /** A row with no date occurs when it is imported, however long it waits. */
    StagedRow waitingSince(Instant now) {
        return copy(requireNonNullElse(occurredAt, now), refundOf, roles, link, converted, item, written);
    }

    StagedRow with(Converted conversion) {
        return copy(occurredAt, refundOf, roles, link, conversion, item, written);
    }

    /** @param sale null if this row is the sale */
    StagedRow linked(@Nullable String sale, RowIdentity by) {
        return copy(occurredAt, sale, roles, by, converted, item, written);
    }

    private StagedRow copy(
            @Nullable Instant time,
            @Nullable String sale,
            @Nullable Roles payees,
            @Nullable RowIdentity by,
            @Nullable Converted conversion,
            @Nullable Name matched,
            @Nullable WrittenItem unmatched) {
        return new StagedRow(
                number,
                identity,
                alias,
                asset,
                amount,
                time,
                reference,
                sale,
                payees,
                fallbacks,
                by,
                conversion,
                details,
                matched,
                unmatched,
                summed);
    }
}
