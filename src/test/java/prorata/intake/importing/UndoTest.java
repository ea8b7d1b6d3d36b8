package prorata.intake.importing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static prorata.intake.importing.Importer.counts;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import prorata.platform.store.OperationClass;
import prorata.platform.store.Store;
import prorata.platform.value.Id;
import prorata.support.Answer;
import prorata.support.Behaviour;
import prorata.support.Client;
import prorata.support.Shop;
import prorata.support.TestLedger;
import prorata.support.Together;

@Behaviour
class UndoTest {
    @RegisterExtension
    static final TestLedger LEDGER = new TestLedger().reconciled();

    private static final String OPTIONS = "asset=USD&amount=amount&id=id&refund_of=undoes&role.seller=seller";

    private final Importer importer = Importer.on(LEDGER);
    private final Client api = importer.api();
    private final Shop shop = new Shop(api);
    private final String seller = Shop.unique("seller");

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void importingUndoingAndImportingAgainIsAsIfTheMistakeWasNeverMade(long seed) {
        Importer control = Importer.on(LEDGER);
        Importer wrong = Importer.needingASeller(LEDGER);
        String options = OPTIONS + "&round=carry&wait=true&feed=" + importer.rule();
        control.send(OPTIONS + "&round=carry", generated(seed, control.rule())).expect(201);
        byte[] file = generated(seed, importer.rule()).getBytes(UTF_8);

        // Once under another rule, and once under the right one, whose carry must forget it too.
        for (Importer mistaken : List.of(wrong, importer)) {
            Map<String, BigDecimal> change = importer.earnedBy(() -> {
                String id = mistaken.post(options, file).expect(201).id();
                shop.settle();
                assertThat(importer.undo(id).expect(200).at("/state")).isEqualTo("undone");
            });
            assertThat(change).isEmpty();
        }
        importer.post(options, file).expect(201);

        for (int i = 0; i < 5; i++) {
            assertThat(new BigDecimal(importer.earned(importer.rule() + "-" + i)))
                    .isCloseTo(
                            new BigDecimal(control.earned(control.rule() + "-" + i)), within(new BigDecimal("0.02")));
        }
    }

    @Test
    void aDryRunShowsWhoseMoneyBecomesDebtAndTheUndoDoesJustThat() {
        String board = api.get("/leaderboard?asset=USD&limit=1000").at("/data");
        String id = importer.send(OPTIONS, rows("a,,100", "r,a,-10", "q,,-20"))
                .expect(201)
                .id();
        shop.settle();
        api.post("/payouts/"
                        + api.post("/payouts", "{'payee':'" + seller + "','asset':'USD','amount':'40'}")
                                .expect(201)
                                .id()
                        + "/complete")
                .expect(200);
        String head = shop.head();

        Answer preview = api.post("/imports/" + id + "/undo?dry_run=true", "{'reason':'wrong rule'}")
                .expect(200);

        assertThat(shop.head()).isEqualTo(head);
        assertThat(api.get("/imports/" + id).at("/state")).isEqualTo("completed");
        assertThat(preview.at("/state")).isEqualTo("undone");
        assertThat(preview.each("/payees", "amount")).containsExactly("-49.00", "-21.00");
        assertThat(preview.at("/undo/debts"))
                .isEqualTo("[{\"payee\":\"" + seller + "\",\"asset\":\"USD\",\"amount\":\"40.00\"}]");

        Answer done = importer.undo(id).expect(200);
        assertThat(done.at("/undo/entries")).isEqualTo("3").isEqualTo(preview.at("/undo/entries"));
        assertThat(shop.balance(seller, "debt")).isEqualTo("40.00");
        assertThat(shop.balance(importer.house(), "available")).isEqualTo("0.00");
        assertThat(api.get("/leaderboard?asset=USD&limit=1000").at("/data")).isEqualTo(board);
        assertThat(api.get("/audit?order=desc&limit=1").at("/data/0"))
                .contains("import.undone", "import:" + id, "wrong rule");
        assertThat(api.all("/events?limit=1000"))
                .anyMatch(event -> event.toString().contains("import.undone")
                        && event.toString().contains("/imports/" + id + "\""));
    }

