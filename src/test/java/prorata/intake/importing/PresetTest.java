package prorata.intake.importing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static prorata.intake.importing.Importer.counts;

import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import prorata.support.Answer;
import prorata.support.TestLedger;

class PresetTest {
    @RegisterExtension
    static final TestLedger LEDGER = new TestLedger();

    private final Importer importer = Importer.on(LEDGER);

    @Test
    void payPalRowsAreSortedByKindAndAFullRefundAlsoBearsTheKeptFee() {
        Answer done = importer.post("wait=true", """
                Date,Time,TimeZone,Type,Status,Currency,Gross,Fee,Net,Transaction ID,Reference Txn ID,Invoice Number
                20/01/2025,10:00:00,PST,Website Payment,Completed,USD,100.00,-3.00,97.00,P1,B9,inv-1
                21/01/2025,10:00:00,PST,Payment Refund,Completed,USD,-100.00,0.00,-100.00,P2,P1,inv-1
                22/01/2025,10:00:00,PST,Website Payment,Completed,USD,-40.00,0.00,-40.00,P3,,
                22/01/2025,11:00:00,PST,Website Payment,Pending,USD,40.00,0.00,40.00,P4,,
                23/01/2025,10:00:00,PST,General Withdrawal,Completed,USD,-9.00,0.00,-9.00,P5,,
                """.getBytes(UTF_8));
        assertThat(counts(done)).isEqualTo("completed 1 1 3 0 0");
        assertThat(done.each("/skipped_rows", "reason"))
                .containsExactly("a payment that you made", "Status is 'Pending'", "Type is 'General Withdrawal'");
        assertThat(importer.api().get("/distributions?reference=inv-1").at("/data/0/occurred_at"))
                .isEqualTo("2025-01-20T18:00:00Z");
        assertThat(importer.api().get("/clawbacks?reference=inv-1").each("/data", "amount"))
                .containsExactly("97.00", "3.00");
    }

    @Test
    void aSaleClawedBackByHandIsNotDebitedAgainAsAKeptFee() {
        String header =
                "Date,Time,TimeZone,Type,Status,Currency,Gross,Fee,Net,Transaction ID,Reference Txn ID,Invoice Number\n";
        importer.send(
                        "",
                        header
                                + "20/01/2025,10:00:00,PST,Website Payment,Completed,USD,100.00,-3.00,97.00,H1,,by-hand\n")
                .expect(201);
        String sale = importer.api().get("/distributions?reference=by-hand").at("/data/0/id");
        importer.api()
                .post("/clawbacks", "{'distribution':'" + sale + "','amount':'97.00','reason':'refund'}")
                .expect(201);
        Answer refund = importer.send(
                "",
                header + "21/01/2025,10:00:00,PST,Payment Refund,Completed,USD,-100.00,0.00,-100.00,H2,H1,by-hand\n");
        assertThat(counts(refund)).isEqualTo("completed_with_errors 0 0 0 0 1");
        assertThat(refund.each("/faults", "code")).containsExactly("exceeds_distribution");
    }

    @Test
    void aDryRunSplitsAKeptFeeWithTheRolesOfItsSaleUnderTheRuleOfItsDay() {
        Importer strict = Importer.needingASeller(LEDGER);
        String header = "Date,Time,TimeZone,Type,Status,Currency,Gross,Net,Transaction ID,Reference Txn ID,Artist\n";
        String sale = "20/01/2025,10:00:00,UTC,Website Payment,Completed,USD,100.00,97.00,%s,,Wim\n";
        String refund = "%s,UTC,Payment Refund,Completed,USD,-100.00,-100.00,%s,%s,\n";
        strict.send("role.seller=Artist", header + sale.formatted("K1")).expect(201);
        String version = strict.api()
                .post("/rules", "{'name':'" + strict.rule() + "','shares':[{'role':'label','share':'100%'}]}")
                .expect(201)
                .id();
        strict.api()
                .post("/rules/" + version + "/activate", "{'reason':'sold'}")
                .expect(200);
        String now = DateTimeFormatter.ofPattern("dd/MM/yyyy,HH:mm:ss")
                .format(LEDGER.clock.instant().atZone(ZoneOffset.UTC));
        String file = header
                + sale.formatted("K2")
                + refund.formatted(now, "K3", "K1")
                + refund.formatted(now, "K4", "K2")
                + refund.formatted("21/01/2025,10:00:00", "K5", "K1")
                + refund.formatted("21/01/2025,10:00:00", "K6", "K2");
        Answer preview = strict.send("role.seller=Artist&dry_run=true", file).expect(200);
        Answer done = strict.send("role.seller=Artist", file).expect(201);
        assertThat(counts(done)).isEqualTo("completed_with_errors 1 2 0 0 2");
        assertThat(done.each("/faults", "code")).containsOnly("missing_role");
        assertThat(preview.at("/faults")).isEqualTo(done.at("/faults"));
        assertThat(counts(preview)).isEqualTo(counts(done));
    }

