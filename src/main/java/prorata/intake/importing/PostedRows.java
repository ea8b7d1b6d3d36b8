package prorata.intake.importing;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import prorata.ledger.journal.Assets;
import prorata.money.Asset;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.table.Chunker;
import prorata.platform.value.Id;
import prorata.platform.value.Name;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/** What is known of some rows from earlier posting. They are all looked up at once. */
final class PostedRows {
    private static final int MOST_A_QUERY = 2048;

    /** For this many neighbours, it is worth asking first whether the ledger has any of their kind. */
    private static final int MANY = 16;

    private final View view;
    private final Assets assets;
    private final @Nullable Name feed;
    private final IdentityScheme scheme;
    private final Map<RowIdentity, PostedRow> known = new HashMap<>();
    private final Map<Id, IdentityScheme> schemes = new HashMap<>();

    /** Looks up the rows, and the sales that they refund. */
    PostedRows(View view, Assets assets, @Nullable Name feed, IdentityScheme scheme, List<StagedRow> rows) {
        this.view = view;
        this.assets = assets;
        this.feed = feed;
        this.scheme = scheme;
        List<RowIdentity> identities = new ArrayList<>();
        for (StagedRow row : rows) {
            if (row.summed() != null) {
                continue;
            }
            identities.addAll(row.identities());
            identities.addAll(row.fallbacksOrNone());
            RowIdentity sale = row.refundOf() == null ? row.ownLink() : row.sale(feed);
            if (sale != null) {
                identities.add(sale);
            }
        }
        Map<Integer, List<RowIdentity>> byPrefix =
                identities.stream().collect(Collectors.groupingBy(RowIdentity::prefix));
        for (ImportedRowTable.Kind kind : ImportedRowTable.Kind.values()) {
            Chunker<RowIdentity> queries = new Chunker<>(
                    MOST_A_QUERY,
                    (some, number) -> ImportedRowTable.find(view, assets, kind, some)
                            .forEach(found -> known.putIfAbsent(found.identity(), found)));
            byPrefix.forEach((prefix, neighbours) -> {
                if (neighbours.size() < MANY || ImportedRowTable.hasAny(view, kind, prefix)) {
                    neighbours.forEach(queries::add);
                }
            });
            queries.flush();
        }
    }

    /** The sale that a row names, if it names one that has been posted. */
    @Nullable
    PostedRow saleOf(StagedRow row) {
        RowIdentity identity = row.sale(feed);
        PostedRow sale = identity == null ? null : known.get(identity);
        return sale != null && sale.isSale() ? sale : null;
    }

    boolean has(RowIdentity identity) {
        return known.containsKey(identity);
    }

    /** The row as it was posted, if it was. Refuses if that was with another amount. */
    @Nullable
    PostedRow earlier(StagedRow row) {
        PostedRow earlier = first(row.identities(), found -> true);
        if (earlier == null) {
            earlier = first(row.fallbacksOrNone(), this::standsForRow);
        }
        if (earlier != null && !hasAmountOf(earlier, row)) {
            throw new Refusal(
                    Code.IDEMPOTENCY_MISMATCH,
                    "The row was imported before as " + earlier.writtenAmount().toPlainString() + " "
                            + earlier.writtenAsset()
                            + (earlier.entry() == null
                                    ? " (import " + earlier.importId()
                                    : " (entry " + earlier.entry())
                            + "), and now has the amount " + row.amount().toPlainString() + " " + row.asset()
                            + ". Check the options amount and feed; post a real correction as a refund or a sale with an id of its own.");
        }
        return earlier;
    }

    /** A row with the same values from an import that had no period, which may or may not have been this file's. */
    @Nullable
    PostedRow ofUnknownPeriod(StagedRow row) {
        return scheme.period() == null
                ? null
                : first(row.fallbacksOrNone(), found -> schemeOf(found).period() == null);
    }

    /** Records a row that has just been posted, or set aside to wait. */
    void add(Transaction tx, Id importId, StagedRow row, long units, @Nullable Id entry) {
        for (RowIdentity identity : row.toRecord(scheme)) {
            PostedRow posted = new PostedRow(
                    identity, importId, row.number(), entry, row.postedAsset(), row.exact(), row.original());
            if (known.putIfAbsent(identity, posted) == null) {
                ImportedRowTable.insert(tx, posted, units);
            }
        }
        schemes.put(importId, scheme);
    }

    /** Between imports with one scheme, the rows' own identities decide: fallbacks number equal rows differently. */
    private boolean standsForRow(PostedRow fallback) {
        return scheme.equals(IdentityScheme.PLAIN)
                || (scheme.hasPeriodOf(schemeOf(fallback)) && !scheme.equals(schemeOf(fallback)));
    }

    private IdentityScheme schemeOf(PostedRow row) {
        return schemes.computeIfAbsent(
                row.importId(), id -> ImportTable.get(view, id).plan().schemeOrPlain());
    }

    private @Nullable PostedRow first(List<RowIdentity> identities, Predicate<PostedRow> counts) {
        for (RowIdentity identity : identities) {
            PostedRow found = known.get(identity);
            if (found != null && counts.test(found)) {
                return found;
            }
        }
        return null;
    }

    /** One import may have kept a row's fractions, by a carry or in a twin of its currency, and the other rounded them. */
    private boolean hasAmountOf(PostedRow earlier, StagedRow row) {
        Asset then = assets.get(view, earlier.writtenAsset());
        Asset now = assets.get(view, row.asset());
        BigDecimal was = earlier.writtenAmount();
        return (then.equals(now) || (then.currency() != null && then.currency().equals(now.currency())))
                && (was.compareTo(row.amount()) == 0
                        || was.compareTo(row.amount().setScale(then.scale(), RoundingMode.HALF_EVEN)) == 0
                        || row.amount().compareTo(was.setScale(now.scale(), RoundingMode.HALF_EVEN)) == 0);
    }
}
