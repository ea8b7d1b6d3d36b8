package prorata.platform.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import prorata.platform.value.Pause;
import prorata.refusal.Refusal;

class ChunkPipeTest {
    private final List<Integer> taken = new ArrayList<>();

    @Test
    void everyItemComesOnceAndInOrder() {
        try (ChunkPipe<Integer> pipe = new ChunkPipe<>(7, taken::addAll)) {
            IntStream.range(0, 1000).forEach(pipe::add);
            pipe.finish();

            assertThat(taken).isEqualTo(IntStream.range(0, 1000).boxed().toList());
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 1000})
    void aRefusalReachesTheCallerAsItIsAndStopsBothSides(int items) {
        Refusal refusal = Table.invalid("No.");
        AtomicInteger made = new AtomicInteger();
        try (ChunkPipe<Integer> pipe = new ChunkPipe<>(1, chunk -> {
            taken.addAll(chunk);
            throw refusal;
        })) {
            assertThatThrownBy(() -> {
                        IntStream.range(0, items).forEach(item -> pipe.add(made.getAndIncrement()));
                        pipe.finish();
                    })
                    .isSameAs(refusal);
        }

        assertThat(taken).containsExactly(0);
        assertThat(made).hasValueLessThanOrEqualTo(3);
    }

    @Test
    void closingWaitsForWhatIsUnderWay() {
        try (ChunkPipe<Integer> pipe = new ChunkPipe<>(1, chunk -> {
            Pause.of(Duration.ofMillis(50));
            taken.addAll(chunk);
        })) {
            pipe.add(1);
        }

        assertThat(taken).containsExactly(1);
    }
}
