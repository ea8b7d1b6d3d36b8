package prorata.books.reconciliation;

import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import prorata.ledger.journal.Entry;
import prorata.ledger.journal.EntryKind;
import prorata.money.Asset;
import prorata.platform.value.Id;
import prorata.platform.value.Times;

/** Each entry sums to zero, matches its hash, and follows the one before in time. */
final class JournalCheck {
    private static final Map<String, String> KEYS_BY_TABLE = new TreeMap<>(Map.ofEntries(
            Map.entry("postings", "entry_id"),
            Map.entry("earnings", "entry_id"),
            Map.entry("distributions", "id"),
            Map.entry("clawbacks", "id"),
            Map.entry("reversals", "id"),
            Map.entry("corrections", "id"),
            Map.entry("restated", "id"),
            Map.entry("credit_lots", "id"),
            Map.entry("recoupments", "id"),
            Map.entry("deal_earnings", "entry_id"),
            Map.entry("adjustments", "id")));

    private final Run run;
    private final Chain chain;
    private Instant recordedAt = Times.EARLIEST;

    JournalCheck(Run run, Chain chain) {
        this.run = run;
        this.chain = chain;
    }

    void examine(Stretch stretch) {
        stretch.entries().forEach(booked -> examine(booked, run.asset(stretch.view(), booked.asset())));
        stretch.eachSubject(stretch.of(Set.of(EntryKind.REVERSAL)), "entries", "kind", (entry, reversed) -> {
            if (reversed.word("kind", EntryKind.class) != EntryKind.TRANSFER) {
                run.found(
                        Check.LINKS,
                        "The " + entry + " reverses entry " + entry.subject() + ", which is not a transfer.");
            }
        });
    }

    /** The stretches end at the head, so they miss what a shortened journal has left behind. */
    void examineBeyondTheEnd() {
        run.examine(view -> {
            Id last = Chain.headOf(view, "entries").id();
            KEYS_BY_TABLE.forEach((table, key) -> {
                if (view.exists("SELECT 1 FROM " + table + " WHERE " + key + " > ? ORDER BY " + key, last)) {
                    run.found(
                            Check.LINKS,
                            "Rows of " + table + " belong to entries after " + last + ", where the journal ends.");
                }
            });
        });
    }

    private void examine(Booked booked, Asset asset) {
        List<Entry.Posting> postings = new ArrayList<>(booked.postings().size());
        BigDecimal sum = asset.amount(0);
        for (Booked.Line line : booked.postings()) {
            BigDecimal amount = asset.amount(line.amount());
            postings.add(new Entry.Posting(line.account(), amount, asset.amount(line.balance())));
            sum = sum.add(amount);
        }
        if (postings.isEmpty()) {
            run.found(Check.ENTRY_SUMS, "The " + booked + " has no postings.");
        } else if (sum.signum() != 0) {
            run.found(
                    Check.ENTRY_SUMS,
                    "The postings of " + booked + " sum to " + sum.toPlainString() + " " + asset.code() + ".");
        }
        Entry bare = booked.entry();
        Entry whole = new Entry(
                bare.id(),
                bare.kind(),
                bare.asset(),
                bare.subject(),
                postings,
                bare.origin(),
                bare.recordedAt(),
                bare.hash());
        chain.follow(whole.id(), whole.hash(), whole::hashAfter);
        if (whole.recordedAt().isBefore(recordedAt)) {
            run.found(Check.HASH_CHAIN, "The " + booked + " was recorded earlier than the one before it.");
        }
        recordedAt = whole.recordedAt();
    }
}
