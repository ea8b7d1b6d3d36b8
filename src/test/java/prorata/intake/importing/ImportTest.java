package prorata.intake.importing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static prorata.intake.importing.Importer.counts;
import static prorata.intake.importing.Importer.faults;

import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import prorata.platform.store.OperationClass;
import prorata.platform.store.Store;
import prorata.platform.value.Id;
import prorata.support.Answer;
import prorata.support.Behaviour;
import prorata.support.Shop;
import prorata.support.TestLedger;
import prorata.support.Together;

@Behaviour
class ImportTest {
    @RegisterExtension
    static final TestLedger LEDGER = new TestLedger().reconciled();

    private static final String PLAIN = "asset=USD&amount=amount";
    private static final String BY_ID = PLAIN + "&id=id";

    private final Importer importer = Importer.on(LEDGER);
    private final Shop shop = new Shop(LEDGER.admin());

    @Test
    void rowsBecomeSalesAndRefundsAndASecondImportChangesNothing() {
        String file = """
                Order,When,Artist,Quantity,Unit Price
                first-1,2025-03-01 09:00,Ines,2,5.00
                first-1,2025-03-01 09:00,Ines,2,5.00
                first-2,2025-03-02 09:00,,1,0
                first-3,2025-03-03 09:00,Ines,-1,5.00
                """;
        String options =
                "asset=USD&amount=quantity*unit price&date=WHEN&timezone=Europe/Berlin&reference=order&role.seller=artist";
        String before = shop.head();
        Answer preview = importer.send(options + "&dry_run=true", file).expect(200);
        assertThat(preview.json().has("id")).isFalse();
        assertThat(shop.head()).isEqualTo(before);

        Answer done = importer.send(options, file).expect(201);
        assertThat(counts(done)).isEqualTo("completed 2 1 1 0 0").isEqualTo(counts(preview));
        assertThat(done.at("/totals/USD"))
                .isEqualTo("{\"sales\":\"20.00\",\"refunds\":\"5.00\",\"net\":\"15.00\"}")
                .isEqualTo(preview.at("/totals/USD"));
        assertThat(done.at("/skipped_rows"))
                .isEqualTo("[{\"reason\":\"the amount is zero\",\"rows\":1,\"first_row\":4}]");
        assertThat(importer.api().get("/imports/" + done.id()).body()).isEqualTo(done.body());
        assertThat(importer.api().get("/distributions?reference=first-1").each("/data", "occurred_at"))
                .containsExactly("2025-03-01T08:00:00Z", "2025-03-01T08:00:00Z");
        shop.settle();
        assertThat(shop.balance("Ines", "available")).isEqualTo("10.50");

        String after = shop.head();
        Importer otherRule = Importer.on(LEDGER);
        assertThat(counts(otherRule.post(
                        "wait=true&asset=USD&amount=Quantity*Unit Price&feed=" + importer.rule(),
                        file.getBytes(UTF_8))))
                .isEqualTo("completed 0 0 1 3 0");
        assertThat(shop.head()).isEqualTo(after);
    }

    @Test
    void overlappingExportsPostEachRowOnce() {
        importer.send(PLAIN, "item,amount\nmug,5\nmug,5\npen,2\n").expect(201);
        assertThat(counts(importer.send(PLAIN, "item,amount\nmug,5\nmug,5\nmug,5\ncap,2\n")))
                .isEqualTo("completed 2 0 0 2 0");
        importer.send(BY_ID, "id,amount\n1001,5\n1002,6\n").expect(201);
        assertThat(counts(importer.send(BY_ID, "id,amount,note\n1002.0,6.00,x\n1003,7,\n1003,7,\n")))
                .isEqualTo("completed 1 0 0 2 0");
    }

    @Test
    void anExportThatSettlesItsDatesStillOverlapsOneThatDidNot() {
        importer.send(PLAIN, "day,amount\n01/02/2025,5\n").expect(201);
        assertThat(counts(importer.send(PLAIN, "day,amount\n01/02/2025,5\n02/01/2025,5\n01/31/2025,5\n")))
                .isEqualTo("completed 2 0 0 1 0");
    }

