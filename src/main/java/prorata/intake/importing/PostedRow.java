package prorata.intake.importing;

import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;
import prorata.platform.value.Id;

/**
 * A row that an import has posted.
 *
 * @param entry its first, or null if it came to no whole unit
 * @param exact in the asset that it was posted in, before rounding; negative for a refund
 */
record PostedRow(
        RowIdentity identity,
        Id importId,
        long number,
        @Nullable Id entry,
        String asset,
        BigDecimal exact,
        @Nullable Original original) {
    /** The asset as its file had it. */
    String writtenAsset() {
        return original == null ? asset : original.asset();
    }

    BigDecimal writtenAmount() {
        return original == null ? exact : original.amount();
    }

    boolean isSale() {
        return writtenAmount().signum() > 0;
    }
}
