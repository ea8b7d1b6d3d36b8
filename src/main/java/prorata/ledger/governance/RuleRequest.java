package prorata.ledger.governance;

import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import prorata.platform.value.Name;

/** @param effectiveAt a later version starts then, or after the cooldown if that is later */
public record RuleRequest(
        Name name,
        List<Share> shares,
        @Nullable List<Fee> fees,
        @Nullable Duration hold,
        Terms.@Nullable Rounding rounding,
        @Nullable Instant effectiveAt,
        @Nullable Tiers tiers,
        @Nullable Instant restateFrom) {
    public Terms terms() {
        return new Terms(
                shares,
                requireNonNullElse(fees, List.of()),
                requireNonNullElse(hold, Terms.DEFAULT_HOLD),
                requireNonNullElse(rounding, Terms.Rounding.CARRY),
                tiers,
                restateFrom);
    }
}
