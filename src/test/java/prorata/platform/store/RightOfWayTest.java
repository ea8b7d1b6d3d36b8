package prorata.platform.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class RightOfWayTest {
    private static final Duration NEVER_RUNS_OUT = Duration.ofHours(1);

    private final CompletableFuture<Boolean> released = new CompletableFuture<>();

    @AfterEach
    void release() {
        released.complete(true);
    }

    @Test
    void turnsGoInOrderOfArrivalAndOnlySoManyAtOnce() {
        Turns turns = new Turns(() -> 1, NEVER_RUNS_OUT);
        List<Integer> order = new CopyOnWriteArrayList<>();
        startAndLetBlock(() -> turns.inTurn(released::join));
        for (int i = 0; i < 5; i++) {
            int place = i;
            startAndLetBlock(() -> turns.inTurn(() -> order.add(place)));
        }
        assertThat(order).isEmpty();

        release();
        await().atMost(Duration.ofMinutes(1))
                .untilAsserted(() -> assertThat(order).containsExactly(0, 1, 2, 3, 4));
    }

    @Test
    void slowWorkLosesItsTurnAndGoesOn() {
        Turns turns = new Turns(() -> 1);
        Thread slow = startAndLetBlock(() -> turns.inTurn(released::join));

        assertThat(turns.inTurn(slow::isAlive)).isTrue();
    }

    @Test
    void workThatFailsOrIsInterruptedWhileWaitingKeepsNoTurn() throws InterruptedException {
        Turns turns = new Turns(() -> 1, NEVER_RUNS_OUT);
        assertThatThrownBy(() -> turns.inTurn(() -> {
                    throw new IllegalStateException("broken");
                }))
                .hasMessage("broken");
        startAndLetBlock(() -> turns.inTurn(released::join));
        CompletableFuture<Boolean> sawInterrupt = new CompletableFuture<>();
        Thread waiter = startAndLetBlock(() -> turns.inTurn(() -> sawInterrupt.complete(Thread.interrupted())));
        waiter.interrupt();
        waiter.join();
        release();

        assertThat(sawInterrupt).isCompletedWithValue(true);
        assertThat(turns.inTurn(() -> "next")).isEqualTo("next");
    }

    @Test
    void choresRestOnlyWhileThereIsACrowdAndReadsStillGetThrough() {
        RightOfWay rightOfWay = new RightOfWay(true);
        long worked = Duration.ofMillis(10).toNanos();
        for (int i = 0; i < RightOfWay.CROWD; i++) {
            startAndLetBlock(() -> rightOfWay.write(released::join));
        }
        assertThat(rightOfWay.restAfter(worked)).isZero();

        startAndLetBlock(() -> rightOfWay.write(released::join));
        assertThat(rightOfWay.read(() -> rightOfWay.restAfter(worked))).isEqualTo(Duration.ofMillis(40));
        assertThat(rightOfWay.read(
                        () -> rightOfWay.restAfter(Duration.ofMinutes(1).toNanos())))
                .isEqualTo(Duration.ofSeconds(1));

        release();
        await().atMost(Duration.ofMinutes(1))
                .until(() -> rightOfWay.restAfter(worked).isZero());
    }

    private static Thread startAndLetBlock(Runnable work) {
        Thread thread = new Thread(work);
        thread.start();
        await().atMost(Duration.ofMinutes(1))
                .pollInterval(Duration.ofMillis(1))
                .until(() ->
                        Set.of(Thread.State.WAITING, Thread.State.TIMED_WAITING).contains(thread.getState()));
        return thread;
    }
}
