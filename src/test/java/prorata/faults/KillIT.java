package prorata.faults;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import prorata.support.Jar;
import prorata.support.Postgres;

class KillIT {
    private static final int KILLS = Integer.getInteger("faults.kills", 2);
    private static final int RESTATED_SALES = 2000;

    @Test
    void sigkillUnderLoadLosesNoAcknowledgedWriteAndAppliesNoneTwice(@TempDir Path directory) {
        Random random = new Random(KILLS);
        Jar jar = jar(directory).with("PRORATA_SETTLEMENT_INTERVAL", "200ms");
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

    @Test
    void sigkillHalfWayThroughARestatementCorrectsEachSaleOnce(@TempDir Path directory) {
        try (KilledRestatement restatement = new KilledRestatement(jar(directory))) {
            assertThat(restatement.run(RESTATED_SALES).beforeKill()).isLessThan(RESTATED_SALES);
        }
    }

    private static Jar jar(Path directory) {
        return new Jar(directory).with("PRORATA_DATABASE_URL", Postgres.isUnderTest() ? Postgres.newDatabase() : "");
    }
}
