package prorata.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.Map;
import org.junit.jupiter.api.Test;
import prorata.support.Behaviour;
import prorata.support.TestLedger;

@Behaviour
class SimulationTest {
    private static final long SEED = Long.getLong("simulation.seed", 1);
    private static final int OPERATIONS = Integer.getInteger("simulation.operations", 6000);

    @Test
    void everyAnswerIsOneThatTheModelAllows() throws IOException {
        System.out.println("Simulation: seed " + SEED + ", " + OPERATIONS + " operations");
        try (TestLedger ledger = new TestLedger();
                Wire wire = new Wire()) {
            Simulation simulation = new Simulation(SEED, ledger, wire);
            simulation.run(OPERATIONS);
            simulation.mix.tally.forEach(
                    (kind, outcomes) -> System.out.println("Simulation: " + kind + " " + outcomes));
            Map<Milestone, Integer> reached = simulation.model.books.reached.times;
            System.out.println("Simulation: " + reached);

            // A run in which everything was refused would agree with the model too.
            assertThat(simulation.mix.tally)
                    .allSatisfy((kind, outcomes) -> assertThat(outcomes)
                            .as(kind)
                            .containsKey(kind.equals("repeat") ? "replayed" : Referee.DONE));
            assertThat(simulation.mix.tally.values().stream().flatMap(outcomes -> outcomes.keySet().stream()))
                    .contains(
                            "dry_run",
                            "idempotency_mismatch",
                            "insufficient_funds",
                            "amount_overflow",
                            "exceeds_distribution",
                            "self_approval",
                            "invalid_state",
                            "lease_expired",
                            "payee_frozen",
                            "payer_is_payee",
                            "missing_role");
            assertThat(simulation.mix.tally.get("notice")).containsKeys("stale_attempt", "invalid_state");
            assertThat(simulation.mix.tally.get("work ack")).containsKey("stale_attempt");
            assertThat(simulation.mix.tally.get("clawback in parts")).containsKey("exceeds_distribution");
            assertThat(simulation.mix.tally.get("clawback reversal"))
                    .containsKeys("invalid_state", "insufficient_funds");
            assertThat(simulation.mix.tally.get("credit void")).containsKey("invalid_state");
            assertThat(simulation.mix.tally.get("merge")).containsKey("invalid_state");
            assertThat(reached).containsKeys(Milestone.values());
            assertThat(simulation.model.payouts.statesReached)
                    .containsExactly(
                            "cancelled", "completed", "failed", "held", "needs_review", "processing", "returned");
        }
    }
}
