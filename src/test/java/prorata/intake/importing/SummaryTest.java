package prorata.intake.importing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static prorata.intake.importing.Importer.counts;
import static prorata.intake.importing.Importer.item;

import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import prorata.intake.salesfile.SalesRow;
import prorata.ledger.catalogue.Catalogue;
import prorata.ledger.distribution.SummedLine;
import prorata.ledger.governance.Roles;
import prorata.ledger.governance.Rules;
import prorata.ledger.journal.Assets;
import prorata.money.Asset;
import prorata.platform.store.Store;
import prorata.platform.table.Scratch;
import prorata.support.Answer;
import prorata.support.Behaviour;
import prorata.support.Client;
import prorata.support.Shop;
import prorata.support.TestLedger;
import tools.jackson.databind.JsonNode;

@Behaviour
class SummaryTest {
    @RegisterExtension
    static final TestLedger LEDGER = new TestLedger().reconciled();

    private static final String BY_ROW =
            "asset=USD&amount=Amount&item=Item&date=Day&channel=Shop&country=Land&quantity=Plays&round=carry&decimal=point";
    private static final String SUMMED = BY_ROW + "&summarise=true";
    private static final String HEADER = "Day,Item,Shop,Land,Plays,Amount\n";

    private final Importer importer = Importer.byCatalogue(LEDGER);
    private final Client api = importer.api();
    private final String song = Shop.unique("song");
    private final String ann = Shop.unique("ann");

    @BeforeEach
    void addTheSong() {
        importer.add(item(song, ann));
    }

    @Test
    void thereIsOneSaleAndOneRefundForEachItemMonthAndChannelAndItsRowsAreKept() {
        String file = HEADER + """
                2025-01-03,S,Tidal,"D\tE",2,0.504
                2025-01-09,S,Tidal,,3,0.504
                2025-01-09,S,Tidal,,1,-0.10
                2025-01-09,S,Deezer,FR,1,2
                2025-02-01,S,Tidal,FR,1,3
                """.replace(",S,", "," + song + ",");

        Answer sent = importer.previewAndSend(SUMMED, file);

        assertThat(counts(sent)).isEqualTo("completed 4 1 0 0 0");
        assertThat(importer.earned(ann)).isEqualTo("5.91");
        List<JsonNode> sales = api.all("/imports/" + sent.id() + "/distributions");
        assertThat(sales).hasSize(3);
        assertThat(sales.get(0).toString())
                .contains("\"quantity\":\"5\"", "2025-01-09T00:00:00Z", "row 2: the sum of 2 rows");
        assertThat(api.all("/entries/" + sales.get(0).get("id").asString() + "/summed-rows?limit=1"))
                .map(JsonNode::toString)
                .containsExactly(
                        "{\"row\":2,\"amount\":\"0.504\",\"occurred_at\":\"2025-01-03T00:00:00Z\",\"country\":\"D\\tE\",\"quantity\":\"2\"}",
                        "{\"row\":3,\"amount\":\"0.504\",\"occurred_at\":\"2025-01-09T00:00:00Z\",\"quantity\":\"3\"}");
    }

    @ParameterizedTest
    @CsvSource({"true,true", "true,false", "false,true"})
    void overlappingReportsPostEachRowOnce(boolean firstIsSummed, boolean secondIsSummed) {
        importer.send(firstIsSummed ? SUMMED : BY_ROW, rows(0, 60)).expect(201);

        Answer second = importer.previewAndSend(secondIsSummed ? SUMMED : BY_ROW, rows(40, 110));

        assertThat(counts(second)).isEqualTo("completed 50 0 0 20 0");
        assertThat(importer.earned(ann)).isEqualTo("1.10");
    }

    @Test
    void overlappingReportsSentTogetherPostEachRowOnce() {
        List<CompletableFuture<Answer>> sent = IntStream.range(0, 6)
                .mapToObj(i -> CompletableFuture.supplyAsync(
                        () -> importer.send(i % 3 == 2 ? BY_ROW : SUMMED, rows(i * 100, i * 101 + 295)),
                        task -> new Thread(task).start()))
                .toList();

        assertThat(sent.stream()
                        .mapToInt(
                                each -> Integer.parseInt(each.join().expect(201).at("/distributed")))
                        .sum())
                .isEqualTo(800);
        assertThat(importer.earned(ann)).isEqualTo("8.00");
    }

