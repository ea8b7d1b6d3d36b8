package prorata.ledger.merge;

import java.math.BigDecimal;
import java.time.Instant;
import java.util.SortedMap;
import prorata.ledger.journal.Account;
import prorata.ledger.journal.Entry;
import prorata.platform.value.Id;
import prorata.platform.value.Name;
import prorata.platform.value.Resource;

/** @param moved what the old name held, by asset */
public record Merge(
        Id id,
        Name payee,
        Name into,
        String reason,
        SortedMap<String, MovedBalances> moved,
        Name principal,
        Instant createdAt)
        implements Resource {
    /** Debt is shown positive. */
    public record MovedBalances(BigDecimal pending, BigDecimal available, BigDecimal debt, BigDecimal credits) {
        static MovedBalances of(Entry entry, Name payee) {
            return new MovedBalances(
                    posted(entry, payee, Account.Pocket.PENDING).negate(),
                    posted(entry, payee, Account.Pocket.AVAILABLE).negate(),
                    posted(entry, payee, Account.Pocket.DEBT),
                    posted(entry, payee, Account.Pocket.CREDITS).negate());
        }

        private static BigDecimal posted(Entry entry, Name payee, Account.Pocket pocket) {
            return entry.postings().stream()
                    .filter(posting ->
                            posting.account().equals(Account.of(payee, pocket).name()))
                    .map(Entry.Posting::amount)
                    .reduce(
                            BigDecimal.valueOf(
                                    0, entry.postings().get(0).amount().scale()),
                            BigDecimal::add);
        }
    }
}
