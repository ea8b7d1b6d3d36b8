package prorata.ledger.catalogue;

import java.time.Instant;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import prorata.refusal.Refusal;

/**
 * What some items would change in the catalogue, or what is wrong with them.
 *
 * @param differences items that others contain come first, and then those with new splits, which matter most to an approver
 */
public record ChangePlan(
        int sent,
        List<Difference> differences,
        List<ItemFault> faults,
        @Nullable Instant restateFrom) {
    private static final int FAULTS_NAMED = 20;

    public void requireSound() {
        if (!faults.isEmpty()) {
            throw new Refusal(
                    faults.get(0).code(),
                    faults.stream()
                                    .limit(FAULTS_NAMED)
                                    .map(fault -> "items[" + fault.index() + "] " + Refusal.quote(fault.item()) + ": "
                                            + fault.cause())
                                    .collect(Collectors.joining(" "))
                            + (faults.size() > FAULTS_NAMED ? " And " + (faults.size() - FAULTS_NAMED) + " more." : "")
                            + " Nothing was proposed.");
        }
    }

    int count(Predicate<Difference> which) {
        return (int) differences.stream().filter(which).count();
    }
}
