package prorata.console;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import prorata.intake.importing.ImportOptions;
import prorata.intake.salesfile.FileOptions;
import prorata.intake.salesfile.OptionHelp;
import prorata.support.Behaviour;
import prorata.support.Client;
import prorata.support.Shop;
import prorata.support.TestLedger;

@Behaviour
class ImportOptionsTest {
    @RegisterExtension
    static final TestLedger LEDGER = new TestLedger().reconciled();

    private final Client api = LEDGER.admin();
    private final Shop shop = new Shop(api);
    private final Visitor clerk = Visitor.as(LEDGER, "clerk", "import");
    private final String artist = Shop.unique("artist");
    private final String label = Shop.unique("label");
    private final String rule = shop.rule(artist, "75%", label, "25%");

    @Test
    void everyOptionOfTheApiHasAFieldAndNoRuleIsChosenForYou() {
        String file = "Amount,Currency\n1.00,EUR\n";
        String byItem =
                clerk.upload("/imports?rule=" + rule, file).header("Location").replaceFirst("\\?.*", "");
        String form = clerk.get(byItem).expect(200).body() + upload(file).page().body();

        assertThat(Stream.concat(
                        Stream.concat(FileOptions.HELP.stream(), ImportOptions.HELP.stream())
                                .map(OptionHelp::name),
                        ImportOptions.HELP_BY_ASSET.stream().map(option -> option.name() + ".EUR")))
                .allSatisfy(option -> assertThat(form).containsPattern("name=\"" + option + "(_column)?\""));
        assertThat(form).as("the rare options are folded away").doesNotContain(" open");
        assertThat(clerk.get("/imports").body())
                .contains("Choose one", ".ods", "gzip")
                .doesNotContain("selected");
        assertThat(clerk.upload("/imports", "Amount\n1\n").expect(400).body()).contains("Fill in the rule");
    }

    @Test
    void aFeedsChoicesAreRememberedButNotThoseOfOneFile() {
        String header = "Order,Kind,Status,Gross,Fee (EUR),Currency\n";
        ImportForm june = upload(header + "1,Sale,paid,50.00,2.00,EUR\n2,Return,paid,8.00,,\n3,Sale,void,99.00,,\n");
        String feed = Shop.unique("shop");
        assertThat(june.send(
                        422,
                        "formula",
                        "Gross-[Fee (EUR)]",
                        "feed",
                        feed,
                        "period",
                        "2025-06",
                        "fill_down",
                        "Currency",
                        "ignore",
                        "Status",
                        "convert_to",
                        "USD",
                        "refund_when_column",
                        "Kind",
                        "refund_when_values",
                        "Return",
                        "where_column",
                        "Status",
                        "where_test",
                        "not",
                        "where_values",
                        "void|test"))
                .contains("Give “Rate for EUR”, which is", "or “Amount received for EUR”");
        assertThat(june.send(422, "received.EUR", "1,000.00", "expect.EUR", "41"))
                .contains("come to 40.00 EUR, but “Expected total in EUR” is 41");
        assertThat(june.send(200, "expect.EUR", "40"))
                .contains(
                        "EUR is converted at 25",
                        artist + " 750.00 USD " + label + " 250.00 USD",
                        "2 rows by " + rule + ", version 1");
        String first = june.finish(LEDGER);
        String sale = Visitor.linksOf(clerk.get("/sales?import=" + idOf(first))).stream()
                .filter(link -> link.startsWith("/sales/"))
                .findFirst()
                .orElseThrow();
        assertThat(clerk.read(sale))
                .contains("1,200.00 USD", "In the file 48.00 EUR Converted at 25")
                .doesNotContain("Metadata");

        assertThat(clerk.get("/imports").body()).contains("value=\"" + idOf(first) + "\">The feed " + feed);
        ImportForm july = new ImportForm(
                clerk,
                "like=" + idOf(first) + "&rule=" + shop.rule(artist, "100%"),
                header + "4,Sale,paid,12.00,1.00,EUR\n5,Return,paid,1.00,,\n6,Sale,test,99.00,,\n");
        assertThat(Visitor.textOf(july.page()))
                .contains("Filled in as for import", "last file was split by the rule " + rule);
        assertThat(july.page().body()).doesNotContain("value=\"2025-06\"", "value=\"40\"");
        assertThat(july.send(200, "period", "2025-07", "rate.EUR", "2")).contains(artist + " 20.00 USD");
        assertThat(api.get(july.finish(LEDGER)).json().get("options").toString())
                .contains("\"ignore\":[\"Status\"]", feed, "Status!=void|test");
    }