    @Test
    void aKnownIdWithAnotherAmountRejectsTheFile() {
        importer.send(BY_ID, "id,amount\nk1,5\nk2,5\n").expect(201);
        String before = shop.head();
        Answer answer = importer.send(BY_ID, "id,amount,item\nk1,6,a\nk2,0,a\nk3,1,a\nk3,1,b\n,1,a\n1.23457E+11,1,a\n");
        answer.refused(422, "invalid_file");
        Answer preview =
                importer.send(BY_ID + "&dry_run=true", "id,amount\nk1,6\n").expect(422);
        assertThat(preview.at("/state")).isEqualTo("rejected");
        assertThat(preview.json().has("id")).isFalse();
        assertThat(faults(answer))
                .satisfiesExactly(
                        fault -> assertThat(fault).contains("2 amount", "before as 5.00 USD"),
                        fault -> assertThat(fault).contains("3 amount", "before as 5.00 USD"),
                        fault -> assertThat(fault).contains("5 id", "also in row 4"),
                        fault -> assertThat(fault).contains("6 id", "empty"),
                        fault -> assertThat(fault).contains("7 id", "lost digits"));
        assertThat(importer.api().get("/imports/" + answer.id()).at("/state")).isEqualTo("rejected");
        assertThat(shop.head()).isEqualTo(before);
    }

    @Test
    void aFileCannotBePostedAgainUnderOtherIdentities() {
        String file = "id,day,amount\n007,2025-01-05,5\n008,2025-01-06,6\n";
        importer.send(BY_ID + "&date=day", file).expect(201);
        String before = shop.head();
        Importer otherFeed = Importer.on(LEDGER);
        assertThat(otherFeed.send(BY_ID, file.replace(',', ';')).refused(422, "invalid_file"))
                .contains("under the feed");
        assertThat(importer.send(PLAIN, file).refused(422, "invalid_file")).contains("other ids");
        assertThat(importer.send(BY_ID, file.replace("00", "")).refused(422, "invalid_file"))
                .contains("other ids");
        assertThat(importer.send(
                                PLAIN + "&date=day&warnings=fail",
                                "day,amount,checked\n2025-01-05,5,yes\n2025-01-06,6,yes\n")
                        .refused(422, "invalid_file"))
                .contains("edited copy");
        assertThat(shop.head()).isEqualTo(before);
        assertThat(counts(otherFeed.send(BY_ID, "id,day,amount\n007,2025-01-05,9\n")))
                .isEqualTo("completed 1 0 0 0 0");
    }

    @Test
    void aRefundClawsBackItsSaleWhereverItStandsAndRefusedRowsCanBeImportedAgain() {
        String file = "id,undoes,artist,amount\nr1,s1,,-4\ns1,,Noor,10\nr2,s1,,-7\nr3,s0,,-1\n";
        String options = BY_ID + "&refund_of=undoes&role.seller=artist";
        Answer preview = importer.send(options + "&dry_run=true", file).expect(200);
        Answer done = importer.send(options, file).expect(201);
        assertThat(counts(done)).isEqualTo("completed_with_errors 1 1 0 0 2").isEqualTo(counts(preview));
        assertThat(faults(done)).isEqualTo(faults(preview));
        assertThat(importer.api().get("/imports/" + done.id() + "/faults").each("/data", "code"))
                .containsExactly("exceeds_distribution", "not_found");
        assertThat(shop.balance("Noor", "pending")).isEqualTo("4.20");

        assertThat(counts(importer.send(options + "&unknown_sale=rule", file.replace("-7", "-6"))))
                .isEqualTo("completed 0 2 0 2 0");
        assertThat(shop.balance("Noor", "pending")).isEqualTo("0.00");
        assertThat(faults(importer.send(options, "id,undoes,artist,amount\nr9,s1,,4\n")))
                .singleElement()
                .asString()
                .contains("must be negative");
    }

