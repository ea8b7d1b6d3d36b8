package prorata.intake.sheet;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import prorata.platform.table.TableFiles;
import prorata.support.Answer;
import prorata.support.Behaviour;
import prorata.support.Client;
import prorata.support.Shop;
import prorata.support.TestLedger;

@Behaviour
class PayeeSheetTest {
    @RegisterExtension
    static final TestLedger LEDGER = new TestLedger();

    private static final String IBAN = "DE89370400440532013000";
    private static final String OTHER_IBAN = "GB29NWBK60161331926819";

    private final Client api = LEDGER.admin();
    private final String ann = payee();
    private final String bo = payee();

    @Test
    void eachRailIsFoundAndTheDryRunShowsItMasked() {
        List<String> payees = List.of(ann, bo, payee(), payee(), payee(), payee());
        String sheet = """
                Our artists

                Artist;Legal name;E-mail;House;IBAN;SWIFT;Routing #;Account number;Type;PayPal;Stripe;Rail;Sort code;Notes
                %s;Änn Ek;ann@example.com;;de89 3704 0044 0532 0130 00;cobadeff;;;Singer;;;;;late
                %s;;;no;;;011000015;000123456789;Savings;;;;;
                %s;;;;DE89370400440532013000;;;;;cy@example.com;;PayPal;;
                %s;;;;;;;;;;acct_1;;;
                %s;;;;;;;'31926819;;;;bank;60-16-13;moved
                %s;;;x;;;;;;;;;;
                """.formatted(payees.toArray());

        Answer preview = send("?dry_run=true", sheet).expect(200);
        assertThat(preview.each("/changes", "after/pay_to/rail"))
                .containsExactly("sepa", "ach", "paypal", "stripe", "bank", "");
        assertThat(preview.at("/changes/0/fields")).isEqualTo("[\"name\",\"email\",\"pay_to\"]");
        assertThat(preview.body())
                .contains("****3000", "****6789", "not read: 'Notes'", "should not see: 'Account number', 'Sort code'")
                .doesNotContain("0532013", "12345", "31926819");
        assertThat(api.get("/payees/" + ann).json().has("pay_to")).isFalse();

        assertThat(send("", sheet).expect(200).body()).isEqualTo(preview.body());
        assertThat(payees.subList(0, 5).stream().map(this::payTo))
                .containsExactly(
                        "{rail:sepa,iban:" + IBAN + ",bic:COBADEFF}",
                        "{rail:ach,routing:011000015,account:000123456789,type:savings}",
                        "{rail:paypal,email:cy@example.com}",
                        "{rail:stripe,account:acct_1}",
                        "{rail:bank,fields:{Account number:31926819,Sort code:60-16-13}}");
        assertThat(api.get("/payees/" + ann).at("/name")).isEqualTo("Änn Ek");
        assertThat(api.get("/payees/" + payees.get(5)).at("/house")).isEqualTo("true");
        assertThat(send("", sheet).at("/unchanged")).isEqualTo("6");
    }