    @Test
    void aPresetsRowIsKnownAgainAfterItsStatusHasChanged() {
        String file = """
                Transaction Date,Type,Order,Payout Status,Payout Date,Amount,Fee,Net,Currency
                2025-03-03 10:00:00 -0500,charge,#101,%s,41.60,1.50,40.10,USD
                """;
        assertThat(counts(importer.send("", file.formatted("pending,")))).isEqualTo("completed 1 0 0 0 0");
        String next = "2025-03-04 10:00:00 -0500,charge,#102,pending,,41.60,1.50,40.10,USD\n";
        assertThat(counts(importer.send("", file.formatted("paid,2025-03-05") + next)))
                .isEqualTo("completed 1 0 0 1 0");
    }

    @Test
    void aRowUnderAnotherOrderIsAnotherSaleThoughItsOwnCellsAreTheSame() {
        String options = "asset=USD&amount=Price&reference=Order&fill_down=Order";
        String file = "Order,Item,Price\n%s,Mug,9.00\n,Pen,2.00\n";
        assertThat(counts(importer.send(options, file.formatted("A")))).isEqualTo("completed 2 0 0 0 0");
        assertThat(counts(importer.send(options, file.formatted("B")))).isEqualTo("completed 2 0 0 0 0");
        assertThat(counts(importer.send(options, file.formatted("A")))).isEqualTo("completed 0 0 0 2 0");
    }

    @Test
    void aFullRefundOfAStripeChargeAlsoBearsTheKeptFee() {
        Answer done = importer.send("role.seller=who", """
                balance_transaction_id,created_utc,currency,net,reporting_category,charge_id,who
                txn_k1,2025-01-05 10:00:00,usd,48.25,charge,ch_k,Kept
                txn_k2,2025-01-06 10:00:00,usd,-50.00,refund,ch_k,
                """);
        assertThat(counts(done)).isEqualTo("completed 1 1 0 0 0");
        assertThat(done.at("/totals/USD/net")).isEqualTo("-1.75");
    }

    @Test
    void stripeIsSplitAfterFeesAndNeverInAnotherCurrency() {
        String file = """
                balance_transaction_id,created_utc,currency,gross,fee,net,reporting_category
                txn_1,2025-01-05 10:00:00,eur,10.00,0.40,9.60,charge
                txn_2,2025-01-06 10:00:00,eur,-2.00,0.00,-2.00,refund
                txn_3,2025-01-07 10:00:00,eur,-7.00,0.00,-7.00,payout
                """;
        assertThat(importer.send("dry_run=true", file).at("/totals/EUR/net")).isEqualTo("7.60");
        assertThat(importer.send("dry_run=true&amount=gross", file).at("/totals/EUR/net"))
                .isEqualTo("8.00");
        assertThat(importer.send("dry_run=true&preset=none&amount=net&asset_column=currency", file)
                        .at("/totals/EUR/net"))
                .isEqualTo("0.60");
        assertThat(importer.send("asset=USD", file).refused(422, "invalid_file"))
                .contains("The row is in 'EUR'");
    }

    @Test
    void applesFooterIsNotDataAndDistroKidNeedsAFineAsset() {
        Answer apple = importer.send("", """
                Start Date\tEnd Date\tQuantity\tPartner Share\tExtended Partner Share\tPartner Share Currency
                01/05/2025\t02/01/2025\t3\t0.70\t2.10\tGBP
                Total_Rows\t1
                Total_Amount\t2.10
                Country Of Sale\tPartner Share Currency\tQuantity\tExtended Partner Share
                GB\tGBP\t3\t2.10
                """);
        assertThat(counts(apple)).isEqualTo("completed 1 0 0 0 0");
        assertThat(apple.each("/other_rows", "reason")).containsExactly("totals", "below the data");
        String royalties =
                "Reporting Date\tSale Month\tStore\tEarnings (USD)\n2025-02-02\t2024-11\tRadio\t0.00412345\n";
        assertThat(importer.send("", royalties).refused(422, "invalid_file"))
                .contains("round=carry", "round=half_even");
        importer.api()
                .send("PUT", "/assets/USD8", "{'scale':8,'currency':'USD'}")
                .expect(200);
        assertThat(importer.send("asset=USD8", royalties).at("/totals/USD8/net"))
                .isEqualTo("0.00412345");
    }
}
