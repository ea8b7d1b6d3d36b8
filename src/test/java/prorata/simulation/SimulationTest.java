package prorata.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.api.Test;
import prorata.support.Behaviour;
import prorata.support.TestLedger;

@Behaviour
class SimulationTest {
    private static final long SEED = Long.getLong("simulation.seed", 1);
    private static final int OPERATIONS = Integer.getInteger("simulation.operations", 5000);

    @Test
    void everyAnswerIsOneThatTheModelAllows() throws IOException {
        System.out.println("Simulation: seed " + SEED + ", " + OPERATIONS + " operations");
        try (TestLedger ledger = new TestLedger();
                Wire wire = new Wire()) {
            Simulation simulation = new Simulation(SEED, ledger, wire);
            simulation.run(OPERATIONS);
            simulation.mix.tally.forEach(
                    (kind, outcomes) -> System.out.println("Simulation: " + kind + " " + outcomes));
            System.out.println("Simulation: " + simulation.model.books.reached.times);

            assertThat(Coverage.missing(simulation.model, simulation.mix))
                    .as("what the run did not reach")
                    .isEmpty();
        }
    }
}
