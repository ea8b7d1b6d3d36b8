package prorata.platform.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReadPoolTest {
    @Test
    void aStopThatInterruptsTheWaitForAConnectionIsNotTakenForDamage(@TempDir Path directory) {
        try (TestStore db = new TestStore(directory)) {
            assertThat(interruptWhileHolding(db.store, ReadPool.MAX_CONNECTIONS).kind())
                    .isEqualTo(StoreFault.Kind.UNAVAILABLE);
        }
    }

    private static StoreFault interruptWhileHolding(Store store, int connections) {
        if (connections > 0) {
            return store.lookUp(view -> interruptWhileHolding(store, connections - 1));
        }
        Thread.currentThread().interrupt();
        StoreFault fault = catchThrowableOfType(StoreFault.class, () -> store.lookUp(View::now));
        assertThat(Thread.interrupted()).isTrue();
        return fault;
    }
}
