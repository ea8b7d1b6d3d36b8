package prorata.books.summary;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A period's entries, one for each currency in which something moved.
 *
 * @param period its id, or {@code open}
 */
public record SummaryJournal(String period, String name, LocalDate date, String taxRate, List<SummaryEntry> entries) {
    /**
     * @param currency or the code of an asset that is not money
     * @param foreign whether the organisation keeps its books in another
     */
    public record SummaryEntry(String currency, boolean money, boolean foreign, List<SummaryPosting> lines) {
        public SummaryEntry {
            if (lines.stream()
                            .map(SummaryPosting::amount)
                            .reduce(BigDecimal.ZERO, BigDecimal::add)
                            .signum()
                    != 0) {
                throw new IllegalStateException("A summary entry does not balance: " + lines);
            }
        }
    }

    /** @param amount positive for a debit */
    public record SummaryPosting(String account, String description, BigDecimal amount) {
        @Nullable
        BigDecimal debit() {
            return amount.signum() > 0 ? amount : null;
        }

        @Nullable
        BigDecimal credit() {
            return amount.signum() < 0 ? amount.negate() : null;
        }
    }
}
