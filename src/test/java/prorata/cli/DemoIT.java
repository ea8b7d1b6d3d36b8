package prorata.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import prorata.console.Visitor;
import prorata.support.Answer;
import prorata.support.Client;
import prorata.support.Jar;

class DemoIT {
    @Test
    void theDemoServesGeneratedBooksThatReconcileAndLeavesNothingBehind(@TempDir Path folder) throws IOException {
        Path real = folder.resolve("real");
        Path sample;
        try (Jar.Running demo =
                new Jar(folder).with("PRORATA_DATA_DIR", real.toString()).start("demo")) {
            Client ownAdmin = demo.admin();
            sample = Path.of(after("import with: ", demo.out()));
            Client operator = ownAdmin.withKey(after("operator +", demo.out()));

            ownAdmin.get("/payees").expect(401);
            assertThat(operator.post("/reconciliations").at("/status")).isEqualTo("ok");
            Visitor proposer = new Visitor(operator::address, new HashMap<>()).signIn(after("proposer +", demo.out()));
            assertThat(proposer.read("/"))
                    .contains(
                            "Every name and sale is generated",
                            "Version 3 of marketplace awaits approval",
                            "1 payout without a result");
            assertThat(proposer.read("/clawbacks?limit=1000")).contains("The buyer disputed the charge. Reversed");
            assertThat(proposer.read("/payouts")).contains("The rest of a cut one");
            operator.withKey(after("approver +", demo.out()))
                    .post("/rules/3/approve")
                    .expect(200);
            Answer imported = operator.send(
                    "POST",
                    "/imports?rule=marketplace&amount=Amount&asset_column=Currency&date=Date&role.seller=Seller&wait=true",
                    Files.readAllBytes(sample));
            assertThat(imported.expect(201).at("/state")).isEqualTo("completed");

            demo.stop();
        }
        assertThat(sample.getParent()).doesNotExist();
        assertThat(real).doesNotExist();
    }

    private static String after(String label, String output) {
        return Pattern.compile(label + "(\\S+)")
                .matcher(output)
                .results()
                .findFirst()
                .orElseThrow()
                .group(1);
    }
}