    @Test
    void aLargeOneSurvivesARestartAndAnUndoFreesEveryRow() {
        String file = rows(0, 12_000);
        String id = importer.post("feed=" + importer.rule() + "&" + SUMMED, file.getBytes(UTF_8))
                .expect(202)
                .id();
        LEDGER.restart();
        Importer again = new Importer(LEDGER.admin(), importer.rule(), importer.house());
        assertThat(counts(again.send(SUMMED, rows(11_000, 12_001)))).isEqualTo("completed 1 0 0 1000 0");
        String sale = again.api().get("/imports/" + id + "/distributions").at("/data/0/id");
        assertThat(again.api().all("/entries/" + sale + "/summed-rows?limit=1000"))
                .hasSize(12_000)
                .doesNotHaveDuplicates();

        again.undo(id).expect(200);
        LEDGER.pass(Duration.ofMinutes(1));

        assertThat(again.earned(ann)).isEqualTo("0.01");
        assertThat(counts(again.send(SUMMED, rows(0, 12_001)))).isEqualTo("completed 12000 0 0 1 0");
        assertThat(again.earned(ann)).isEqualTo("120.01");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aMonthInWhichTheSplitsChangedIsSummedOnEachSideOfTheChange(boolean waitsForAnAlias) {
        String bob = Shop.unique("bob");
        LEDGER.pass(Duration.ofDays(
                32 - LocalDate.ofInstant(LEDGER.clock.instant(), ZoneOffset.UTC).getDayOfMonth()));
        Instant before = LEDGER.clock.instant();
        importer.add(item(song, bob));
        LEDGER.pass(Duration.ofDays(3));
        String alias = Shop.unique("alias");
        String line = "," + (waitsForAnAlias ? alias : song) + ",Tidal,,1,";

        importer.previewAndSend(
                SUMMED,
                HEADER + before.minusSeconds(1) + line + "1\n"
                        + LEDGER.clock.instant().minusSeconds(1) + line + "2\n");
        importer.add("{'id':'" + song + "','aliases':['" + alias + "']}");
        LEDGER.pass(Duration.ZERO);

        assertThat(List.of(importer.earned(ann), importer.earned(bob))).containsExactly("1.00", "2.00");
    }

    @Test
    void aWaitingSummaryPostsAsOneSale() {
        String stray = Shop.unique("stray");
        String id = importer.previewAndSend(SUMMED, rows(0, 70).replace(song, stray))
                .id();
        assertThat(importer.unmatched(stray).orElseThrow().get("rows").asInt()).isEqualTo(70);

        importer.add("{'id':'" + song + "','aliases':['" + stray + "']}");
        LEDGER.pass(Duration.ZERO);

        assertThat(api.get("/imports/" + id + "/distributions").each("/data", "amount"))
                .containsExactly("0.70");
        assertThat(api.get("/imports/" + id).at("/distributed")).isEqualTo("70");
    }

    @Test
    void aSummedRowIsFoundAsARepeatAndAgainWithAnotherAmountIsAFault() {
        String options = SUMMED + "&reference=Item";
        importer.send(options, rows(0, 3)).expect(201);
        String edited = rows(0, 4).replace("Land", "Country");

        Answer skipped = importer.previewAndSend(options.replace("Land", "Country") + "&repeats=skip", edited);

        assertThat(counts(skipped)).isEqualTo("completed 1 0 3 0 0");
        assertThat(importer.send(options.replace("=Amount", "=Plays"), rows(0, 5))
                        .refused(422, "invalid_file"))
                .contains("imported before as 0.01 USD");
    }

    @Test
    void aSumThatTheLedgerCannotHoldIsKeptWithTheCause() {
        String huge = "2025-01-03," + song + ",Tidal,,1,90000000000000000\n";

        Answer sent = importer.send(SUMMED, HEADER + huge + huge).expect(201);

        assertThat(sent.at("/unmatched")).isEqualTo("2");
        assertThat(importer.unmatched(song).orElseThrow().get("cause").asString())
                .contains("amount");
    }

    @Test
    void itDoesNotGoWithRefundsThatNameTheirSale() {
        assertThat(importer.send(SUMMED + "&id=Land&refund_of=Shop", rows(0, 1)).refused(400, "malformed"))
                .contains("summarise", "refund_of");
    }

    @Test
    void moreSumsThanTheHeapHoldsEachGetTheirOwnLinesInOrder() {
        int shops = 60_000;
        Store store = LEDGER.bean(Store.class);
        RowTerms terms = new RowTerms(store, LEDGER.bean(Rules.class), LEDGER.bean(Catalogue.class), null);
        Asset usd = store.read(view -> LEDGER.bean(Assets.class).get(view, "USD"));
        try (Scratch scratch = new Scratch()) {
            Summaries summaries = new Summaries(scratch, terms, IdentityScheme.PLAIN, ZoneOffset.UTC, Instant.EPOCH);
            for (long row = 1; row <= 2L * shops; row++) {
                SalesRow sale = new SalesRow(
                        row,
                        usd,
                        BigDecimal.valueOf(row),
                        null,
                        null,
                        "r" + row % 7,
                        null,
                        null,
                        Roles.NONE,
                        "shop " + row % shops,
                        null,
                        null,
                        null);
                summaries.add(StagedRow.of(sale, List.of(new RowIdentity(0, row, 0)), List.of()));
            }
            Map<Long, Long> sums = new HashMap<>();

            summaries.each(
                    summary -> sums.put(summary.number(), summary.amount().longValueExact()));

            assertThat(sums.size()).isEqualTo(shops);
            summaries.pieces().each(piece -> {
                long first = piece.summary();
                assertThat(sums.remove(first)).isEqualTo(2 * first + shops);
                assertThat(SummedLine.readAll(piece.lines()))
                        .map(line -> line.amount() + " " + line.reference())
                        .containsExactly(first + " r" + first % 7, (first + shops) + " r" + (first + shops) % 7);
            });
            assertThat(sums).isEmpty();
        }
    }

    /** A cent each. */
    private String rows(int from, int to) {
        return HEADER
                + IntStream.range(from, to)
                        .mapToObj(row -> "2025-01-03," + song + ",Tidal,land " + row + ",1,0.01\n")
                        .collect(Collectors.joining());
    }
}
