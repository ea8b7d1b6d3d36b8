package prorata.intake.importing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static prorata.intake.importing.Importer.counts;
import static prorata.intake.importing.Importer.item;

import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import prorata.books.reconciliation.Reconciler;
import prorata.books.reconciliation.Report;
import prorata.platform.store.Store;
import prorata.platform.value.Id;
import prorata.support.Answer;
import prorata.support.Behaviour;
import prorata.support.Client;
import prorata.support.Shop;
import prorata.support.TestLedger;

@Behaviour
class ItemImportTest {
    @RegisterExtension
    static final TestLedger LEDGER = new TestLedger().reconciled();

    private static final String PLAIN = "asset=USD&amount=Amount&item=ISRC&item=UPC";
    private static final String HEADER = "ISRC,UPC,Title,Amount\n";

    private final Importer importer = Importer.byCatalogue(LEDGER);
    private final Client api = importer.api();
    private final String song = Shop.unique("song");
    private final String album = Shop.unique("album");
    private final String ann = Shop.unique("ann");
    private final String bob = Shop.unique("bob");

    @Test
    void columnsAreTriedInOrderAndARowThatMatchesNoneWaitsUntilItsAliasComes() {
        importer.add(item(song, ann), item(album, bob));
        String stray = Shop.unique("stray");
        String file = HEADER + song.toUpperCase(Locale.ROOT) + "," + album + ",One,10\n," + album + ",LP,5\n" + stray
                + ",,Live,3.50\n" + stray + ",,Live,-1\n";

        Answer sent = importer.previewAndSend(PLAIN, file);

        assertThat(List.of(counts(sent), sent.at("/unmatched"), sent.at("/pending")))
                .containsExactly("completed 2 0 0 0 0", "2", "0");
        assertThat(List.of(importer.earned(ann), importer.earned(bob))).containsExactly("10.00", "5.00");
        assertThat(importer.unmatched(stray).orElseThrow().toString())
                .contains("\"title\":\"Live\",\"rows\":2,\"amounts\":{\"USD\":\"2.50\"}");
        assertThat(counts(importer.send(PLAIN, file))).isEqualTo("completed 0 0 0 4 0");

        importer.add("{'id':'" + song + "','aliases':['" + stray + "']}");
        LEDGER.pass(Duration.ZERO);

        assertThat(importer.earned(ann)).isEqualTo("12.50");
        assertThat(importer.unmatched(stray)).isEmpty();
        Answer after = api.get("/imports/" + sent.id());
        assertThat(List.of(counts(after), after.at("/unmatched"), after.at("/totals/USD/net")))
                .containsExactly("completed 3 1 0 0 0", "0", "17.50");
        assertThat(counts(importer.send(PLAIN, file))).isEqualTo("completed 0 0 0 4 0");
    }

    @Test
    void aPreviewGivesARefundsOddCentToTheSamePayeeWhenOneHasAReserve() {
        importer.add("{'id':'" + song + "','hold':'PT0S','shares':[{'payee':'" + ann + "','share':'50%'},{'payee':'"
                + bob + "','share':'50%','reserve':{'part':'10%','for':'P9D'}}]}");

        importer.previewAndSend(
                "asset=USD&amount=Amount&item=ISRC&id=Id&refund_of=Of",
                "Id,Of,ISRC,Amount\na,," + song + ",1.00\nb,a," + song + ",-0.01\n");

        assertThat(List.of(importer.earned(ann), importer.earned(bob))).containsExactly("0.50", "0.49");
    }

    @Test
    void aLaterIdentifierFreesOnlyTheRowsThatHaveIt() {
        importer.send(PLAIN, HEADER + song + "," + album + ",One,10\n" + song + ",,One,1\n")
                .expect(201);

        importer.add(item(album, bob));
        LEDGER.pass(Duration.ZERO);
        assertThat(importer.unmatched(song).orElseThrow().at("/amounts/USD").asString())
                .isEqualTo("1.00");
        importer.add(item(song, ann));
        LEDGER.pass(Duration.ZERO);

        assertThat(List.of(importer.earned(ann), importer.earned(bob))).containsExactly("1.00", "10.00");
    }

