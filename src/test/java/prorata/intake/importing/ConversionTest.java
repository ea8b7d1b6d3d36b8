package prorata.intake.importing;

import static org.assertj.core.api.Assertions.assertThat;
import static prorata.intake.importing.Importer.counts;
import static prorata.intake.importing.Importer.faults;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import prorata.support.Answer;
import prorata.support.Behaviour;
import prorata.support.Shop;
import prorata.support.TestLedger;

@Behaviour
class ConversionTest {
    @RegisterExtension
    static final TestLedger LEDGER = new TestLedger().reconciled();

    private static final String COLUMNS = "asset_column=currency&amount=amount&id=id&refund_of=undoes";

    private final Importer importer = Importer.on(LEDGER);

    @Test
    void aSaleKeepsItsOriginalAmountAndRateAndItsRefundUsesThem() {
        Answer done =
                importer.previewAndSend(COLUMNS + "&convert_to=usd&rate.eur=1.085", rows("a,,EUR,20.01", "b,,USD,10"));
        assertThat(done.at("/totals"))
                .isEqualTo("{\"USD\":{\"sales\":\"31.71\",\"refunds\":\"0.00\",\"net\":\"31.71\"}}");
        assertThat(done.at("/carried/USD")).isEqualTo("0.00085");
        Answer sales = importer.api().get("/imports/" + done.id() + "/distributions");
        assertThat(importer.api()
                        .get("/distributions/" + sales.at("/data/0/id"))
                        .at("/metadata/original"))
                .isEqualTo("{\"amount\":\"20.01\",\"asset\":\"EUR\",\"rate\":\"1.085\"}");
        assertThat(sales.json().at("/data/1").has("metadata")).isFalse();

        String later = rows("a,,EUR,20.01", "r,a,EUR,-20.01");
        assertThat(faults(importer.send(COLUMNS, later)))
                .singleElement()
                .asString()
                .contains("convert_to=USD");
        Answer refund = importer.previewAndSend(COLUMNS + "&convert_to=USD&rate.EUR=2", later);
        assertThat(counts(refund)).isEqualTo("completed 0 1 0 1 0");
        assertThat(refund.at("/totals/USD/net")).isEqualTo("-21.71");
        assertThat(importer.earned(importer.house())).isEqualTo("10.00");
    }

    @Test
    void whatWasReceivedIsDividedExactlyAndKnownRowsKeepTheirPortionOut() {
        String options = COLUMNS + "&convert_to=GBP&received.USD=";
        assertThat(importer.previewAndSend(options + "1.00", rows("a,,USD,1", "b,,USD,1", "c,,USD,1"))
                        .at("/totals/GBP/net"))
                .isEqualTo("1.00");

        Answer overlapping = importer.previewAndSend(options + "8.00", rows("c,,USD,1", "d,,USD,3"));
        assertThat(counts(overlapping)).isEqualTo("completed 1 0 0 1 0");
        assertThat(overlapping.at("/totals/GBP/net")).isEqualTo("6.00");

        // The refund takes 2.00 at its sale's rate, so the sale must have brought 12.00.
        assertThat(importer.previewAndSend(options + "10.00", rows("r,d,USD,-1", "e,,USD,7"))
                        .at("/totals/GBP"))
                .isEqualTo("{\"sales\":\"12.00\",\"refunds\":\"2.00\",\"net\":\"10.00\"}");
    }

    @Test
    void roundingEachConvertedRowSaysWhatItLost() {
        Answer done = importer.previewAndSend(
                COLUMNS + "&convert_to=USD&rate.JPY=0.0064&round=half_even", rows("a,,JPY,2", "b,,JPY,2"));

        assertThat(done.at("/totals/USD/net")).isEqualTo("0.02");
        assertThat(done.at("/warnings/0/detail")).contains("loses 0.0056 USD");
    }

    @Test
    void aControlTotalCoversAllSelectedRowsInTheirOwnCurrency() {
        importer.send(COLUMNS, rows("a,,EUR,5.01")).expect(201);
        String file = rows("a,,EUR,5.01", "b,,EUR,-2", "c,,USD,0.126", "d,,CHF,9");
        String options = COLUMNS + "&where=currency!=CHF&round=carry&dry_run=true&";

        importer.send(options + "expect.EUR=3.01&expect.USD=0.13&expect.CHF=0", file)
                .expect(200);
        importer.send(options + "expect.USD=0.126", file).expect(200);
        importer.send(options + "convert_to=GBP&rate.EUR=2&received.USD=1&expect.EUR=3.01&expect.GBP=7.02", file)
                .expect(200);
        assertThat(importer.send(options + "expect.USD=0.12", file).refused(422, "invalid_file"))
                .contains("0.126 USD", "0.12,");
        String head = new Shop(importer.api()).head();
        assertThat(importer.send(COLUMNS + "&round=carry&expect.EUR=3.02", file).refused(422, "invalid_file"))
                .contains("3.01 EUR", "3.02");
        assertThat(new Shop(importer.api()).head()).isEqualTo(head);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            convert_to=USD                                | 422 | Give rate.EUR
            convert_to=XXY&rate.EUR=1                     | 422 | is unknown
            rate.EUR=1.1                                  | 400 | needs convert_to
            convert_to=USD&rate.EUR=0                     | 400 | greater than zero
            convert_to=USD&rate.EUR=1,1                   | 400 | not a number
            convert_to=USD&rate.EUR=1e999999999           | 400 | not a number
            convert_to=USD&rate.EUR=1&rate.eur=2          | 400 | repeated
            convert_to=USD&rate.E$=1                      | 400 | asset's code
            convert_to=USD&rate.EUR=1&received.EUR=5      | 400 | not both
            convert_to=USD&received.EUR=5&round=half_even | 400 | divided exactly
            convert_to=USD&received.EUR=5.001             | 422 | decimal places
            convert_to=USD&received.EUR=-5                | 422 | No rate makes
            convert_to=USD&rate.EUR=1&received.GBP=5      | 422 | no row in GBP
            convert_to=USD&rate.EUR=999999999999999999    | 422 | row 2 would be beyond the largest amount
            """)
    void aWrongConversionIsNamedAndPostsNothing(String options, int status, String cause) {
        String head = new Shop(importer.api()).head();
        assertThat(importer.send(COLUMNS + "&" + options, rows("a,,EUR,4.44"))
                        .expect(status)
                        .at("/detail"))
                .contains(cause);
        assertThat(new Shop(importer.api()).head()).isEqualTo(head);
    }

    private static String rows(String... rows) {
        return "id,undoes,currency,amount\n" + String.join("\n", rows) + "\n";
    }
}
