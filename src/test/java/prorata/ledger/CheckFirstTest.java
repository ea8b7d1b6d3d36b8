package prorata.ledger;

import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.slf4j.LoggerFactory;
import prorata.platform.store.Session;
import prorata.support.Client;
import prorata.support.TestLedger;

/** A command that is refused after a write makes its whole group run again, with savepoints. */
class CheckFirstTest {
    @RegisterExtension
    static final TestLedger LEDGER = new TestLedger();

    private static final String MONEY = "'asset':'USD','amount':'1.00'";

    @Test
    void aRefusalForLackOfFundsNeedsNoSavepoint() {
        Client api = LEDGER.admin();
        ListAppender<ILoggingEvent> prepared = new ListAppender<>();
        Logger log = (Logger) LoggerFactory.getLogger(Session.class);
        prepared.start();
        log.addAppender(prepared);
        log.setAdditive(false);
        log.setLevel(Level.DEBUG);
        try {
            Map.of(
                            "/escrows", "'from':'poor','to':'x'",
                            "/rewards", "'source':'poor','program':'p','period':'1','scores':[{'payee':'x','score':1}]",
                            "/credits", "'source':'poor','payee':'x'",
                            "/payouts", "'payee':'poor'")
                    .forEach((path, fields) ->
                            api.post(path, "{" + MONEY + "," + fields + "}").refused(422, "insufficient_funds"));
            assertThat(prepared.list)
                    .map(ILoggingEvent::getFormattedMessage)
                    .noneMatch(sql -> sql.startsWith("SAVEPOINT"));

            // A dry run always takes one, which shows that the log would have had it.
            api.post("/escrows?dry_run=true", "{" + MONEY + ",'from':'world','to':'x'}")
                    .expect(200);
            assertThat(prepared.list)
                    .map(ILoggingEvent::getFormattedMessage)
                    .anyMatch(sql -> sql.startsWith("SAVEPOINT"));
        } finally {
            log.setLevel(null);
            log.setAdditive(true);
            log.detachAppender(prepared);
        }
    }
}
