package prorata.platform.idempotency;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import prorata.platform.store.Memory;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Hash;
import prorata.platform.value.Id;

/** What each used key did. A group of commands looks up all its keys in one query. */
final class Receipts {
    private static final int KEYS_PER_QUERY = 256;
    private static final Memory<Lookups> LOOKUPS = Memory.forOneTransaction(Lookups::new);

    record Receipt(long requestHash, Id resource) {}

    private static final class Lookups {
        final Set<Hash> expected = new HashSet<>();
        final Map<Hash, Optional<Receipt>> known = new HashMap<>();
    }

    private Receipts() {}

    static void expect(View view, IdempotencyKey key) {
        view.recall(LOOKUPS).expected.add(key.digest());
    }

    static Optional<Receipt> find(View view, IdempotencyKey key) {
        Lookups lookups = view.recall(LOOKUPS);
        if (!lookups.known.containsKey(key.digest())) {
            lookups.expected.add(key.digest());
            load(view.withoutFlushing(), lookups);
        }
        return requireNonNull(lookups.known.get(key.digest()));
    }

    static void add(Transaction tx, IdempotencyKey key, Receipt receipt) {
        tx.recall(LOOKUPS).known.put(key.digest(), Optional.of(receipt));
        tx.defer(
                "INSERT INTO idempotency_keys (digest, request_hash, resource_id) VALUES (?, ?, ?)",
                key.digest(),
                receipt.requestHash(),
                receipt.resource());
    }

    private static void load(View view, Lookups lookups) {
        List<Hash> wanted = lookups.expected.stream()
                .filter(digest -> !lookups.known.containsKey(digest))
                .toList();
        lookups.expected.clear();
        wanted.forEach(digest -> lookups.known.put(digest, Optional.empty()));
        for (int from = 0; from < wanted.size(); from += KEYS_PER_QUERY) {
            view.listIn(
                            "SELECT digest, request_hash, resource_id FROM idempotency_keys WHERE digest IN (?)",
                            row -> Map.entry(
                                    row.hash("digest"), new Receipt(row.number("request_hash"), row.id("resource_id"))),
                            wanted.subList(from, Math.min(wanted.size(), from + KEYS_PER_QUERY)))
                    .forEach(found -> lookups.known.put(found.getKey(), Optional.of(found.getValue())));
        }
    }
}
