package prorata.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import prorata.platform.store.sqlite.SqliteFile;
import prorata.support.Answer;
import prorata.support.Client;
import prorata.support.Jar;
import prorata.support.Programs;
import prorata.support.Shop;
import prorata.support.Together;

class StoppingIT {
    private static final int CLIENTS = 16;

    @TempDir
    Path directory;

    @ParameterizedTest
    @ValueSource(strings = {"TERM", "INT"})
    void aSignalUnderLoadAnswersEveryWriteThatItCommitsAndLeavesOneWholeFile(String signal) throws Exception {
        // A build that runs in the background hands SIGINT down as ignored.
        List<String> withSigint =
                List.of(Programs.require("perl").toString(), "-e", "$SIG{INT} = 'DEFAULT'; exec @ARGV");
        AtomicInteger acknowledged = new AtomicInteger();
        try (Jar.Running server = new Jar(directory).startUnder(withSigint, "serve")) {
            Client admin = server.admin();
            CompletableFuture<?> load = CompletableFuture.runAsync(
                    () -> Together.run(CLIENTS, i -> writeUntilTurnedAway(admin, acknowledged)));
            await().atMost(Duration.ofMinutes(1)).until(() -> acknowledged.get() > 200);
            assertThat(new ProcessBuilder(
                                    "sh",
                                    "-c",
                                    "kill -" + signal + " " + server.process().pid())
                            .start()
                            .waitFor())
                    .isZero();

            assertThat(server.awaitExit()
                            .expect(signal.equals("TERM") ? 143 : 130)
                            .err())
                    .doesNotContain("ERROR");
            load.join();
        }
        assertThat(directory.resolve("data/ledger.db-wal").toFile().length()).isZero();
        Path alone = Files.copy(directory.resolve("data/ledger.db"), directory.resolve("alone.db"));
        assertThat(new SqliteFile(alone).verify().id().value()).isEqualTo(acknowledged.get());
    }

    private static boolean writeUntilTurnedAway(Client admin, AtomicInteger acknowledged) {
        try {
            while (true) {
                Answer answer = admin.post("/transfers", Shop.transfer("world", "till", "0.01"));
                if (answer.status() == 503) {
                    return true;
                }
                answer.expect(201);
                acknowledged.incrementAndGet();
            }
        } catch (UncheckedIOException closed) {
            return false;
        }
    }
}
