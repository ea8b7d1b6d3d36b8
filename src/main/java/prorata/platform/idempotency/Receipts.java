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

/** Finds what a key did, in the index or in the log. A group of commands looks up all its keys together. */
final class Receipts {
    private static final int KEYS_PER_QUERY = 256;
    private static final Memory<Receipts> CURRENT = Memory.forOneTransaction(Receipts::new);
    private static final Memory<LogPositions> POSITIONS = Memory.forOneConnection(LogPositions::new);

    private final Set<Hash> expected = new HashSet<>();
    private final Map<Hash, Optional<Receipt>> known = new HashMap<>();
    private boolean caughtUp;

    private Receipts() {}

    static void expect(View view, IdempotencyKey key) {
        view.recall(CURRENT).expected.add(key.digest());
    }

    static Optional<Receipt> find(View view, IdempotencyKey key) {
        Receipts receipts = view.recall(CURRENT);
        if (!receipts.known.containsKey(key.digest())) {
            receipts.expected.add(key.digest());
            receipts.loadExpected(view);
        }
        return requireNonNull(receipts.known.get(key.digest()));
    }

    static void add(Transaction tx, Receipt receipt) {
        Receipts receipts = tx.recall(CURRENT);
        receipts.catchUp(tx);
        receipts.note(receipt);
        ReceiptTable.append(tx, receipt);
    }

    private void catchUp(Transaction tx) {
        if (!caughtUp) {
            tx.recall(POSITIONS).catchUp(tx).forEach(this::note);
            caughtUp = true;
        }
    }

    private void loadExpected(View view) {
        if (view instanceof Transaction tx) {
            catchUp(tx);
        }
        List<Hash> wanted =
                expected.stream().filter(digest -> !known.containsKey(digest)).toList();
        expected.clear();
        wanted.forEach(digest -> known.put(digest, Optional.empty()));
        for (int from = 0; from < wanted.size(); from += KEYS_PER_QUERY) {
            List<Hash> digests = wanted.subList(from, Math.min(wanted.size(), from + KEYS_PER_QUERY));
            ReceiptTable.filed(view.withoutFlushing(), digests).forEach(this::note);
            logged(view, digests).forEach(this::note);
        }
    }

    /** A read has no memory, and goes through the log instead. Only slow work and payout claims look in a read. */
    private static List<Receipt> logged(View view, List<Hash> digests) {
        return view instanceof Transaction tx
                ? ReceiptTable.loggedAt(
                        tx.withoutFlushing(), tx.recall(POSITIONS).of(digests))
                : ReceiptTable.logged(view, digests);
    }

    private void note(Receipt receipt) {
        known.put(receipt.digest(), Optional.of(receipt));
    }
}
