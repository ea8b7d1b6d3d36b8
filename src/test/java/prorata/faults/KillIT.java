package prorata.faults;

import java.nio.file.Path;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import prorata.support.Jar;
import prorata.support.Postgres;

class KillIT {
    private static final int KILLS = Integer.getInteger("faults.kills", 2);

    @Test
    void sigkillUnderLoadLosesNoAcknowledgedWriteAndAppliesNoneTwice(@TempDir Path directory) {
        Random random = new Random(KILLS);
        Jar jar = new Jar(directory)
                .with("PRORATA_SETTLEMENT_INTERVAL", "200ms")
                .with("PRORATA_DATABASE_URL", Postgres.isUnderTest() ? Postgres.newDatabase() : "");
        try (Server server = new Server(jar).start();
                Load load = new Load(server)) {
            for (int kill = 1; kill <= KILLS; kill++) {
                load.killAfter(100 + random.nextInt(900), server);
                System.out.println(
                        "Kill " + kill + " of " + KILLS + ", after " + load.acknowledged.count() + " writes");
                server.start();
            }
            load.finishAndCheck();
            System.out.println(load.acknowledged.count() + " writes were applied once; "
                    + load.acknowledged.countKnownOnlyByRepeat()
                    + " had committed unanswered and were found by their repeat");
        }
    }
}
