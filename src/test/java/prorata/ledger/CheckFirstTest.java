package prorata.ledger;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import prorata.support.Client;
import prorata.support.PreparedSql;
import prorata.support.TestLedger;

/** A command that is refused after a write makes its whole group run again, with savepoints. */
class CheckFirstTest {
    @RegisterExtension
    static final TestLedger LEDGER = new TestLedger();

    private static final String MONEY = "'asset':'USD','amount':'1.00'";

    @Test
    void aRefusalForLackOfFundsNeedsNoSavepoint() {
        Client api = LEDGER.admin();
        List<String> whenRefused = PreparedSql.during(() -> Map.of(
                        "/escrows", "'from':'poor','to':'x'",
                        "/rewards", "'source':'poor','program':'p','period':'1','scores':[{'payee':'x','score':1}]",
                        "/credits", "'source':'poor','payee':'x'",
                        "/payouts", "'payee':'poor'")
                .forEach((path, fields) ->
                        api.post(path, "{" + MONEY + "," + fields + "}").refused(422, "insufficient_funds")));
        assertThat(whenRefused).noneMatch(sql -> sql.startsWith("SAVEPOINT"));

        // A dry run always takes one, which shows that the log would have had it.
        List<String> inADryRun =
                PreparedSql.during(() -> api.post("/escrows?dry_run=true", "{" + MONEY + ",'from':'world','to':'x'}")
                        .expect(200));
        assertThat(inADryRun).anyMatch(sql -> sql.startsWith("SAVEPOINT"));
    }
}