    @Test
    void aRuleTakesTheRowsThatMatchNoneAndItemsTakeOnlyTheRolesThatTheyHave() {
        Importer ruled = Importer.on(LEDGER);
        importer.add(item(song, ann), "{'id':'" + album + "','rule':'" + ruled.rule() + "'}");
        String file = "ISRC,Seller,Amount\n" + song + "," + bob + ",10\n" + album + "," + bob + ",100\nother," + bob
                + ",1000\n";

        Answer sent =
                ruled.previewAndSend("asset=USD&amount=Amount&item=ISRC&role.seller=Seller&role.seler=Seller", file);

        assertThat(List.of(importer.earned(ann), importer.earned(bob), sent.at("/unmatched")))
                .containsExactly("10.00", "770.00", "0");
        assertThat(sent.at("/warnings/0/detail")).contains("'seler'");
    }

    @Test
    void aPresetSuppliesTheColumnsAndATitleCountsOnlyWhereThereIsNoCode() {
        importer.add(item(song, ann));
        String code = Shop.unique("code");
        String file =
                "Reporting Date,Sale Month,Store,Title,ISRC,UPC,Quantity,Earnings (USD)\n2025-02-02,2024-12,Tidal,"
                        + song + "," + code + ",1.11111E+11,1,1.00\n2025-02-02,2024-12,Tidal," + song
                        + ",N/A,,7,2.00\n";

        Answer sent = importer.previewAndSend("", file);

        assertThat(importer.unmatched(code)).isPresent();
        assertThat(api.get("/imports/" + sent.id() + "/distributions").body())
                .contains("\"item\":\"" + song + "\",\"quantity\":\"7\",\"channel\":\"Tidal\"");
        assertThat(importer.send("asset=USD&amount=Amount", HEADER + "a,b,c,1\n")
                        .refused(400, "malformed"))
                .contains("rule", "item");
    }

    @Test
    void waitingRowsKeepTheirConvertedAmountSoThatAllThatWasReceivedIsPostedInTheEnd() {
        importer.add(item(song, ann));
        String file = HEADER + song + ",,,1\n" + album + ",,,1\n" + album + ",,,1\n";
        importer.previewAndSend("asset=EUR&amount=Amount&item=ISRC&convert_to=USD&received.EUR=10.00", file);
        assertThat(importer.unmatched(album).orElseThrow().at("/amounts/USD").asString())
                .startsWith("6.666");

        importer.add(item(album, bob));
        LEDGER.pass(Duration.ZERO);

        assertThat(List.of(importer.earned(ann), importer.earned(bob))).containsExactly("3.33", "6.67");
    }

    @Test
    void dismissedRowsAreNeverPostedButLaterOnesWaitAnew() {
        String first = importer.send(PLAIN, HEADER + song + ",,,4\n").id();
        String path =
                "/unmatched/" + importer.unmatched(song).orElseThrow().get("id").asString() + "/dismiss";
        api.post(path, "{}").refused(400, "malformed");

        assertThat(api.post(path, "{'reason':'not ours'}").expect(200).at("/reason"))
                .isEqualTo("not ours");

        assertThat(importer.unmatched(song)).isEmpty();
        assertThat(counts(api.get("/imports/" + first))).isEqualTo("completed 0 0 1 0 0");
        assertThat(importer.send(PLAIN, HEADER + song + ",,,4\n" + song + ",,,5\n")
                        .at("/unmatched"))
                .isEqualTo("1");
        importer.add(item(song, ann));
        LEDGER.pass(Duration.ZERO);
        assertThat(importer.earned(ann)).isEqualTo("5.00");
    }

    @Test
    void anUndoDropsWaitingRowsAndTakesBackThoseThatWerePostedLate() {
        String file = HEADER + song + ",,,4\n" + album + ",,,5\n";
        String id = importer.send(PLAIN, file).id();
        importer.add(item(song, ann));
        LEDGER.pass(Duration.ZERO);

        assertThat(api.post("/imports/" + id + "/undo?dry_run=true", "{'reason':'r'}")
                        .at("/unmatched"))
                .isEqualTo("0");
        assertThat(importer.undo(id).expect(200).at("/state")).isEqualTo("undone");
        importer.add(item(album, bob));
        LEDGER.pass(Duration.ZERO);

        assertThat(importer.unmatched(album)).isEmpty();
        assertThat(List.of(importer.earned(ann), importer.earned(bob))).containsExactly("0.00", "0.00");
        assertThat(counts(importer.send(PLAIN, file))).isEqualTo("completed 2 0 0 0 0");
    }