    @Test
    void emptyCellsKeepWhatIsOnFileButTwoAccountsAreNeverMixed() {
        String header = "Payee,Name,IBAN,BIC,Routing,Account,Type\n";
        send("", header + ann + ",Ann," + IBAN + ",COBADEFF\n" + bo + ",,,,011000015,0012345,checking\n")
                .expect(200);

        Answer kept = send("", header + ann + ",," + IBAN + "\n" + bo + ",,,,,,savings\n")
                .expect(200);
        assertThat(kept.each("/changes", "payee")).containsExactly(bo);
        assertThat(payTo(bo)).contains("account:0012345,type:savings");
        assertThat(refusal(header + bo + ",,,,,777777,\n")).contains("The routing number is required");
        assertThat(refusal(header + bo + ",,,,011000015,12345,savings\n")).contains("without its zeros in front");

        Answer moved = send("", header + ann + ",," + OTHER_IBAN + "\n").expect(200);
        assertThat(moved.each("/warnings", "code")).contains("replaced_accounts");
        assertThat(payTo(ann)).isEqualTo("{rail:sepa,iban:" + OTHER_IBAN + "}");
        assertThat(api.get("/payees/" + ann).at("/name")).isEqualTo("Ann");

        String bank = "Payee,Rail,Sort code,Number\n" + ann + ",bank,";
        send("", bank + "60-16-13,31926819\n").expect(200);
        assertThat(send("", bank + ",31926819\n").at("/unchanged")).isEqualTo("1");
        assertThat(refusal(bank + ",55555555\n")).contains("nothing under 'Sort code'");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Routing,Account,Type   | 011000015,1.23457E+11,c            | last digits are lost
            Routing,Account,Type   | 011000015,12345678901234500,c      | after its 15th digit
            Routing,Account,Type   | 011000015,123456789.0,c            | like an amount
            Routing,Account,Type   | 011000015,"123,456,789",c          | like an amount
            Routing,Account,Type   | 11000015,123456789,c               | those of the accounts too
            Routing,Account        | 011000015,123456789                | The type of account is required
            Account                | 123456789                          | write bank in a column
            Rail,Sort code,Account | bank,12/03/1945,123456789          | made a date of it
            Rail,Account           | bank,=123456789+1                  | formula
            Rail,IBAN              | bank,DE89370400440532013001        | check digits
            Rail,Account           | 123456789,1                        | is not one of
            Destination            | 1.23457E+11                        | last digits are lost
            IBAN                   | DE89370400440532013001             | The IBAN fails its check digits
            IBAN,PayPal            | DE89370400440532013000,a@b.example | sepa and paypal
            Email                  | DE89 3704 0044 0532 0130 00        | not an e-mail address
            Name                   | Ann,123456789                      | beyond the last heading
            Name                   | #N/A                               | error
            Name                   | Ann\tEk                            | control character
            House                  | perhaps                            | neither yes nor no
            """)
    void aBadRowIsNamedWithoutItsNumberAndNothingChanges(String headings, String cells, String cause) {
        String mail = headings.equals("Email") ? "Name" : "Email";
        Answer refused = send(
                "", "Payee," + mail + "," + headings + "\n" + bo + ",bo@example.com\n" + ann + ",," + cells + "\n");
        assertThat(refused.refused(422, "invalid_file")).contains(cause).doesNotContain("12345", "0532");
        assertThat(refused.each("/faults", "row")).containsExactly("3");
        assertThat(api.get("/payees/" + bo).body()).doesNotContain("bo@example.com");
    }

    @Test
    void aWorkbooksAccountMustBeTextThoughItsRoutingNumberNeedNot() throws IOException {
        assertThat(api.send("POST", "/payees/sheet", workbook("float")).refused(422, "invalid_file"))
                .contains("Row 2, column 'Account'", "Format the column as Text");
        assertThat(api.send("POST", "/payees/sheet", workbook("string"))
                        .expect(200)
                        .at("/warnings"))
                .isEqualTo("[]");
        assertThat(send("", "Payee,Routing,Account,Type\n" + bo + ",121000358,7654321,c")
                        .each("/warnings", "code"))
                .containsExactly("zeros_unproven");
    }

    @Test
    void noWholeNumberReachesTheAuditOrTheRefusalOfASheetWithNoHeader() {
        assertThat(refusal(ann + "," + IBAN + "\n")).contains("headed Payee").doesNotContain("0532013");
        Answer saved = send("", "Payee,Destination,IBAN\n" + ann + ",Barclays 6016 1331 926," + IBAN)
                .expect(200);
        assertThat(List.of(saved, api.get("/audit?subject=payee:" + ann)))
                .allSatisfy(answer -> assertThat(answer.body())
                        .contains("Barclays ****1926", "****3000")
                        .doesNotContain("1331", "0532013"));
    }

    @Test
    void anUnknownPayeeStopsTheSheetUnlessItSaysWhatToDo() {
        String slip = ann.toUpperCase(Locale.ROOT);
        String sheet = "Payee,Email\n" + slip + ",a@example.com\n" + bo + ",b@example.com\n";
        assertThat(send("?dry_run=true", sheet).refused(422, "invalid_file"))
                .contains("no payee '" + slip + "', but there is '" + ann + "'");
        assertThat(send("?unknown=skip", sheet).expect(200).at("/skipped")).isEqualTo("1");
        api.get("/payees/" + slip).expect(404);

        Answer added = send("?unknown=add", sheet).expect(200);
        assertThat(added.each("/warnings", "code")).containsExactly("new_payees", "similar_payees");
        assertThat(api.get("/payees/" + slip).at("/email")).isEqualTo("a@example.com");
    }

    @Test
    void aPayeeTwiceOrMergedIsRefusedAndASharedAccountIsPointedOut() {
        String row = ann + "," + ann + "@example.com\n";
        String header = "Payee,PayPal\n";
        assertThat(refusal(header + row + ann + ",other@example.com\n")).contains("Row 3: Row 2 has");
        assertThat(send("", header + row + row).expect(200).at("/changed")).isEqualTo("1");

        String cy = payee();
        Answer shared = send("", header + row.replaceFirst(ann, bo) + row.replaceFirst(ann, cy))
                .expect(200);
        assertThat(shared.at("/warnings/0/detail"))
                .contains("same account", "'" + bo + "' and '" + cy + "'", "'" + bo + "' and '" + ann + "'");

        api.post("/payees/" + ann + "/merge", "{'into':'" + bo + "','reason':'one person'}")
                .expect(200);
        assertThat(refusal(header + ann + ",other@example.com\n")).contains("merged into '" + bo + "'");
    }

    @Test
    void aLateRepeatOfARequestDoesNotBringOldDetailsBack() {
        String sheet = "Payee,IBAN\n" + ann + "," + IBAN;
        api.post("/payees/sheet", sheet, ann).expect(200);
        send("", "Payee,IBAN\n" + ann + "," + OTHER_IBAN).expect(200);

        assertThat(api.post("/payees/sheet", sheet, ann).header("Idempotent-Replayed"))
                .isEqualTo("true");
        assertThat(payTo(ann)).contains(OTHER_IBAN);
    }

    @Test
    void aLongSheetIsSavedInChunksUpToItsLimit() {
        Answer saved = send("?unknown=add", rows(120)).expect(200);
        assertThat(saved.at("/added")).isEqualTo("120");
        assertThat(api.all("/payees?search=" + ann + "_")).hasSize(120);
        send("?unknown=add", rows(PayeeSheets.MAX_PAYEES + 1)).refused(413, "too_large");
    }

    @Test
    void itNeedsItsScopeAndHidesNoPayeeWhoIsCalledSheet() {
        api.as("clerk", "payout").post("/payees/sheet?dry_run=true", rows(1)).expect(403);
        api.send("PATCH", "/payees/sheet", "{'name':'Sheet'}").expect(200);
        assertThat(api.get("/payees/sheet").at("/name")).isEqualTo("Sheet");
    }

    private String rows(int count) {
        return IntStream.range(0, count)
                .mapToObj(i -> ann + "_" + i + ",Someone\n")
                .collect(Collectors.joining("", "Payee,Name\n", ""));
    }

    private byte[] workbook(String typeOfAccount) throws IOException {
        String cell = "<table-cell value-type=\"%s\" value=\"%2$s\"><p>%2$s</p></table-cell>";
        Function<String, String> text = value -> cell.formatted("string", value);
        return TableFiles.zip(Map.of(
                "META-INF/manifest.xml",
                "<manifest/>".getBytes(UTF_8),
                "content.xml",
                ("<document-content><body><spreadsheet><table name=\"Payees\"><table-row>"
                                + Stream.of("Payee", "Routing", "Account", "Type")
                                        .map(text)
                                        .collect(Collectors.joining())
                                + "</table-row><table-row>" + text.apply(ann) + cell.formatted("float", "121000358")
                                + cell.formatted(typeOfAccount, "1234567") + text.apply("Checking")
                                + "</table-row></table></spreadsheet></body></document-content>")
                        .getBytes(UTF_8)));
    }

    private String payee() {
        String payee = Shop.unique("payee");
        api.send("PATCH", "/payees/" + payee, "{}").expect(200);
        return payee;
    }

    private String payTo(String payee) {
        return api.get("/payees/" + payee).at("/pay_to").replace("\"", "");
    }

    private String refusal(String sheet) {
        return send("", sheet).refused(422, "invalid_file");
    }

    private Answer send(String query, String sheet) {
        return api.send("POST", "/payees/sheet" + query, sheet.getBytes(UTF_8));
    }
}