    @Test
    void moneyThatIsStillPendingNeverBecomesDebt() {
        String id =
                importer.send(OPTIONS, rows("a,,100", "r,a,-10")).expect(201).id();

        assertThat(api.post("/imports/" + id + "/undo?dry_run=true", "{'reason':'r'}")
                        .at("/undo/debts"))
                .isEqualTo("[]");
        importer.undo(id).expect(200);
        assertThat(List.of("pending", "available", "debt"))
                .allMatch(pocket -> shop.balance(seller, pocket).equals("0.00"));
    }

    @Test
    void itNeedsItsScopeAKeyAndAReasonAndTakesEffectOnce() {
        String id = importer.send(OPTIONS, rows("a,,10")).expect(201).id();
        String path = "/imports/" + id + "/undo";
        api.as(Shop.unique("clerk"), "import", "write")
                .post(path, "{'reason':'r'}")
                .refused(403, "forbidden");
        api.send("POST", path, "{'reason':'r'}").refused(400, "idempotency_key_required");
        api.post(path, "{}").refused(400, "malformed");
        api.post("/imports/999999/undo", "{'reason':'r'}").refused(404, "not_found");
        assertThat(importer.undo(importer.send(OPTIONS, rows("b,,much")).id()).refused(409, "invalid_state"))
                .contains("rejected");

        Together.run(3, i -> api.post(path, "{'reason':'r'}", "undo-" + i).expect(200));
        importer.send(OPTIONS, rows("a,,10")).expect(201);

        assertThat(api.post(path, "{'reason':'r'}", "undo-0").header("Idempotent-Replayed"))
                .isEqualTo("true");
        api.post(path, "{'reason':'another'}", "undo-0").refused(422, "idempotency_mismatch");
        assertThat(importer.undo(id).at("/undo/reason")).isEqualTo("r");
        assertThat(importer.earned(seller)).isEqualTo("7.00");
    }

    @Test
    void refundsFromElsewhereAreNamedAndMustGoFirst() {
        String id =
                importer.send(OPTIONS, rows("a,,100", "own,a,-1")).expect(201).id();
        String sale = api.get("/imports/" + id + "/distributions").at("/data/0/id");
        String byHand = refund(sale).expect(201).id();
        String later = importer.send(OPTIONS, rows("r,a,-10")).expect(201).id();

        assertThat(importer.undo(id).refused(409, "invalid_state"))
                .contains(": clawback " + byHand + " of distribution " + sale + ";", "from import " + later + ".");

        importer.undo(later).expect(200);
        api.post("/imports/" + id + "/undo?dry_run=true", "{'reason':'r'}").refused(409, "invalid_state");
        api.post("/clawbacks/" + byHand + "/reversal").expect(201);
        api.post("/clawbacks/" + api.get("/imports/" + id + "/clawbacks").at("/data/0/id") + "/reversal")
                .expect(201);
        assertThat(api.post("/imports/" + id + "/undo?dry_run=true", "{'reason':'r'}")
                        .at("/payees/0/amount"))
                .isEqualTo("-70.00");
        importer.undo(id).expect(200);
        assertThat(importer.earned(seller)).isEqualTo("0.00");
    }

    @Test
    void aRefundThatSlipsInAfterTheSearchIsStillFound() {
        String id = importer.send(OPTIONS, rows("a,,100")).expect(201).id();
        ForeignRefunds refunds = LEDGER.bean(ForeignRefunds.class);
        Id searched = refunds.requireNone(Id.parse(id));
        String late = refund(api.get("/imports/" + id + "/distributions").at("/data/0/id"))
                .id();

        assertThatThrownBy(() -> LEDGER.bean(Store.class)
                        .change(OperationClass.MONEY, tx -> refunds.requireNoneSince(tx, Id.parse(id), searched)))
                .hasMessageContaining("clawback " + late);
    }

