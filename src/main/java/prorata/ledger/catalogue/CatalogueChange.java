package prorata.ledger.catalogue;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import prorata.ledger.governance.Rule;
import prorata.platform.value.Id;
import prorata.platform.value.Name;
import prorata.platform.value.Resource;

/**
 * Items that are approved or rejected together.
 *
 * @param items how many were sent, each of which is {@code added}, {@code changed} or {@code unchanged}
 * @param resplit how many of the changed get other splits
 * @param differences the first 50; not in a list
 * @param activatesAt when the new splits started, or are due to
 * @param decidedBy who rejected it, or activated it in an emergency, for {@code reason}
 */
public record CatalogueChange(
        Id id,
        ChangeState state,
        int items,
        int added,
        int changed,
        int unchanged,
        int resplit,
        @Nullable List<Difference> differences,
        Name proposedBy,
        Instant proposedAt,
        List<Rule.Approval> approvals,
        @Nullable Instant activatesAt,
        @Nullable Instant restateFrom,
        @Nullable Name decidedBy,
        @Nullable String reason)
        implements Resource {
    public enum ChangeState {
        PROPOSED,
        /** Approved: its items and aliases are being added, or its new splits wait out the cooldown. */
        APPLYING,
        APPLIED,
        REJECTED
    }
}
