package prorata.intake.sheet;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import prorata.platform.table.TableFiles;
import prorata.support.Answer;
import prorata.support.Behaviour;
import prorata.support.Client;
import prorata.support.Shop;
import prorata.support.TestLedger;

@Behaviour
class SplitSheetTest {
    @RegisterExtension
    static final TestLedger LEDGER =
            new TestLedger().with("PRORATA_RULE_COOLDOWN", "PT0S").reconciled();

    private final Client api = LEDGER.admin();

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Item,Title,Payee,Share\nS1,Song,Ann,70%\nS1,Song,Bo,30%",
                "Our splits\n\nSKU;Track title;Artist;Collaborator;Role;Split (%)\nS1;Song;Band;Ann;Writer;70,0\n;;;Bo;Producer;30,0\n;;;Total;;100",
                "ISRC\tSong\tName\tPercentage\nS1\tSong\tAnn\t0.7\n\tSong\tBo\t.3\n\t\tCy\t0",
                "#,Item,Title,Artist,Ann %,Bo,Cy,Total\n1,S1,Song,Band,70,30,-,100",
                "Item,Title,Payee 1,Share 1,Payee 2,Share 2,Payee 3,Share 3\nS1,Song,Ann,70,Bo,30,,",
                "Item,Title,Artist,Artist %,Producer,Producer share,Bo\nS1,Song,Ann,70,,,30",
                "Item,Title,Release,Payee,Share\nS1,Song,EP,Ann,70\n,,,Bo,30\nS1,Song (LP),LP,Bo,30\n,,,Ann,70"
            })
    void everyShapeOfSheetSaysTheSame(String sheet) {
        Answer change = send("?dry_run=true", sheet).expect(200);

        assertThat(change.each("/differences", "after/title")).containsExactly("Song");
        assertThat(sharesIn(change, "/differences/0/after")).isEqualTo("Ann 70%, Bo 30%");
        api.get("/items/S1").expect(404);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
                    50%;0.5                             |      | a 50%, b 50%                |
                    99.5;0.5                            |      | a 99.5%, b 0.5%             |
                    1                                   |      | a 100%                      |
                    1/3;33 1/3;33 1/3%                  |      | a 1/3, b 1/3, c 1/3         |
                    33.33;33.33;33.34                   |      | a 33.33%, b 33.33%, c 33.34% |
                    33,3;33,3;33,3                      |      | a 1/3, b 1/3, c 1/3         | rounded_shares
                    33,333;66,666                       | rest | a 1/3, b 2/3                | rounded_shares
                    0.333333333333333;0.666666666666667 |      | a 1/3, b 2/3                |
                    50%;16.67%;33.3%                    |      | a 50%, b 1/6, c 1/3         | rounded_shares
                    60;0.5                              | rest | a 60%, b 0.5%, rest 39.5%   |
                    0.6;0.1                             | b    | a 60%, b 40%                | shares_of_one
                    """)
    void theSumSaysWhatSharesMean(String typed, String rest, String shares, String warning) {
        Answer change = send("?dry_run=true" + (rest == null ? "" : "&rest=" + rest), "Item;a;b;c\nS1;" + typed)
                .expect(200);

        assertThat(sharesIn(change, "/differences/0/after")).isEqualTo(shares);
        assertThat(change.each("/warnings", "code"))
                .filteredOn(code -> code.contains("shares"))
                .isEqualTo(Stream.ofNullable(warning).toList());
    }

    @Test
    void everyBadRowIsNamedAndNothingIsProposed() {
        int changes = api.all("/catalogue-changes").size();

        Answer refused = send("?rest=label", """
                Item,Title,Payee,Share,Shared rule
                good,Good,Ann,50
                over,Over,Ann,60
                ,,Bo,50
                doubt,Doubt,Ann,0.5
                twice,Twice,Ann,20
                twice,Twice,Ann,20
                word,Word,Ann,half
                date,Date,Ann,2026-03-01
                nobody,Nobody,,50
                nothing,Nothing,Ann,
                ,Nameless,Ann,50
                1.23457E+11,Rounded,Ann,50
                good,Another,Bo,10
                ruled,Ruled,,,missing
                wide,Wide,Ann,50,,5
                """);

        assertThat(refused.refused(422, "invalid_file")).contains("Row 3: ", "'60 + 50', come to 110%", "Row 16: ");
        assertThat(refused.each("/faults", "row"))
                .containsExactly("3", "5", "6", "8", "9", "10", "11", "12", "13", "14", "15", "16");
        assertThat(api.all("/catalogue-changes")).hasSize(changes);
        assertThat(send("", "Item,a,b,c\nS1,33,33,33").refused(422, "invalid_file"))
                .contains("come to 99%", "rest");
        assertThat(send("", "Title,Payee,Share\nSong,Ann,1").refused(422, "invalid_file"))
                .contains("headed Item");
        assertThat(send("", "Item,Payee,Split,Percent\nS1,Ann,1,1").refused(422, "invalid_file"))
                .contains("'Split', 'Percent'");
    }

    @Test
    void aBarcodeNamesItsOnlyTrackOrElseTheAlbumOfThemAll() {
        String header = "ISRC,UPC,Title,Release,Payee,Share\n";
        String first = "USAAA2600001,012345678905,One,Ferry,Ann,100\n";
        send("", header + first).expect(201);
        assertThat(api.get("/items/12345678905").id()).isEqualTo("USAAA2600001");
        String second = "USAAA2600002,12345678905,Two,Ferry,Bo,50\n,,,,Cy,50\n";
        assertThat(send("", header + second).refused(422, "invalid_file")).contains("is an alias of 'USAAA2600001'");

        assertThat(send(
                                "?dry_run=true",
                                header.replace("Release", "Aliases")
                                        + first.replace("Ferry", "012345678905")
                                        + second.replace("Ferry", ""))
                        .each("/differences", "after/id"))
                .contains("012345678905");
        assertThat(send("", header + first + second).expect(201).each("/warnings", "code"))
                .contains("albums");

        assertThat(api.post("/distributions", "{'item':'012345678905','asset':'USD','amount':'8'}")
                        .each("/parts", "amount"))
                .containsExactly("4.00", "2.00", "2.00");
        assertThat(send("", header + first + second).at("/unchanged")).isEqualTo("3");
        Answer more = send("", header + "USAAA2600003,012345678905,Three,Ferry,ann,1\nUSAAA2600004,,Four,,Bo,1")
                .expect(201);
        assertThat(more.each("/warnings", "code"))
                .containsExactly("barcode_left_blank", "new_payees", "similar_payees");
        assertThat(api.get("/items/012345678905").at("/contains"))
                .isEqualTo("[\"USAAA2600001\",\"USAAA2600002\",\"USAAA2600003\"]");
    }

    @Test
    void aSheetThatIsTooLargeForTheHeapIsRefusedWithTheLimit() {
        String sheet = IntStream.rangeClosed(0, 50_000)
                .mapToObj(number -> "x" + number + ",1")
                .collect(Collectors.joining("\n", "Item,Ann\n", ""));

        assertThat(send("", sheet).refused(413, "too_large")).contains("50000 items");
    }

    @Test
    void anAlbumWithARowOfItsOwnKeepsItsShares() {
        send(
                        "",
                        "SKU,ISRC,UPC,Ann,Bo\nLP-1,,4006381333931,10,90\n,USBBB2600001,4006381333931,100,\n,USBBB2600002,4006381333931,,100")
                .expect(201);

        assertThat(sharesIn(api.get("/items/4006381333931"), "")).isEqualTo("Ann 10%, Bo 90%");
    }

    @Test
    void aSheetLeavesAloneWhatItDoesNotSayAndIsProposedOnceForItsKey() {
        api.post(
                        "/catalogue-changes",
                        "{'items':[{'id':'kept','title':'Kept','aliases':['USCCC2600001'],'hold':'P9D',"
                                + "'fees':[{'payee':'shop','asset':'USD','amount':'0.3'}],'shares':"
                                + Shop.shares("Ann", "100%") + "}]}")
                .expect(201);
        String before = api.get("/items/kept").body();
        byte[] sheet = "ISRC,Payee,Share\nUS-CCC-26-00001,Bo,100".getBytes(UTF_8);

        Answer change = api.send("POST", "/catalogue-changes/sheet", sheet, "Idempotency-Key", "k")
                .expect(201);

        assertThat(api.get("/items/kept").body()).isEqualTo(before.replace("Ann", "Bo"));
        assertThat(api.send("POST", "/catalogue-changes/sheet", sheet, "Idempotency-Key", "k")
                        .id())
                .isEqualTo(change.id());
    }

    @Test
    void aWorkbooksPercentagesAreItsFractions() throws IOException {
        String workbook = """
                <?xml version="1.0"?>
                <Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet" xmlns:ss="urn:schemas-microsoft-com:office:spreadsheet">
                <Styles><Style ss:ID="p"><NumberFormat ss:Format="0%"/></Style></Styles>
                <Worksheet ss:Name="Splits"><Table>
                <Row><Cell><Data ss:Type="String">UPC</Data></Cell><Cell><Data ss:Type="String">Ann</Data></Cell></Row>
                <Row><Cell><Data ss:Type="Number">5012345678900</Data></Cell><Cell ss:StyleID="p"><Data ss:Type="Number">0.33333333333333331</Data></Cell></Row>
                </Table></Worksheet></Workbook>""";

        Answer change = api.send(
                "POST",
                "/catalogue-changes/sheet?dry_run=true&rest=Bo&sheet=Splits",
                TableFiles.gzip(workbook.getBytes(UTF_8)));

        assertThat(sharesIn(change.expect(200), "/differences/0/after")).isEqualTo("Ann 1/3, Bo 2/3");
    }

    private Answer send(String query, String sheet) {
        return api.send("POST", "/catalogue-changes/sheet" + query, sheet.getBytes(UTF_8));
    }

    private static String sharesIn(Answer answer, String item) {
        return answer.json()
                .at(item + "/shares")
                .valueStream()
                .map(share ->
                        share.get("payee").asString() + " " + share.get("share").asString())
                .collect(Collectors.joining(", "));
    }
}
