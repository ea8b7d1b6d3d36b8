package prorata.console;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import prorata.platform.jobs.Job;
import prorata.platform.store.Store;
import prorata.support.Answer;
import prorata.support.Behaviour;
import prorata.support.Shop;
import prorata.support.TestLedger;
import prorata.support.Together;

@Behaviour
class FilePagesTest {
    @RegisterExtension
    static final TestLedger LEDGER = new TestLedger();

    private static final String[] COLUMNS = {"amount", "Price", "times", "Qty", "asset", "USD", "reference", "Order"};

    private final Shop shop = new Shop(LEDGER.admin());
    private final Visitor clerk = Visitor.as(LEDGER, "clerk", "import");
    private final String payee = Shop.unique("payee");
    private final String rule = shop.rule(payee, "100%");

    @Test
    void aFileIsPreviewedImportedOnceAndFollowedToItsEnd() {
        String form = upload("Order,Qty,Price,Note\nA-1,2,600.00,<b>x</b>\nA-2,-1,50.00," + "padding ".repeat(100)
                + "\n" + "A-3,0,1.00,free\n".repeat(20_000));
        assertThat(clerk.get(form + "?rule=" + rule).body())
                .contains(
                        "value=\"Price\" selected",
                        "value=\"Qty\" selected",
                        "value=\"Order\" selected",
                        "&lt;b&gt;x",
                        "&lt;i&gt;file.csv");
        assertThat(post(form, "amount", "Price").expect(400).body())
                .contains("“One currency for all rows” or “Currency column” is required", "value=\"Price\" selected");
        String head = shop.head();

        Answer preview = post(form, COLUMNS).expect(200);
        assertThat(Visitor.textOf(preview))
                .contains("Rows 20,002", "Skipped 20,000", "1,200.00 −50.00 1,150.00 USD", "Import 2 rows");
        assertThat(shop.head()).isEqualTo(head);

        String[] confirmed = Stream.concat(Stream.of(COLUMNS), Stream.of("confirm", Visitor.confirmation(preview)))
                .toArray(String[]::new);
        List<String> places =
                Together.run(2, i -> post(form, confirmed).expect(303).header("Location"));
        assertThat(places.get(1)).isEqualTo(places.get(0));
        Answer running = clerk.get(places.get(0));
        assertThat(running.header("Refresh")).isNotNull();
        assertThat(running.body()).contains("<progress");

        LEDGER.pass(Duration.ofMinutes(1));
        assertThat(clerk.get(places.get(0)).header("Refresh")).isNull();
        assertThat(clerk.read("/imports")).contains("Completed 20,002 1,150.00 USD");
        shop.settle();
        assertThat(shop.balance(payee, "available")).isEqualTo("1150.00");
    }

    @Test
    void aPreviewListsBadRowsAndOffersNoImport() {
        Answer preview = post(upload("Order,Qty,Price\nB-1,1,5.00\nB-2,1,lots\n"), COLUMNS)
                .expect(200);
        assertThat(Visitor.textOf(preview)).contains("none of it can be imported", "3 Price");
        assertThat(preview.body()).doesNotContain("name=\"confirm\"");
        assertThat(clerk.upload("/imports?rule=" + rule, "").expect(422).body()).contains("The file is empty");
    }

    @Test
    void aStatementIsMatchedAgainstTheSales() {
        for (String reference : List.of("M-1", "M-2")) {
            LEDGER.admin()
                    .post(
                            "/distributions",
                            "{'rule':'" + rule + "','asset':'USD','amount':'10','reference':'" + reference + "'}")
                    .expect(201);
        }
        String form = clerk.upload("/matches", "Order,Qty,Price\nM-1,1,10.00\nM-2,1,12.50\nM-3,1,1.00\n")
                .expect(303)
                .header("Location");
        clerk.get(form).expect(200);

        assertThat(Visitor.textOf(clerk.get(post(form, COLUMNS).expect(303).header("Location"))))
                .contains(
                        "Matched 1 Amounts differ 1 Only in the file 1 Only in the ledger 0",
                        "Differs 12.50 10.00 2.50 USD");
        assertThat(clerk.read("/matches")).contains("<i>file.csv", "Differs");
    }

    @Test
    void anUploadIsItsOwnersAloneAndIsKeptOnlyForAWhile() {
        List<String> forms = new ArrayList<>();
        for (int i = 0; i < 4; i++) {
            LEDGER.clock.advance(Duration.ofSeconds(1));
            forms.add(upload("Amount\n" + i + "\n") + "?rule=" + rule);
        }
        clerk.get(forms.get(0)).expect(404);
        clerk.get(forms.get(1)).expect(200);
        Visitor.as(LEDGER, "other", "admin").get(forms.get(1)).expect(404);

        LEDGER.clock.advance(Duration.ofHours(2));
        assertThat(clerk.get(forms.get(3)).expect(404).body()).contains("upload it again");
        LEDGER.context().getBean("uploadExpiryJob", Job.class).work().run();
        assertThat(LEDGER.bean(Store.class).<Boolean>read(view -> view.exists("SELECT 1 FROM console_upload_pieces")))
                .isFalse();
    }

    @Test
    void aFileOverTheLimitIsRefusedWithTheRemedy() {
        assertThat(clerk.upload("/matches", "x".repeat((32 << 20) + 1))
                        .expect(413)
                        .body())
                .contains("32 MiB", "command line");
    }

    /** @return the address of its mapping form */
    private String upload(String content) {
        return clerk.upload("/imports?rule=" + rule, content)
                .expect(303)
                .header("Location")
                .replaceFirst("\\?.*", "");
    }

    private Answer post(String form, String... fields) {
        return clerk.post(form + "?rule=" + rule, fields);
    }
}
