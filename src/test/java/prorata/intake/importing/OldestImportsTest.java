package prorata.intake.importing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.springframework.core.io.ClassPathResource;
import prorata.platform.json.Json;
import prorata.platform.store.OperationClass;
import prorata.platform.store.Paging;
import prorata.platform.store.Store;
import prorata.support.Behaviour;
import prorata.support.Shop;
import prorata.support.TestLedger;

/** Imports from before their entries and overlaps were recorded, in the cases that the released ledger does not have. */
@Behaviour
class OldestImportsTest {
    @RegisterExtension
    static final TestLedger LEDGER = new TestLedger().reconciled();

    private static final String REPORT = """
            Date,Time,TimeZone,Type,Status,Currency,Gross,Net,Transaction ID,Reference Txn ID
            20/01/2025,10:00:00,UTC,Website Payment,Completed,USD,100.00,97.00,P1,
            """;

    private final Importer importer = Importer.on(LEDGER);

    @Test
    void anUndoTakesAKeptFeeButNoEntryThatOnlyHasTheMemoAndFlagsLaterImportsOfTheFeed() throws IOException {
        String id = importer.send(
                        "",
                        REPORT
                                + "20/01/2025,11:00:00,UTC,Website Payment,Completed,USD,10.00,9.00,P2,\n"
                                + "21/01/2025,10:00:00,UTC,Payment Refund,Completed,USD,-100.00,-100.00,P3,P1\n"
                                + "21/01/2025,11:00:00,UTC,Payment Refund,Completed,USD,-1.00,-1.00,P4,P2\n")
                .expect(201)
                .id();
        importer.api()
                .post(
                        "/clawbacks",
                        "{'reason':'r','memo':'Import " + id + ", row 5: the fee that the provider kept',"
                                + Shop.sale(importer.rule(), "2").substring(1))
                .expect(201);
        importer.api()
                .post(
                        "/distributions",
                        "{'memo':'Import " + id + ", row 2',"
                                + Shop.sale(importer.rule(), "50").substring(1))
                .expect(201);
        String later = importer.send("", REPORT).expect(201).id();
        importer.send("", REPORT.replace("P1", "P9")).expect(201);

        forgetAndMigrate();

        assertThat(importer.api().get("/imports/" + id + "/clawbacks").each("/data", "amount"))
                .containsExactly("97.00", "3.00", "1.00");
        assertThat(importer.undo(id).expect(200).at("/undo/later_imports")).isEqualTo("[\"" + later + "\"]");
        assertThat(importer.earned(importer.house())).isEqualTo("145.00");
    }

    /** Takes away what such imports lack, and runs the part of the migration that makes up for it. */
    private static void forgetAndMigrate() throws IOException {
        String migration = new ClassPathResource("db/shared/V8__import_undo.sql").getContentAsString(UTF_8);
        String backfill = migration.substring(
                migration.indexOf("INSERT INTO"), migration.indexOf("CREATE INDEX import_entries_by_import"));
        LEDGER.bean(Store.class).change(OperationClass.BATCH, tx -> {
            for (StoredImport each : ImportTable.page(tx, Paging.first(10)).data()) {
                tx.update(
                        "UPDATE imports SET feed = NULL, plan = ? WHERE id = ?",
                        Json.text(Json.without(Set.of("options"), each.plan())),
                        each.id());
            }
            tx.update("DELETE FROM import_entries");
            tx.update("DELETE FROM import_overlaps");
            tx.update("UPDATE imported_rows SET import_id = 0, file_row = 0");
            Stream.of(backfill.strip().split(";")).forEach(tx::update);
        });
    }
}
