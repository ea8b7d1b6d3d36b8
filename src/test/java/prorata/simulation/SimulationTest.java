package prorata.simulation;

import java.io.IOException;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import prorata.support.Behaviour;
import prorata.support.TestLedger;

@Behaviour
class SimulationTest {
    private static final long SEED = Long.getLong("simulation.seed", 1);
    private static final int OPERATIONS = Integer.getInteger("simulation.operations", 5000);

    private static final int RUNS = Integer.getInteger("simulation.runs", 1);
    private static final Coverage COVERAGE = new Coverage((long) RUNS * OPERATIONS);

    static LongStream seeds() {
        return LongStream.range(SEED, SEED + RUNS);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void everyAnswerIsOneThatTheModelAllows(long seed) throws IOException {
        System.out.println("Simulation: seed " + seed + ", " + OPERATIONS + " operations");
        try (TestLedger ledger = new TestLedger();
                Wire wire = new Wire()) {
            Simulation simulation = new Simulation(seed, ledger, wire);
            simulation.run(OPERATIONS, COVERAGE);
            simulation.mix.tally.forEach(
                    (kind, outcomes) -> System.out.println("Simulation: " + kind + " " + outcomes));
            System.out.println("Simulation: " + simulation.model.books.reached.times);
        }
    }

    @AfterAll
    static void everyPathWasReached() {
        COVERAGE.requireComplete();
    }
}
