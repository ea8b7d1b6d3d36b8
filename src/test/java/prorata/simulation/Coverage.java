package prorata.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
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
    private static final List<String> PAYOUT_STATES =
            List.of("held", "processing", "needs_review", "completed", "failed", "returned", "cancelled");

    /** Null until a run has begun. */
    private List<String> unreached;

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

    private static List<String> missingFrom(Model model, Mix mix) {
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
                .filter(milestone -> !model.books.reached.times.containsKey(milestone))
                .forEach(milestone -> missing.add(milestone.name()));
        return missing;
    }
}
