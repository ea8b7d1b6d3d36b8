package prorata.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** What the runs have to reach between them. One in which everything was refused would agree with the model too. */
final class Coverage {
    private static final List<String> ANYWHERE = List.of(
            "dry_run",
            "idempotency_mismatch",
            "insufficient_funds",
            "amount_overflow",
            "exceeds_distribution",
            "self_approval",
            "lease_expired",
            "payee_frozen",
            "payer_is_payee",
            "missing_role",
            "unknown_item",
            "invalid_item",
            "invalid_file");
    private static final Map<String, List<String>> BY_KIND = Map.of(
            "notice", List.of("stale_attempt", "invalid_state"),
            "work ack", List.of("stale_attempt"),
            "clawback in parts", List.of("exceeds_distribution"),
            "clawback reversal", List.of("invalid_state", "insufficient_funds"),
            "credit void", List.of("invalid_state"),
            "merge", List.of("invalid_state", "overlapping_deal"),
            "import undo", List.of("invalid_state"));
    /** These take several things in a row, and a short run that waited for them would not be short. */
    private static final Set<Milestone> RARE = EnumSet.of(
            Milestone.RESTATED_AFTER_AN_UNDO,
            Milestone.RESTATED_FOR_ITS_TOTAL,
            Milestone.REFUND_UNWOUND_A_STEP,
            Milestone.CORRECTION_AFTER_A_REVERSAL,
            Milestone.REVERSAL_OF_A_CORRECTED_REFUND,
            Milestone.UNDO_OF_A_CORRECTED_SALE,
            Milestone.EARNING_COUNTED_IN_PART,
            Milestone.EARNING_STAYED_WITH_ITS_DEAL,
            Milestone.CUT_UNDER_A_DEAL,
            Milestone.MERGE_OF_WHOM_A_DEAL_REPAYS);

    private static final long ENOUGH_FOR_THE_RARE = 20_000;

    private static final List<String> PAYOUT_STATES =
            List.of("held", "processing", "needs_review", "completed", "failed", "returned", "cancelled");

    private final boolean isLong;
    /** Null until a run has begun. */
    private List<String> unreached;

    /** @param operations in all the runs */
    Coverage(long operations) {
        isLong = operations >= ENOUGH_FOR_THE_RARE;
    }

    /** What neither this run nor an earlier one has reached. */
    List<String> missing(Model model, Mix mix) {
        unreached = missingFrom(model, mix).stream()
                .filter(path -> unreached == null || unreached.contains(path))
                .toList();
        return unreached;
    }

    void requireComplete() {
        assertThat(unreached).as("what no run has reached").isNullOrEmpty();
    }

    private List<String> missingFrom(Model model, Mix mix) {
        List<String> missing = new ArrayList<>(ANYWHERE);
        mix.tally.values().forEach(outcomes -> missing.removeAll(outcomes.keySet()));
        mix.tally.forEach((kind, outcomes) -> Stream.concat(
                        Stream.of(kind.equals("repeat") ? "replayed" : Referee.DONE),
                        BY_KIND.getOrDefault(kind, List.of()).stream())
                .filter(outcome -> !outcomes.containsKey(outcome))
                .forEach(outcome -> missing.add(kind + ": " + outcome)));
        PAYOUT_STATES.stream()
                .filter(state -> !model.payouts.statesReached.contains(state))
                .forEach(state -> missing.add("a payout that is " + state));
        Stream.of(Milestone.values())
                .filter(milestone -> isLong || !RARE.contains(milestone))
                .filter(milestone -> !model.books.reached.times.containsKey(milestone))
                .forEach(milestone -> missing.add(milestone.name()));
        return missing;
    }
}