    @Test
    void aRefundWaitsBehindItsSaleAndThenComesOutOfIt() {
        String options = "asset=USD&amount=Amount&item=SKU&id=Id&refund_of=Sale";
        importer.previewAndSend(options, "Id,Sale,SKU,Amount\n1,," + song + ",10\n2,1,,-1\n");
        String later = importer.previewAndSend(options, "Id,Sale,SKU,Amount\n3,1,,-2\n")
                .id();
        assertThat(importer.unmatched(song).orElseThrow().get("rows").asInt()).isEqualTo(3);

        importer.add(item(song, ann));
        LEDGER.pass(Duration.ZERO);

        assertThat(importer.earned(ann)).isEqualTo("7.00");
        assertThat(api.get("/imports/" + later + "/clawbacks").at("/data/0/distribution"))
                .isNotEmpty();
    }

    @Test
    void aRowThatItsNewItemCannotTakeKeepsWaitingWithTheCause() {
        importer.send(PLAIN, HEADER + song + ",,,4\n").expect(201);
        importer.add("{'id':'" + song + "','rule':'"
                + Importer.needingASeller(LEDGER).rule() + "'}");
        LEDGER.pass(Duration.ZERO);
        assertThat(importer.unmatched(song).orElseThrow().get("cause").asString())
                .contains("seller");
        assertThat(importer.send(PLAIN, HEADER + song + ",,,5\n").refused(422, "invalid_file"))
                .contains("role.seller");
    }

    @Test
    void aRefundWhoseWaitingSaleIsUndoneAndPostedUnderARuleFollowsByItself() {
        String options = "asset=USD&amount=Amount&id=Id&refund_of=Sale&item=SKU";
        String sale = "Id,Sale,SKU,Amount\n1,," + song + ",10\n";
        String first = importer.send(options, sale).id();
        importer.send(options, "Id,Sale,SKU,Amount\n2,1,,-1\n").expect(201);
        importer.undo(first).expect(200);
        importer.send(options + "&rule=" + new Shop(api).rule(ann, "100%"), sale)
                .expect(201);

        LEDGER.pass(Duration.ofMinutes(15));

        assertThat(importer.earned(ann)).isEqualTo("9.00");
        assertThat(importer.unmatched(song)).isEmpty();
    }

    @Test
    void aRefundThatMatchesNoItemIsPostedWheneverItsSaleComes() {
        String options = "asset=USD&amount=Amount&id=Id&refund_of=Sale&item=SKU&unknown_sale=rule";
        String sales = "Id,Sale,SKU,Amount\n1,," + song + ",10\n";
        String first = importer.send(options, sales).id();
        importer.send(options, "Id,Sale,SKU,Amount\n2,1,,-1\n4,3," + album + ",-2\n")
                .expect(201);
        importer.undo(first).expect(200);
        importer.add(item(song, ann));
        LEDGER.pass(Duration.ZERO);
        assertThat(Reconciler.checkBooks(LEDGER.bean(Store.class)).status()).isEqualTo(Report.Status.OK);

        importer.send(options, sales + "3,," + song + ",20\n").expect(201);
        LEDGER.pass(Duration.ofMinutes(15));

        assertThat(importer.earned(ann)).isEqualTo("27.00");
    }

    @Test
    void anItemAddedWhileItsRowsAreBeingImportedGetsEachOnce() {
        Imports imports = LEDGER.bean(Imports.class);
        String file = HEADER
                + IntStream.range(0, 400)
                        .mapToObj(row -> song + ",," + row + ",0.01\n")
                        .collect(Collectors.joining());
        Id id = Id.parse(importer.post("feed=" + song + "&" + PLAIN, file.getBytes(UTF_8))
                .expect(202)
                .id());
        imports.advance(id);

        importer.add(item(song, ann));
        imports.finish(id);
        LEDGER.pass(Duration.ZERO);

        assertThat(importer.earned(ann)).isEqualTo("4.00");
        assertThat(api.get("/imports/" + id).at("/distributed")).isEqualTo("400");
    }
}
