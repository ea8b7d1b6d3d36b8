package prorata.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import prorata.support.Jar;
import prorata.support.Programs;

class FullDiskIT {
    @TempDir
    Path directory;

    @Test
    void aFullDiskGives503AndFreeingItIsAllThatIsNeeded() throws Exception {
        // The mount is private to the server, and ends with it however the test does.
        List<String> onSmallDisk = List.of(
                Programs.require("unshare").toString(),
                "--map-root-user",
                "--mount",
                "sh",
                "-c",
                "mkdir -p data && mount -t tmpfs -o size=64m tmpfs data && exec \"$@\"",
                "sh");
        Assumptions.assumeTrue(
                succeeds(Stream.concat(onSmallDisk.stream(), Stream.of("true")).toList()),
                "Mounting is not allowed here");

        try (Server server = new Server(new Jar(directory), onSmallDisk).start();
                Load load = new Load(server)) {
            Path ballast = Path.of("/proc/" + server.pid() + "/cwd/data/ballast");
            for (int round = 0; round < 2; round++) {
                load.awaitWrites(100);
                assertThatThrownBy(() -> Files.write(ballast, new byte[65 << 20]))
                        .isInstanceOf(IOException.class);
                awaitRefusals(server, load);
                Files.delete(ballast);
            }
            load.awaitWrites(100);
            load.finishAndCheck();
        }
    }

    /** Any user may limit the size of their own process's files. SQLite sees a failed write, in mid-file too. */
    @Test
    void filesThatCannotGrowGive503UntilTheyCan() throws Exception {
        String prlimit = Programs.require("prlimit").toString();
        try (Server server = new Server(new Jar(directory)).start();
                Load load = new Load(server)) {
            String pid = "--pid=" + server.pid();
            load.awaitWrites(100);
            assertThat(succeeds(List.of(
                            prlimit, pid, "--fsize=" + Files.size(directory.resolve("data/ledger.db-wal")) + ":")))
                    .isTrue();
            awaitRefusals(server, load);
            assertThat(succeeds(List.of(prlimit, pid, "--fsize=unlimited:"))).isTrue();
            load.awaitWrites(100);
            load.finishAndCheck();
        }
    }

    private static void awaitRefusals(Server server, Load load) {
        int before = load.turnedAway.get();
        load.awaitThat("503 for writes", () -> load.turnedAway.get() >= before + 50);
        server.admin().get("/payees/artist").expect(200);
    }

    private boolean succeeds(List<String> command) throws IOException, InterruptedException {
        return new ProcessBuilder(command).directory(directory.toFile()).start().waitFor() == 0;
    }
}
