package prorata.books.reconciliation;

import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import prorata.ledger.catalogue.Difference;
import prorata.ledger.catalogue.Item;
import prorata.ledger.catalogue.ItemKey;
import prorata.ledger.catalogue.Splits;
import prorata.ledger.governance.Terms;
import prorata.platform.json.Json;
import prorata.platform.store.Row;
import prorata.platform.store.View;
import prorata.platform.value.Hash;
import prorata.platform.value.Id;
import prorata.platform.value.Sha256;
import prorata.refusal.Refusal;

/** Every version of an item's splits, and every identifier, is what an approved change says; and that, what the audit log says. */
final class CatalogueCheck {
    private final Run run;

    private record Change(@Nullable Instant restateFrom, int blocks, int blocksDone, long versions) {}

    /** Hashes of the pairs of an identifier and its item that approved changes have added. */
    private final Set<Long> namings = new HashSet<>();

    CatalogueCheck(Run run) {
        this.run = run;
    }

    void examine() {
        long progress = run.read(CatalogueCheck::progress);
        run.sweep(
                "catalogue_changes",
                50,
                (view, range) -> range.each(
                        view,
                        "SELECT * FROM catalogue_changes WHERE id > ? AND id <= ?",
                        row -> examineDecisions(view, row)));
        run.read(view -> view.list("SELECT id FROM catalogue_changes ORDER BY id", row -> row.id("id")))
                .forEach(this::examineBlocks);
        examineKeys(progress);
        run.sweep(
                "rules",
                100,
                (view, range) -> range.each(
                        view,
                        "SELECT * FROM rules WHERE id > ? AND id <= ? AND item IS NOT NULL",
                        rule -> examineRule(view, rule)));
    }

    private void examineDecisions(View view, Row change) {
        Id id = change.id("id");
        List<Deed> deeds = Deed.about(view, "catalogue_change:" + id);
        Set<String> approvers = deeds.stream()
                .filter(deed -> deed.action().equals("catalogue_change.approved"))
                .map(Deed::principal)
                .collect(Collectors.toSet());
        if (!approvers.equals(Set.copyOf(view.list(
                "SELECT principal FROM catalogue_approvals WHERE change_id = ?", row -> row.text("principal"), id)))) {
            found(id, "has other approvals than the audit log says");
        }
        String state = change.text("state");
        if (state.equals("applied") != has(deeds, "catalogue_change.applied", change.timeOrNull("activates_at"))
                || state.equals("rejected")
                        != deeds.stream().anyMatch(deed -> deed.action().equals("catalogue_change.rejected"))
                || (change.timeOrNull("activates_at") != null
                        && !state.equals("applied")
                        && !state.equals("applying"))) {
            found(id, "is " + state + ", or starts at a time, that the audit log does not bear out");
        }
    }

    /** Blocks never change, so each may have a read of its own. */
    private void examineBlocks(Id id) {
        Change change = run.read(view -> view.one(
                        """
                SELECT restate_from, blocks, blocks_done, (SELECT COUNT(*) FROM item_versions v WHERE v.change_id = c.id) AS versions FROM catalogue_changes c WHERE id = ?""",
                        row -> new Change(
                                row.timeOrNull("restate_from"),
                                row.integer("blocks"),
                                row.integer("blocks_done"),
                                row.number("versions")),
                        id)
                .orElseThrow());
        Hash hash = Difference.Block.hashBefore(change.restateFrom());
        long versions = 0;
        for (int number = 0; number < change.blocks(); number++) {
            int block = number;
            String json = run.read(view -> view.one(
                            "SELECT content FROM catalogue_change_blocks WHERE change_id = ? AND number = ?",
                            row -> row.text("content"),
                            id,
                            block)
                    .orElseThrow());
            hash = Difference.Block.hashAfter(hash, json);
            if (block < change.blocksDone()) {
                versions += run.read(view ->
                        examineApplied(view, id, Difference.Block.ofColumn(json).differences()));
            }
        }
        if (!has(run.read(view -> Deed.about(view, "catalogue_change:" + id)), "catalogue_change.proposed", hash)) {
            found(id, "has other items than the audit log says were proposed");
        }
        if (versions != change.versions()) {
            found(id, "should have made " + versions + " versions of items, but has " + change.versions());
        }
    }

    private long examineApplied(View view, Id change, List<Difference> differences) {
        long versions = 0;
        for (Difference difference : differences) {
            Item item = difference.after();
            item.identifiers()
                    .forEach(identifier -> namings.add(
                            naming(ItemKey.of(identifier).value(), item.id().value())));
            if (difference.makesVersion()) {
                versions++;
                if (view
                        .list(
                                "SELECT number, splits FROM item_versions WHERE item = ? AND change_id + 0 = ?",
                                row -> (row.integer("number") == 1) == (difference.before() == null)
                                        && Json.stored(row.text("splits"), Splits.class)
                                                .equals(item.splits()),
                                item.id(),
                                change)
                        .stream()
                        .noneMatch(same -> same)) {
                    found(change, "gave " + Refusal.quote(item.id()) + " other splits than it has");
                }
            }
        }
        return versions;
    }

    /** Left for the next run if a change has been applied meanwhile, whose identifiers this one has not seen. */
    private void examineKeys(long progress) {
        for (String done = ""; done != null; ) {
            String after = done;
            done = run.read(view -> {
                        List<String> keys = progress(view) != progress
                                ? List.<String>of()
                                : view.list(
                                        "SELECT * FROM item_keys WHERE item_key > ? ORDER BY item_key LIMIT 5000",
                                        this::examineKey,
                                        after);
                        return keys.stream().reduce((earlier, later) -> later);
                    })
                    .orElse(null);
        }
    }

    private String examineKey(Row key) {
        if (!namings.contains(naming(key.text("item_key"), key.text("item")))) {
            run.found(
                    Check.CATALOGUE,
                    Refusal.quote(key.text("item_key")) + " names the item " + Refusal.quote(key.text("item"))
                            + ", but no approved change says so.");
        }
        return key.text("item_key");
    }

    private void examineRule(View view, Row rule) {
        Terms terms = Json.stored(rule.text("terms"), Terms.class);
        boolean approved = view
                .list(
                        "SELECT splits FROM item_versions WHERE item = ?",
                        row -> Json.stored(row.text("splits"), Splits.class),
                        rule.text("item"))
                .stream()
                .anyMatch(splits -> splits.shares() != null && splits.terms().equals(terms));
        if (!approved
                && !has(
                        Deed.about(view, "rule:" + rule.id("id")),
                        "rule.derived",
                        Terms.hash(rule.text("name"), rule.number("version"), rule.text("terms")))) {
            run.found(
                    Check.CATALOGUE,
                    "Rule " + rule.id("id") + " has terms that the item " + Refusal.quote(rule.text("item"))
                            + " never had.");
        }
    }

    private static long progress(View view) {
        return view.one(
                        "SELECT CAST(COALESCE(SUM(blocks_done), 0) AS BIGINT) AS done FROM catalogue_changes",
                        row -> row.number("done"))
                .orElseThrow();
    }

    private static long naming(String key, String item) {
        return ByteBuffer.wrap(new Sha256().text(key).text(item).finish().bytes())
                .getLong();
    }

    private static boolean has(List<Deed> deeds, String action, @Nullable Object lastWord) {
        return deeds.stream().anyMatch(deed -> deed.action().equals(action) && deed.endsWith(lastWord));
    }

    private void found(Id change, String fault) {
        run.found(Check.CATALOGUE, "Catalogue change " + change + " " + fault + ".");
    }
}
