package prorata.books.reconciliation;

import java.util.List;
import org.jspecify.annotations.Nullable;
import prorata.ledger.journal.Account;
import prorata.ledger.journal.Entry;
import prorata.ledger.journal.EntryKind;
import prorata.platform.value.Words;

/**
 * An entry with the rows that belong to it.
 *
 * @param entry without postings
 * @param postings empty until {@link Replay#post} has read them
 */
record Booked(Entry entry, List<Line> postings, List<Earned> parts) {

    /**
     * A posting.
     *
     * @param earner the payee, if the account is their pending, available or debt
     */
    record Line(String account, @Nullable String earner, long amount, long balance) {}

    /** A row of earnings. */
    record Earned(
            String payee,
            String nameInSale,
            String asset,
            long amount,
            long clawedBack,
            long occurredAt,
            boolean pending,
            @Nullable Long settledIn,
            long drawn) {}

    long id() {
        return entry.id().value();
    }

    EntryKind kind() {
        return entry.kind();
    }

    String asset() {
        return entry.asset();
    }

    /** The id of the resource that it belongs to, or 0. */
    long subject() {
        return entry.subject() == null ? 0 : entry.subject().value();
    }

    long postedTo(Account account) {
        long sum = 0;
        for (Line line : postings) {
            sum += line.account().equals(account.name()) ? line.amount() : 0;
        }
        return sum;
    }

    long sumOfParts() {
        long sum = 0;
        for (Earned part : parts) {
            sum = Math.addExact(sum, part.amount());
        }
        return sum;
    }

    @Override
    public String toString() {
        return "entry " + id() + " (" + Words.of(kind()) + ")";
    }
}
