package prorata.faults;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.stream.IntStream;
import prorata.support.Answer;
import prorata.support.Client;
import tools.jackson.databind.JsonNode;

/**
 * Clients that write without pause, and repeat a write under its key until it is acknowledged. Each lane has one client
 * for each server, all sending the lane's present write, so several servers race for every key. One more client follows
 * the event feed.
 */
final class Load implements AutoCloseable {
    private static final int LANES = 8;
    private static final int REPEATS_PER_LANE = 20;
    private static final Duration RETRY_PAUSE = Duration.ofMillis(50);

    final Acknowledgements acknowledged = new Acknowledgements();
    /** Answers of 503. */
    final AtomicInteger turnedAway = new AtomicInteger();

    private final List<Server> servers;
    private final AtomicIntegerArray places = new AtomicIntegerArray(LANES);
    private final List<JsonNode> feed = new ArrayList<>();
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final List<CompletableFuture<Void>> clients = new ArrayList<>();
    private volatile CompletableFuture<Void> nextAnswer = new CompletableFuture<>();
    private volatile boolean finishing;

    Load(Server... targets) {
        servers = List.of(targets);
        Acknowledgements.prepare(targets[0].admin());
        for (Server server : servers) {
            IntStream.range(0, LANES)
                    .forEach(lane -> clients.add(CompletableFuture.runAsync(() -> write(server, lane), threads)));
        }
        clients.add(CompletableFuture.runAsync(this::follow, threads));
    }

    void awaitWrites(int more) {
        int target = acknowledged.count() + more;
        awaitThat(more + " more writes", () -> acknowledged.count() >= target);
    }

    /** Strikes from the thread that has just been answered, which is when an answer sent too early would be a lie. */
    void killAfter(int writes, Server victim) {
        awaitWrites(writes);
        CompletableFuture<Void> answered = new CompletableFuture<>();
        CompletableFuture<Void> killed = answered.thenRun(victim::kill);
        nextAnswer = answered;
        awaitThat("the kill", killed::isDone);
        killed.join();
    }

    /** Fails as soon as a client has. */
    void awaitThat(String what, BooleanSupplier condition) {
        Patience.waitFor(what).until(() -> {
            clients.stream().filter(CompletableFuture::isDone).forEach(CompletableFuture::join);
            return condition.getAsBoolean();
        });
    }

    /** Has every write that was begun acknowledged, and then checks the ledger against all that the clients saw. */
    void finishAndCheck() {
        finishing = true;
        awaitThat("the last writes", () -> clients.stream().allMatch(CompletableFuture::isDone));
        clients.forEach(CompletableFuture::join);
        Client admin = servers.get(0).admin();
        repeatOldWrites();
        acknowledged.requireAppliedOnce(admin);
        List<JsonNode> events = admin.all("/events?limit=1000");
        assertThat(feed).isNotEmpty().hasSizeLessThanOrEqualTo(events.size());
        for (int i = 0; i < events.size(); i++) {
            assertThat(events.get(i).get("id").asString())
                    .as("the feed has no gaps")
                    .isEqualTo(Integer.toString(i + 1));
            if (i < feed.size()) {
                assertThat(feed.get(i)).as("an event as it was followed live").isEqualTo(events.get(i));
            }
        }
        Verdicts.requireReconciled(admin);
    }

    @Override
    public void close() {
        threads.shutdownNow();
    }

    /** Keys must outlive the faults too, so writes from all through the run are sent again. */
    private void repeatOldWrites() {
        for (int lane = 0; lane < LANES; lane++) {
            int end = places.get(lane);
            for (int place = 0; place < end; place += end / REPEATS_PER_LANE + 1) {
                Write write = Write.of(lane, place);
                assertThat(send(servers.get(0), write))
                        .as("%s is answered", write)
                        .isTrue();
            }
        }
    }

    private void write(Server server, int lane) {
        boolean settled = true;
        while (!(finishing && settled) && !threads.isShutdown()) {
            int place = places.get(lane);
            settled = send(server, Write.of(lane, place));
            if (settled) {
                places.compareAndSet(lane, place, place + 1);
            } else {
                LockSupport.parkNanos(RETRY_PAUSE.toNanos());
            }
        }
    }

    private boolean send(Server server, Write write) {
        Answer answer = call(server, api -> api.post(write.kind().path, write.body(), write.key()))
                .orElse(null);
        if (answer == null) {
            return false;
        }
        nextAnswer.complete(null);
        boolean replayed = answer.header("Idempotent-Replayed") != null;
        switch (write.kind()) {
            case SETTLEMENT -> answer.expect(200);
            case TRANSFER, SALE -> acknowledged.add(write, answer.expect(201).id(), replayed);
            case BATCH -> {
                JsonNode results = answer.expect(200).json().get("results");
                List<Write> items = write.items();
                for (int i = 0; i < items.size(); i++) {
                    assertThat(results.get(i).get("status").asInt())
                            .as(answer.body())
                            .isEqualTo(201);
                    acknowledged.add(
                            items.get(i),
                            results.get(i).get("id").asString(),
                            results.get(i).has("replayed"));
                }
            }
            case PAYOUT -> {
                acknowledged.add(write, answer.expect(201).at("/entry"), replayed);
                return complete(server, answer.id());
            }
        }
        return true;
    }

    /** Under a new key each time, so that only the payout's state keeps it from being completed twice. */
    private boolean complete(Server server, String payout) {
        Optional<Answer> answer = call(server, api -> api.post("/payouts/" + payout + "/complete"));
        answer.ifPresent(given -> {
            if (given.status() == 200) {
                acknowledged.addFirstAnswer("completing payout " + payout);
            } else {
                given.refused(409, "invalid_state");
            }
        });
        return answer.isPresent();
    }

    private void follow() {
        for (int turn = 0; !finishing && !threads.isShutdown(); turn++) {
            String after =
                    feed.isEmpty() ? "0" : feed.get(feed.size() - 1).get("id").asString();
            call(servers.get(turn % servers.size()), api -> api.get("/events?limit=1000&after=" + after))
                    .ifPresent(page -> page.expect(200).json().get("data").forEach(feed::add));
            LockSupport.parkNanos(RETRY_PAUSE.toNanos());
        }
    }

    /** Empty if the request should be repeated. */
    private Optional<Answer> call(Server server, Function<Client, Answer> request) {
        Optional<Answer> answer = server.call(request);
        if (answer.isPresent() && answer.get().status() == 503) {
            Verdicts.requireUnavailable(answer.get());
            turnedAway.incrementAndGet();
            return Optional.empty();
        }
        return answer;
    }
}
