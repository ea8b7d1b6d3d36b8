package prorata.intake.importing;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import prorata.platform.table.Scratch;
import prorata.platform.value.Sha256;

class OccurrencesTest {
    @Test
    void itCountsAsAMapDoesWhileItsTablesGrow() {
        Random random = new Random(1);
        Map<Integer, Integer> counts = new HashMap<>();
        try (Scratch scratch = new Scratch()) {
            Occurrences occurrences = new Occurrences(scratch);
            for (int i = 0; i < 150_000; i++) {
                int value = random.nextInt(100_000);
                assertThat(occurrences.count(new Sha256().number(value).finish()))
                        .isEqualTo(counts.merge(value, 1, Integer::sum));
            }
        }
    }
}