    @Test
    void aRememberedColumnThatTheFileLacksIsRefusedAndNotDropped() {
        ImportForm first = upload("Qty,Price,Sold\n2,3.00,2025-01-02\n");
        first.send(200, "asset", "USD", "date", "Sold", "feed", Shop.unique("shop"));
        ImportForm next =
                new ImportForm(clerk, "rule=" + rule + "&like=" + idOf(first.finish(LEDGER)), "Qty,Price\n3,3.00\n");

        assertThat(next.page().body()).contains("value=\"Qty\" selected", "value=\"Price\" selected");
        assertThat(next.send(422)).contains("“Date” names the column 'Sold', which the file does not have");
    }

    @Test
    void eachWarningMustBeAcceptedAsItStandsAtTheMomentOfImporting() {
        ImportForm form = upload("Order,Amount\nW-1,10.00\nW-2,0.004\nW-3,3.00\n");
        assertThat(form.send(200, "asset", "USD")).contains("“Fractions of a cent: Are carried forward”");
        assertThat(form.page().body()).containsPattern("open=\"open\">\\s*<summary>Amounts and refunds");
        assertThat(form.send(200, "round", "half_even")).contains("Rounding changes the total");
        String rounding = Visitor.valueOf(form.page(), "accept");
        String head = shop.head();
        assertThat(form.confirm().expect(409).body()).contains("Decide about each warning");
        form.confirm("accept", "rounding").expect(409);
        assertThat(shop.head()).isEqualTo(head);

        api.post("/distributions", "{'rule':'" + rule + "','asset':'USD','amount':'10','reference':'W-1'}")
                .expect(201);
        assertThat(Visitor.textOf(form.confirm("accept", rounding).expect(409)))
                .contains("may have been imported before", "“Rows like an earlier sale: Are left out”");
        form.send(200, "repeats", "skip");
        assertThat(clerk.read(form.finish(LEDGER, "accept", rounding)))
                .contains("Completed", "Rounding changes the total", "3.00 USD");
    }

    @Test
    void aFileWithNoHeaderOrWithOneTwiceIsReadByNumberInAnImportAndAMatch() {
        String rows = "N-1,2025-03-04,8.00\nN-2,2025-03-05,4.00\n";
        ImportForm form = upload(rows);
        form.send(400, "header", "none", "asset", "USD");
        assertThat(form.page().body()).contains("<option value=\"#3\">#3");
        assertThat(form.send(200, "amount", "#3", "date", "#2", "reference", "#1"))
                .contains(artist + " 9.00 USD");
        form.finish(LEDGER);

        String match = clerk.upload("/matches", rows).header("Location");
        assertThat(clerk.read(match))
                .contains("Amount as a formula", "Fill down", "Header row")
                .doesNotContain("Convert to", "Feed");
        assertThat(clerk.submit(
                        match, "header", "none", "asset", "USD", "formula", "#3*2-#3", "reference", "#1", "rule", rule))
                .contains("Matched 2 Amounts differ 0");
        assertThat(upload("Amount,Amount\n1.00,2.00\n").page().body()).contains("<option value=\"#2\">Amount #2");
    }

    private ImportForm upload(String content) {
        return new ImportForm(clerk, "rule=" + rule, content);
    }

    private static String idOf(String address) {
        return address.substring(address.lastIndexOf('/') + 1);
    }
}
