package prorata.intake.importing;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import prorata.intake.salesfile.Layout;
import prorata.intake.salesfile.SalesRow;
import prorata.platform.store.Store;
import prorata.platform.table.Header;
import prorata.platform.table.Scratch;
import prorata.platform.table.TableRow;
import prorata.platform.value.Name;

/** What is special about Stripe's balance report: its ids are unique in all the world, and its refunds name a charge. */
final class StripeRows {
    static final Name FEED = new Name("stripe");

    private final Layout layout;
    private final Scratch scratch;
    private final boolean isStripe;
    private final int category;

    StripeRows(Layout layout, Scratch scratch) {
        this.layout = layout;
        this.scratch = scratch;
        this.isStripe = FEED.value().equals(layout.presetName());
        this.category = isStripe ? layout.columnOf("preset", "reporting_category") : Header.NONE;
        scratch.run("CREATE TEMP TABLE known_charges (link BLOB PRIMARY KEY, identity BLOB) WITHOUT ROWID");
    }

    /** Whether imports in other feeds may post the file's rows too. */
    boolean sharesIdentities(@Nullable Name own) {
        return isStripe || FEED.equals(own);
    }

    boolean linksRefunds() {
        return isStripe && layout.linkColumn() != null;
    }

    /**
     * The feeds in which the file's balance transactions may have been posted too. Every import records them in the
     * preset's own, except the oldest imports, whose feeds are therefore asked as well.
     */
    List<Name> otherFeeds(Store store, @Nullable Name own) {
        return isStripe && "balance_transaction_id".equalsIgnoreCase(layout.idColumn())
                ? feedsBeside(store, own)
                : List.of();
    }

    static List<Name> feedsBeside(Store store, @Nullable Name own) {
        return Stream.concat(
                        Stream.of(FEED),
                        store.walk(ImportTable::oldest)
                                .map(StoredImport::plan)
                                .filter(plan -> FEED.value().equals(plan.preset()))
                                .flatMap(plan -> Stream.ofNullable(plan.feed())))
                .filter(feed -> !feed.equals(own))
                .distinct()
                .toList();
    }

    /** A charge takes its link. Any other row with one, even the money of a dispute that was won, follows that charge. */
    StagedRow link(StagedRow staged, SalesRow row, TableRow written) {
        String charge = row.link();
        if (charge == null || !linksRefunds()) {
            return staged;
        }
        boolean isCharge = row.amount().signum() > 0 && written.value(category).equalsIgnoreCase("charge");
        return staged.linked(isCharge ? null : charge, RowIdentity.ofLink(FEED, charge));
    }

    /** A charge that was imported without its link can still be found by a refund in a file that has both. */
    void noteKnown(StagedRow row, PostedRow earlier, PostedRows posted) {
        RowIdentity link = row.ownLink();
        if (link != null && !posted.has(link)) {
            scratch.run(
                    "INSERT OR IGNORE INTO known_charges VALUES (?, ?)",
                    link.bytes(),
                    earlier.identity().bytes());
        }
    }

    /** Call it after the last row has been noted. */
    StagedRow relink(StagedRow row) {
        RowIdentity link = row.link();
        return link == null || row.refundOf() == null
                ? row
                : scratch.first(
                                "SELECT identity FROM known_charges WHERE link = ?",
                                found -> row.linked(row.refundOf(), RowIdentity.of(found.getBytes(1))),
                                link.bytes())
                        .orElse(row);
    }
}