    @Test
    void whileItIsUndoingItsSalesTakeNoRefundAndItsFileMustWaitAndWorkersFinishAfterARestart() {
        String file = rows(IntStream.range(0, 600).mapToObj(i -> i + ",,1").toArray(String[]::new));
        String id = importer.post(OPTIONS + "&feed=" + importer.rule(), file.getBytes(UTF_8))
                .expect(202)
                .id();
        assertThat(importer.undo(id).refused(409, "invalid_state")).contains("running");
        LEDGER.pass(Duration.ZERO);
        String firstSale = api.get("/imports/" + id + "/distributions?limit=1").at("/data/0/id");

        assertThat(importer.undo(id).expect(200).at("/state")).isEqualTo("undoing");

        assertThat(refund(firstSale).refused(409, "invalid_state")).contains("undone");
        assertThat(importer.send(OPTIONS, file).refused(409, "invalid_state")).contains("being undone");
        importer.send(OPTIONS, rows("r,0,-1")).refused(409, "invalid_state");
        assertThat(api.post("/reconciliations").at("/status")).isEqualTo("ok");
        LEDGER.restart();
        LEDGER.pass(Duration.ZERO);
        assertThat(LEDGER.admin().get("/imports/" + id).at("/state")).isEqualTo("undone");
        assertThat(new Shop(LEDGER.admin()).balance(seller, "pending")).isEqualTo("0.00");
    }

    @Test
    void laterImportsThatLeftOutItsRowsAreFlaggedUntilTheyAreSentAgain() {
        String id = importer.send(OPTIONS, rows("a,,10", "b,,20")).expect(201).id();
        String overlapping =
                importer.send(OPTIONS, rows("b,,20", "c,,30")).expect(201).id();
        String apart =
                importer.send(OPTIONS, rows("c,,30", "d,,40")).expect(201).id();

        assertThat(importer.undo(id).at("/undo/later_imports")).isEqualTo("[\"" + overlapping + "\"]");

        assertThat(api.get("/imports/" + overlapping).at("/send_again")).isEqualTo("true");
        assertThat(api.get("/imports/" + apart).at("/send_again")).isEqualTo("false");
        assertThat(counts(importer.send(OPTIONS, rows("b,,20", "c,,30")))).isEqualTo("completed 1 0 0 1 0");
        assertThat(api.get("/imports/" + overlapping).at("/send_again")).isEqualTo("false");
    }

    @Test
    void itsFileIsFreeForAnotherFeedEvenIfItWasSentTwice() {
        String file = rows("a,,10", "b,,20");
        String id = importer.send(OPTIONS, file).expect(201).id();
        importer.send(OPTIONS, file).expect(201);
        Importer otherFeed = Importer.on(LEDGER);
        otherFeed.send(OPTIONS, file).refused(422, "invalid_file");

        importer.undo(id).expect(200);

        assertThat(counts(otherFeed.send(OPTIONS, file))).isEqualTo("completed 2 0 0 0 0");
    }

    @Test
    void aStatementIsNotMatchedAgainstWhatWasUndone() {
        String options = "asset=USD&amount=amount&reference=seller";
        String file = rows("a,,10", "r,,-4");
        importer.undo(importer.send(options, file + "x,,5,gone\n").expect(201).id())
                .expect(200);
        importer.send(options, file).expect(201);

        Answer match =
                api.send("POST", "/statement-matches?rule=" + importer.rule() + "&" + options, file.getBytes(UTF_8));

        assertThat(match.each("/lines", "status")).containsExactly("matched");
    }

    private Answer refund(String sale) {
        return api.post("/clawbacks", "{'distribution':'" + sale + "','amount':'0.50','reason':'broken'}");
    }

    /** From an id, the sale that it undoes, and an amount. */
    private String rows(String... rows) {
        return Stream.of(rows)
                .map(row -> row + "," + seller + "\n")
                .collect(Collectors.joining("", "id,undoes,amount,seller\n", ""));
    }

    /** Sales among five sellers, with refunds of both kinds. */
    private static String generated(long seed, String stem) {
        Random random = new Random(seed);
        StringBuilder file = new StringBuilder("id,undoes,amount,seller\n");
        for (int i = 0; i < 120; i++) {
            String who = stem + "-" + random.nextInt(5);
            BigDecimal amount = BigDecimal.valueOf(100 + random.nextInt(9000), 3);
            file.append("s%d,,%s,%s\n".formatted(i, amount, who));
            if (i % 6 == 0) {
                file.append("r%d,%s,-%s,%s\n".formatted(i, i % 12 == 0 ? "s" + i : "", amount.movePointLeft(1), who));
            }
        }
        return file.toString();
    }
}
