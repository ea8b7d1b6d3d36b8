package prorata.intake.importing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static prorata.intake.importing.Importer.counts;

import java.time.Duration;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import prorata.support.Answer;
import prorata.support.Behaviour;
import prorata.support.Shop;
import prorata.support.TestLedger;

@Behaviour
class StripeRowsTest {
    @RegisterExtension
    static final TestLedger LEDGER = new TestLedger().reconciled();

    private static final String OPTIONS = "role.seller=seller";

    private final Importer importer = Importer.on(LEDGER);
    private final String pier = Shop.unique("pier");

    @Test
    void aRefundComesOutOfItsChargeWhereverItStandsAndTheRestIsSplitByTheRule() {
        Answer done = importer.previewAndSend(
                OPTIONS,
                report("t3,-20,refund,c1,", "t1,50,charge,c1," + pier, "t4,-45,dispute,c1,", "t5,-10,refund,c0,"));

        assertThat(counts(done)).isEqualTo("completed 1 3 0 0 0");
        Answer refunds = importer.api().get("/imports/" + done.id() + "/clawbacks");
        assertThat(refunds.each("/data", "amount")).containsExactly("20.00", "30.00", "15.00", "10.00");
        assertThat(refunds.json().get("data").valueStream().map(refund -> refund.has("distribution")))
                .containsExactly(true, true, false, false);
        assertThat(importer.earned(pier)).isEqualTo("-10.50");
        assertThat(importer.earned(importer.house())).isEqualTo("-14.50");

        assertThat(importer.send(OPTIONS + "&unknown_sale=fail", report("t6,-1,refund,c9,"))
                        .each("/faults", "code"))
                .containsExactly("not_found");
    }

    @Test
    void aDisputeThatIsWonGoesBackToTheChargesPayeesWhateverTheRuleHasBecome() {
        importer.send(OPTIONS, report("t1,100,charge,c1," + pier, "t2,-100,dispute,c1,"))
                .expect(201);
        String version = importer.api()
                .post(
                        "/rules",
                        "{'name':'" + importer.rule()
                                + "','shares':[{'role':'seller','fallback':'buyer','share':'1%'},{'payee':'buyer','share':'99%'}]}")
                .id();
        importer.api()
                .post("/rules/" + version + "/activate", "{'reason':'sold'}")
                .expect(200);
        String now = LEDGER.clock.instant().toString();

        importer.previewAndSend(OPTIONS, report("t3,100,dispute_reversal,c1,").replace("2025-06-01 10:00:00", now));

        assertThat(importer.earned(pier)).isEqualTo("70.00");
        assertThat(importer.earned(importer.house())).isEqualTo("30.00");
    }

    @Test
    void aDisputeThatIsWonAfterARestatementGoesToTheChargesNewPayees() {
        importer.send(OPTIONS, report("t1,100,charge,c1," + pier)).expect(201);
        String heir = restateForAnHeir("2025-01-01");

        importer.previewAndSend(OPTIONS, report("t2,-100,dispute,c1,", "t3,100,dispute_reversal,c1,"));

        assertThat(List.of(importer.earned(pier), importer.earned(heir))).containsExactly("0.00", "100.00");
    }

    @Test
    void aRestatementThatLeavesAChargeAloneLeavesItsWonDisputeToo() {
        importer.send(OPTIONS, report("t1,100,charge,c1," + pier, "t2,-100,dispute,c1,"))
                .expect(201);
        importer.send(OPTIONS, report("t3,100,dispute_reversal,c1,").replace("2025-06-01", "2025-08-01"))
                .expect(201);

        String heir = restateForAnHeir("2025-07-01");

        assertThat(List.of(importer.earned(pier), importer.earned(heir))).containsExactly("70.00", "0.00");
    }

    @Test
    void theMoneyOfAWonDisputeDoesNotPassForItsCharge() {
        importer.send(OPTIONS, report("t2,10,dispute_reversal,c1,")).expect(201);
        importer.previewAndSend(OPTIONS, report("t1,100,charge,c1," + pier, "t3,-50,refund,c1,"));

        assertThat(importer.earned(pier)).isEqualTo("35.00");
    }

    @Test
    void aBalanceTransactionIsPostedOnceInAnyFeed() {
        String charge = "t1,50,charge,c1," + pier;
        importer.send(OPTIONS, report(charge)).expect(201);

        assertThat(counts(importer.post(
                        "wait=true&" + OPTIONS,
                        report(charge, "t2,-20,refund,c1,").getBytes(UTF_8))))
                .isEqualTo("completed 0 1 0 1 0");
        assertThat(counts(importer.post(
                        "wait=true&feed=third&" + OPTIONS,
                        report(charge, "t2,-20,refund,c1,", "t3,-10,refund,c1,").getBytes(UTF_8))))
                .isEqualTo("completed 0 1 0 2 0");
        assertThat(importer.earned(pier)).isEqualTo("14.00");
    }

    /** Gives the new payee, who has all of the sales since a day. */
    private String restateForAnHeir(String since) {
        String heir = Shop.unique("heir");
        String version = importer.api()
                .post(
                        "/rules",
                        "{'name':'" + importer.rule() + "','restate_from':'" + since + "T00:00:00Z','shares':"
                                + Shop.shares(heir, "100%") + "}")
                .id();
        importer.api()
                .post("/rules/" + version + "/activate", "{'reason':'mistyped'}")
                .expect(200);
        LEDGER.pass(Duration.ZERO);
        return heir;
    }

    /** From an id, net, category, charge and seller. The ids and charges are this test's own. */
    private String report(String... rows) {
        return Stream.of(rows)
                .map(row -> "2025-06-01 10:00:00,usd," + importer.rule()
                        + row.replaceFirst(",(c[0-9]),", "," + importer.rule() + "$1,") + "\n")
                .collect(Collectors.joining(
                        "",
                        "created_utc,currency,balance_transaction_id,net,reporting_category,charge_id,seller\n",
                        ""));
    }
}