    @Test
    void namesThatDifferOnlyInCaseNeedAChoice() {
        String options = PLAIN + "&role.seller=artist";
        String file = "artist,amount\nTove,10\nTOVE,20\n";
        assertThat(faults(importer.send(options, file)))
                .singleElement()
                .asString()
                .contains("3 artist", "names=merge", "names=keep");
        importer.send(options + "&names=merge", file).expect(201);
        assertThat(shop.balance("Tove", "pending")).isEqualTo("21.00");
        assertThat(faults(importer.send(options, "artist,amount\ntove,30\n")))
                .singleElement()
                .asString()
                .contains("in the ledger");
        importer.send(options + "&names=keep", "artist,amount\ntove,30\n").expect(201);
        assertThat(shop.balance("tove", "pending")).isEqualTo("21.00");
    }

    @Test
    void aRoleWithNoFallbackMustBeFilled() {
        Importer strict = Importer.needingASeller(LEDGER);
        String file = "artist,amount\nUma,11\n,12\n";
        assertThat(faults(strict.send(PLAIN + "&role.seller=artist", file)))
                .singleElement()
                .asString()
                .contains("3 artist", "fill in the cell");
        assertThat(faults(strict.send(PLAIN, file))).hasSize(2).allMatch(fault -> fault.contains("option role.seller"));
    }

    @Test
    void aDryRunForeseesTheRoleThatARefundOfAnUnknownSaleLacks() {
        Importer strict = Importer.needingASeller(LEDGER);
        String file = "id,undoes,artist,amount\ns1,,Vera,10\nr1,s1,,-4\nr2,s0,,-1\nr3,s0,Vera,-2\n";
        String options = BY_ID + "&refund_of=undoes&role.seller=artist&unknown_sale=rule";
        Answer preview = strict.send(options + "&dry_run=true", file).expect(200);
        Answer done = strict.send(options, file).expect(201);
        assertThat(counts(preview)).isEqualTo(counts(done)).isEqualTo("completed_with_errors 1 2 0 0 1");
        assertThat(preview.at("/totals")).isEqualTo(done.at("/totals"));
        assertThat(faults(preview))
                .isEqualTo(faults(done))
                .singleElement()
                .asString()
                .contains("4 -", "'seller'");
    }

    @Test
    void workersFinishAnImportAfterARestartAndLeaveNothingStaged() {
        Answer accepted =
                importer.post(BY_ID + "&feed=restart", numbered("restart", 180)).expect(202);
        assertThat(accepted.at("/state")).isEqualTo("running");
        assertThat(LEDGER.bean(Imports.class).advance(Id.parse(accepted.id())).pending())
                .isEqualTo(130);
        LEDGER.restart();
        LEDGER.pass(Duration.ZERO);
        assertThat(counts(LEDGER.admin().get("/imports/" + accepted.id()))).isEqualTo("completed 180 0 0 0 0");
        assertThat(new Shop(LEDGER.admin()).balance(importer.house(), "pending"))
                .isEqualTo("180.00");
        assertThat(stagedBatches()).isZero();
    }

    @Test
    void anImportThatBrokeOffWhileStagingIsAbandoned() {
        Id done = Id.parse(importer.send(BY_ID, numbered("staging", 1)).id());
        ImportWorkflow workflow = LEDGER.bean(ImportWorkflow.class);
        Id broken = LEDGER.bean(Store.class).write(OperationClass.BATCH, tx -> {
            Id id = workflow.beginStaging(
                    tx, ImportTable.get(tx, done).plan(), ImportProgress.beforePosting(0, 0, Set.of()));
            IntStream.range(0, 120).forEach(number -> ImportTable.addBatch(tx, id, number, "[]"));
            SummaryTable.addBlock(tx, id, 0, new byte[0]);
            SummaryTable.addPiece(tx, id, new SummedPieces.Piece(2, 0, ""));
            return id;
        });
        LEDGER.pass(Duration.ofMinutes(4));
        assertThat(stagedBatches()).isEqualTo(120);
        LEDGER.pass(Duration.ofMinutes(1));
        assertThat(importer.api().get("/imports/" + broken).at("/state")).isEqualTo("abandoned");
        assertThat(stagedBatches()).isZero();
    }

