package prorata.intake.importing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static prorata.intake.importing.Importer.counts;
import static prorata.intake.importing.Importer.faults;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import prorata.platform.value.Id;
import prorata.support.Answer;
import prorata.support.Behaviour;
import prorata.support.TestLedger;

/** Seeded files of fractions of a cent, against sums that are never rounded. */
@Behaviour
class CarryTest {
    @RegisterExtension
    static final TestLedger LEDGER = new TestLedger().reconciled();

    private static final String OPTIONS = "asset=USD&amount=amount&id=id&role.seller=seller&round=carry";
    private static final BigDecimal CENT = new BigDecimal("0.01");
    private static final BigDecimal HALF_A_CENT = new BigDecimal("0.005");

    private record Play(String id, String seller, BigDecimal amount) {}

    private final Importer importer = Importer.needingASeller(LEDGER);

    @Test
    void anItemsRowsAreRoundedTogetherWhateverARoleThatItLacksSays() {
        importer.add(Importer.item("carried-a", "carrier-a"), Importer.item("carried-b", "carrier-b"));
        String file =
                "id,seller,song,amount\n1,x,carried-a,0.003\n2,y,carried-a,0.003\n3,z,carried-a,0.004\n4,x,carried-b,0.0045\n";

        assertThat(importer.earnedBy(
                        () -> importer.send(OPTIONS + "&item=song", file).expect(201)))
                .containsOnlyKeys("carrier-a USD");
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void eachImportIsWithinACentItsFeedWithinHalfAndSpareCentsGoToThoseOwedMost(long seed) {
        Random random = new Random(seed);
        BigDecimal feed = BigDecimal.ZERO;
        for (int month = 0; month < 8; month++) {
            BigDecimal rate = month % 2 == 0 ? BigDecimal.ONE : BigDecimal.valueOf(1 + random.nextInt(20_000), 4);
            List<Play> rows = plays(random, "m" + month, 1 + random.nextInt(60));
            String options =
                    month % 2 == 0 ? OPTIONS : OPTIONS.replace("USD", "EUR") + "&convert_to=USD&rate.EUR=" + rate;
            Map<String, BigDecimal> gaps = new HashMap<>();
            rows.forEach(row -> gaps.merge(row.seller(), row.amount().multiply(rate), BigDecimal::add));
            Map<String, BigDecimal> got = importer.earnedBy(() -> importer.previewAndSend(options, file(rows)));
            got.forEach((payee, amount) -> gaps.merge(payee.replace(" USD", ""), amount.negate(), BigDecimal::add));

            BigDecimal own = gaps.values().stream().reduce(BigDecimal.ZERO, BigDecimal::add);
            feed = feed.add(own);
            assertThat(own.abs()).isLessThan(CENT);
            assertThat(feed.abs()).isLessThanOrEqualTo(HALF_A_CENT);
            assertThat(gaps.values()).allMatch(gap -> gap.abs().compareTo(CENT) < 0);
            // Nobody who was rounded down had a larger fraction than anybody who was rounded up.
            assertThat(Collections.max(gaps.values()).subtract(Collections.min(gaps.values())))
                    .isLessThanOrEqualTo(CENT);
        }
    }

    @ParameterizedTest
    @ValueSource(longs = {4, 5})
    void whatWasReceivedIsPostedExactlyWhateverTheFeedCarries(long seed) {
        Random random = new Random(seed);
        importer.send(OPTIONS, file(List.of(new Play("tie", importer.rule() + "-0", HALF_A_CENT))))
                .expect(201);
        for (int month = 0; month < 6; month++) {
            List<Play> rows = new ArrayList<>(plays(random, "m" + month, 1 + random.nextInt(60)));
            rows.add(new Play("large" + month, importer.rule() + "-0", BigDecimal.valueOf(3)));
            BigDecimal received = BigDecimal.valueOf(1 + random.nextInt(900), 2);
            BigDecimal net = sum(rows);

            Map<String, BigDecimal> got = importer.earnedBy(() -> importer.previewAndSend(
                    OPTIONS.replace("USD", "EUR") + "&convert_to=USD&received.EUR=" + received, file(rows)));

            assertThat(got.values().stream().reduce(BigDecimal.ZERO, BigDecimal::add))
                    .isEqualTo(received);
            rows.stream().collect(Collectors.groupingBy(Play::seller)).forEach((seller, own) -> {
                // Both sides are multiplied by the net, so that nothing is divided.
                BigDecimal gap = got.getOrDefault(seller + " USD", BigDecimal.ZERO)
                        .multiply(net)
                        .subtract(sum(own).multiply(received));
                assertThat(gap.abs()).isLessThan(CENT.multiply(net));
            });
        }
    }

    @ParameterizedTest
    @ValueSource(longs = {6, 7, 8})
    void overlappingImportsSideBySideAndAcrossARestartPostEachFractionOnce(long seed) {
        List<Play> rows = plays(new Random(seed), "row", 400);
        List<Id> started = IntStream.range(0, 4)
                .mapToObj(i -> importer.post(
                        OPTIONS + "&feed=" + importer.rule(),
                        file(rows.subList(i * 80, i * 80 + 160)).getBytes(UTF_8)))
                .map(accepted -> Id.parse(accepted.expect(202).id()))
                .toList();
        Random turns = new Random(seed);
        for (int i = 0; i < 9; i++) {
            LEDGER.bean(Imports.class).advance(started.get(turns.nextInt(4)));
        }
        if (seed == 8) {
            LEDGER.restart();
        }
        LEDGER.pass(Duration.ZERO);

        List<Answer> ended =
                started.stream().map(id -> LEDGER.admin().get("/imports/" + id)).toList();
        assertThat(ended).allSatisfy(each -> {
            assertThat(each.at("/state")).isEqualTo("completed");
            assertThat(new BigDecimal(each.json().at("/carried/USD").asString("0")).abs())
                    .isLessThan(CENT);
        });
        BigDecimal posted = ended.stream()
                .map(each -> new BigDecimal(each.at("/totals/USD/net")))
                .reduce(BigDecimal.ZERO, BigDecimal::add);
        assertThat(posted.subtract(sum(rows)).abs()).isLessThanOrEqualTo(HALF_A_CENT);
    }

    @Test
    void anUndoReturnsTheCarryAndFreesRowsThatCameToNoCent() {
        String seller = importer.rule();
        importer.send(OPTIONS, file(List.of(new Play("a", seller, new BigDecimal("0.003")))))
                .expect(201);
        String file = file(List.of(
                new Play("b", seller, new BigDecimal("0.001")), new Play("c", seller, new BigDecimal("0.002"))));
        Answer first = importer.send(OPTIONS, file);
        assertThat(first.at("/totals/USD/net")).isEqualTo("0.01");
        assertThat(counts(importer.send(OPTIONS, file))).isEqualTo("completed 0 0 0 2 0");

        importer.undo(first.id()).expect(200);

        Answer again = importer.send(OPTIONS, file);
        assertThat(counts(again)).isEqualTo("completed 2 0 0 0 0");
        assertThat(again.at("/totals/USD/net")).isEqualTo("0.01");
    }

    @ParameterizedTest
    @ValueSource(longs = {9, 10})
    void refundsThatNameTheirSalesKeepTheFeedWithinACent(long seed) {
        Random random = new Random(seed);
        StringBuilder sales = new StringBuilder("id,seller,amount,undoes\n");
        StringBuilder refunds = new StringBuilder(sales);
        for (int i = 0; i < 40; i++) {
            BigDecimal half = BigDecimal.valueOf(1 + random.nextInt(9000), 5);
            sales.append("s%d,%s,%s,\n".formatted(i, importer.rule(), half.add(half)));
            refunds.append("a%d,%s,-%s,s%d\n".formatted(i, importer.rule(), half, i));
            refunds.append("b%d,%s,-%s,s%d\n".formatted(i, importer.rule(), half, i));
        }
        importer.previewAndSend(OPTIONS + "&refund_of=undoes", sales.toString());

        assertThat(counts(importer.previewAndSend(OPTIONS + "&refund_of=undoes", refunds.toString())))
                .isEqualTo("completed 0 80 0 0 0");
        assertThat(importer.earned(importer.rule())).isEqualTo("0.00");
        assertThat(importer.send(OPTIONS + "&refund_of=undoes", "id,seller,amount,undoes\nmore,,-0.05,s0\n")
                        .each("/faults", "code"))
                .containsExactly("exceeds_distribution");
    }

    @Test
    void aRowIsKnownWhetherItsFractionsWereRoundedCarriedOrKeptInATwin() {
        importer.api()
                .send("PUT", "/assets/USD6", "{'scale':6,'currency':'USD'}")
                .expect(200);
        List<Play> rows = List.of(
                new Play("a", importer.rule(), new BigDecimal("0.126")),
                new Play("b", importer.rule(), new BigDecimal("0.127")),
                new Play("c", importer.rule(), new BigDecimal("0.128")));
        importer.send(OPTIONS.replace("carry", "half_even"), file(rows.subList(0, 1)))
                .expect(201);
        importer.send(OPTIONS.replace("USD", "USD6"), file(rows.subList(1, 2))).expect(201);

        assertThat(counts(importer.send(OPTIONS, file(rows)))).isEqualTo("completed 1 0 0 2 0");
        assertThat(counts(importer.send(OPTIONS.replace("carry", "half_even"), file(rows))))
                .isEqualTo("completed 0 0 0 3 0");
        assertThat(faults(importer.send(OPTIONS, file(rows).replace("0.128", "0.129"))))
                .singleElement()
                .asString()
                .contains("before as 0.128 USD");
    }

    /** One in ten is a refund. */
    private List<Play> plays(Random random, String stem, int count) {
        return IntStream.range(0, count)
                .mapToObj(i -> new Play(
                        stem + "-" + i,
                        importer.rule() + "-" + random.nextInt(7),
                        BigDecimal.valueOf((1 + random.nextInt(2_000_000)) * (random.nextInt(10) == 0 ? -1L : 1L), 8)))
                .toList();
    }

    private static BigDecimal sum(List<Play> rows) {
        return rows.stream().map(Play::amount).reduce(BigDecimal.ZERO, BigDecimal::add);
    }

    private static String file(List<Play> rows) {
        return rows.stream()
                .map(row -> row.id() + "," + row.seller() + "," + row.amount().toPlainString() + "\n")
                .collect(Collectors.joining("", "id,seller,amount\n", ""));
    }
}
