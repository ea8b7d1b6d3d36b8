package prorata.intake.importing;

import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import prorata.intake.salesfile.SalesRow;
import prorata.intake.salesfile.WrittenItem;
import prorata.ledger.catalogue.ItemKey;
import prorata.ledger.governance.Roles;
import prorata.ledger.journal.Assets;
import prorata.platform.access.Caller;
import prorata.platform.idempotency.Call;
import prorata.platform.store.Command;
import prorata.platform.store.Store;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.platform.value.Name;
import prorata.refusal.Refusal;

/**
 * Posts balance transactions that come with no file, as the rows of the balance report that they are. Each day's go into
 * one import for each rule, which is complete at every moment and can be undone like any other.
 */
@Service
public class StripePoster {
    private static final Name FEED = new Name("stripe-events");

    /** @param isCharge whether it is the charge's own, and not one of those that follow it */
    public record BalanceTransaction(String id, boolean isCharge, String asset, BigDecimal net, Instant occurredAt) {}

    /**
     * What splits a charge.
     *
     * @param transaction the id of its own balance transaction, if it has one yet
     * @param rule for a charge that matches no item. With none, it waits
     */
    public record ChargeTerms(
            String charge,
            @Nullable String transaction,
            WrittenItem item,
            @Nullable Name rule,
            Roles roles) {}

    public record NewRow(BalanceTransaction transaction, Id importId, long number) {}

    /**
     * @param rows those that the ledger did not have
     * @param waiting how many of them wait among the unmatched
     * @param earlierSale the charge's entry, if it had one before
     */
    public record Taken(
            List<NewRow> rows, long waiting, @Nullable Id earlierSale) {}

    private final Store store;
    private final Assets assets;
    private final BatchPoster poster;
    private final UnmatchedQueue unmatched;

    StripePoster(Store store, Assets assets, BatchPoster poster, UnmatchedQueue unmatched) {
        this.store = store;
        this.assets = assets;
        this.poster = poster;
        this.unmatched = unmatched;
    }

    /** Reads, and gives the command that posts. The charge's own transaction must be first, if it is among them. */
    public Command<Taken> posting(ChargeTerms terms, List<BalanceTransaction> transactions) {
        List<Name> otherFeeds = StripeRows.feedsBeside(store, FEED);
        return tx -> post(tx, terms, transactions, otherFeeds);
    }

    /** Gives up the rows that wait under an identifier. They stay known, so that no report posts them either. */
    public void dismiss(Transaction tx, String identifier, String reason) {
        UnmatchedTable.waitingFor(tx, ItemKey.of(identifier))
                .forEach(id -> unmatched
                        .dismiss(Call.by(Caller.SYSTEM), id, new Unmatched.Dismissal(reason))
                        .run(tx));
    }

    private Taken post(
            Transaction tx, ChargeTerms terms, List<BalanceTransaction> transactions, List<Name> otherFeeds) {
        RowIdentity link = RowIdentity.ofLink(StripeRows.FEED, terms.charge());
        // A report without the column charge_id left no link, and its charge is known by its own id alone.
        PostedRow sale = find(tx, Stream.concat(Stream.of(link), identities(terms.transaction(), otherFeeds)))
                .filter(PostedRow::isSale)
                .orElse(null);
        Id earlierSale = sale == null ? null : sale.entry();
        List<BalanceTransaction> fresh = transactions.stream()
                .filter(each -> each.net().signum() != 0
                        && find(tx, identities(each.id(), otherFeeds)).isEmpty())
                .toList();
        if (fresh.isEmpty()) {
            return new Taken(List.of(), 0, earlierSale);
        }
        StoredImport today = importOfToday(tx, terms.rule());
        List<StagedRow> rows = new ArrayList<>();
        List<NewRow> taken = new ArrayList<>();
        for (BalanceTransaction each : fresh) {
            long number = today.plan().rows() + rows.size() + 1;
            StagedRow row = stage(tx, number, each, terms, otherFeeds);
            rows.add(each.isCharge() ? row.linked(null, link) : following(row, terms.charge(), link, sale));
            taken.add(new NewRow(each, today.id(), number));
        }
        ImportProgress progress = poster.post(tx, today, rows, true);
        ImportTable.extend(
                tx,
                today.id(),
                plan(tx, terms.rule(), today.plan().rows() + rows.size(), progress.batches()),
                progress);
        return new Taken(taken, progress.unmatched() - today.progress().unmatched(), earlierSale);
    }