    @Test
    void racingImportsPostEachRowOnce() {
        List<Answer> answers = Together.run(
                4, i -> importer.send(BY_ID, numbered("race", 200 + i)).expect(201));
        assertThat(answers.stream()
                        .mapToInt(answer -> Integer.parseInt(answer.at("/distributed")))
                        .sum())
                .isEqualTo(203);
        assertThat(shop.balance(importer.house(), "pending")).isEqualTo("203.00");
        assertThat(Together.run(
                        4,
                        i -> importer.post(BY_ID + "&wait=true&feed=race" + i, numbered("feeds", 10))
                                .status()))
                .containsExactlyInAnyOrder(201, 422, 422, 422);
        LEDGER.pass(Duration.ZERO);
        assertThat(stagedBatches()).isZero();
    }

    @Test
    void anIdempotencyKeyGivesTheSameImport() {
        String options = BY_ID + "&wait=true&feed=keyed&timezone=UTC&encoding=GBK&role.seller=id";
        List<Answer> answers = Together.run(
                3,
                i -> importer.post(options, numbered("keyed", 3), "Idempotency-Key", "upload-1")
                        .expect(201));
        assertThat(answers).extracting(Answer::id).containsOnly(answers.get(0).id());
        assertThat(answers)
                .extracting(answer -> answer.header("Idempotent-Replayed"))
                .containsExactlyInAnyOrder(null, "true", "true");
        importer.post(options, numbered("keyed", 4), "Idempotency-Key", "upload-1")
                .refused(422, "idempotency_mismatch");
        LEDGER.pass(Duration.ZERO);
    }

    @Test
    void wrongOptionsAreNamed() {
        byte[] file = "id,amount\n1,5\n".getBytes(UTF_8);
        assertThat(importer.post(BY_ID, file).refused(400, "malformed")).contains("feed is required");
        assertThat(importer.post("asset=USD", file).refused(400, "malformed")).contains("amount is required");
        assertThat(importer.post("amount=amount", file).refused(400, "malformed"))
                .contains("asset or asset_column");
        assertThat(importer.post(PLAIN + "&amuont=x", file).refused(400, "malformed"))
                .contains("'amuont' is unknown");
        assertThat(importer.post(PLAIN + "&asset=EUR", file).refused(400, "malformed"))
                .contains("repeated");
        assertThat(importer.post(PLAIN + "&timezone=Mars", file).refused(400, "malformed"))
                .startsWith("timezone");
        assertThat(importer.post(PLAIN + "&date=day", file).refused(422, "invalid_file"))
                .contains("'day'", "'id', 'amount'");
        assertThat(importer.post(PLAIN, file, "Content-Type", "multipart/form-data; boundary=x")
                        .refused(400, "malformed"))
                .contains("--data-binary");
        importer.post(PLAIN + "&role.buyer=id", file).refused(422, "unknown_role");
        importer.post("asset=XXY&amount=amount", file).refused(422, "unknown_asset");
        assertThat(importer.post(PLAIN, new byte[0]).refused(422, "invalid_file"))
                .contains("empty");
    }

    private static byte[] numbered(String stem, int rows) {
        return IntStream.range(0, rows)
                .mapToObj(i -> stem + i + ",1.00\n")
                .collect(Collectors.joining("", "id,amount\n", ""))
                .getBytes(UTF_8);
    }

    private static long stagedBatches() {
        return LEDGER.bean(Store.class)
                .read(view -> view.one("SELECT COUNT(*) AS n FROM import_batches", row -> row.number("n"))
                        .orElseThrow());
    }
}
