package prorata.ledger.payoutrun;

import java.time.Instant;
import java.time.LocalDate;
import org.jspecify.annotations.Nullable;
import prorata.platform.organisation.Organisation;
import prorata.platform.value.Id;

/**
 * All that a rail's file depends on beside its payments.
 *
 * @param version null for a format that has only one
 * @param number counts the files of this rail that were made on that day in UTC, from 0
 * @param debtor null if the organisation has not been set
 */
public record FileHeading(
        Id run,
        Instant createdAt,
        LocalDate executeOn,
        @Nullable String version,
        int number,
        @Nullable Organisation debtor) {}