    /** Refuses while the import that has the row is being undone, since the row is then about to be free. */
    private Optional<PostedRow> find(View view, Stream<RowIdentity> identities) {
        Optional<PostedRow> found =
                ImportedRowTable.find(view, assets, ImportedRowTable.Kind.SINGLE, identities.toList()).stream()
                        .findFirst();
        if (found.isPresent() && ImportTable.get(view, found.get().importId()).undo() != null) {
            throw Refusal.invalidState(
                    "Import " + found.get().importId() + ", which has this charge, is being undone.");
        }
        return found;
    }

    private static Stream<RowIdentity> identities(@Nullable String id, List<Name> otherFeeds) {
        return id == null
                ? Stream.empty()
                : Stream.concat(Stream.of(FEED), otherFeeds.stream()).map(feed -> RowIdentity.ofId(feed, id));
    }

    private StagedRow stage(
            View view, long number, BalanceTransaction transaction, ChargeTerms terms, List<Name> otherFeeds) {
        String id = transaction.id();
        // Stripe's clock may be ahead of ours.
        Instant time = transaction.occurredAt().isAfter(view.now()) ? view.now() : transaction.occurredAt();
        SalesRow row = new SalesRow(
                number,
                assets.get(view, transaction.asset()),
                transaction.net(),
                time,
                id,
                id,
                null,
                terms.charge(),
                terms.roles(),
                null,
                null,
                null,
                terms.item());
        List<RowIdentity> all = identities(id, otherFeeds).toList();
        return StagedRow.of(row, all.subList(0, 1), all.subList(1, all.size()));
    }

    /** If a report's import converted the sale, what follows it takes the same rate. */
    private static StagedRow following(StagedRow row, String charge, RowIdentity link, @Nullable PostedRow sale) {
        if (sale == null) {
            return row.linked(charge, link);
        }
        StagedRow linked = row.linked(charge, sale.identity());
        Original original = sale.original();
        return original == null || !original.asset().equals(row.asset())
                ? linked
                : linked.with(
                        new StagedRow.Converted(sale.asset(), row.amount().multiply(original.rate()), original.rate()));
    }

    private static StoredImport importOfToday(Transaction tx, @Nullable Name rule) {
        PostingPlan empty = plan(tx, rule, 0, 0);
        return ImportTable.similarTo(tx, empty.fingerprint()).stream()
                .findFirst()
                .orElseGet(() -> ImportTable.get(
                        tx,
                        ImportTable.insert(
                                tx,
                                Import.ImportState.COMPLETED,
                                empty,
                                ImportProgress.beforePosting(0, 0, List.of()))));
    }

    /** Fractions are carried because Stripe's fees in ISK and UGX can have them. */
    private static PostingPlan plan(View view, @Nullable Name rule, long rows, long batches) {
        String title = "Stripe's events of " + LocalDate.ofInstant(view.now(), ZoneOffset.UTC);
        String mark = rule == null ? title : title + " under " + rule;
        return new PostingPlan(
                Caller.SYSTEM.principal(),
                rule,
                FEED,
                StripeRows.FEED.value(),
                title,
                new Fingerprint(mark, mark, null, null),
                rows,
                batches,
                List.of(),
                List.of(),
                "net",
                "charge_id",
                /* refundsByRule= */ true,
                /* afterKeptFees= */ true,
                /* linked= */ true,
                /* carries= */ true,
                IdentityScheme.PLAIN,
                null,
                List.of(),
                new TreeMap<>(),
                null);
    }
}
