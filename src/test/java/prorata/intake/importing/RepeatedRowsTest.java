package prorata.intake.importing;

import static org.assertj.core.api.Assertions.assertThat;
import static prorata.intake.importing.Importer.counts;
import static prorata.intake.importing.Importer.faults;

import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import prorata.support.Answer;
import prorata.support.Behaviour;
import prorata.support.Shop;
import prorata.support.TestLedger;

@Behaviour
class RepeatedRowsTest {
    @RegisterExtension
    static final TestLedger LEDGER = new TestLedger().reconciled();

    private static final String PLAIN = "asset=USD&amount=amount";
    private static final String ORDERS = PLAIN + "&date=day&reference=order";

    private final Importer importer = Importer.on(LEDGER);

    @Test
    void aChangedColumnMakesRepeatsThatAreWarnedOfSkippedOrRefused() {
        String first = importer.send(ORDERS, orders("1,pending,10", "2,pending,20", "3,pending,-5"))
                .expect(201)
                .id();
        String later = orders("2,paid,20", "3,paid,-5", "4,paid,40");

        Answer warned = importer.send(ORDERS + "&dry_run=true", later).expect(200);
        assertThat(counts(warned)).isEqualTo("completed 2 1 0 0 0");
        assertThat(warned.each("/warnings", "code")).containsExactly("possible_repeats");
        assertThat(warned.at("/warnings/0/rows")).isEqualTo("2");
        assertThat(warned.at("/warnings/0/detail")).contains("Row 2", "row 3 of import " + first, "repeats=skip");

        assertThat(importer.send(ORDERS + "&warnings=fail", later).refused(422, "invalid_file"))
                .contains("possible_repeats");
        assertThat(faults(importer.send(ORDERS + "&repeats=fail", later).expect(422)))
                .hasSize(2)
                .allMatch(fault -> fault.contains("a repeat of row"));

        Answer skipped =
                importer.send(ORDERS + "&repeats=skip&warnings=fail", later).expect(201);
        assertThat(counts(skipped)).isEqualTo("completed 1 0 2 0 0");
        assertThat(skipped.at("/pending")).isEqualTo("0");
        assertThat(importer.earned(importer.house())).isEqualTo("65.00");
    }

    @Test
    void repeatsArePairedOneForOneAndNeverWithARowThatTheFileStillHas() {
        importer.send(ORDERS, orders("1,pending,10", "1,pending,10", "2,paid,7"))
                .expect(201);

        // The new row 2 comes before the known one that it looks like.
        assertThat(counts(importer.send(
                        ORDERS + "&repeats=skip",
                        orders("1,paid,10", "1,paid,10", "1,paid,10", "2,new,7", "2,paid,7"))))
                .isEqualTo("completed 2 0 2 1 0");
    }

    @Test
    void anotherTimeOrAmountIsNoRepeatOfAnImportedRowButASalePostedByHandHasAnyTime() {
        importer.send(ORDERS, orders("1,pending,10")).expect(201);
        String sale = importer.api()
                .post(
                        "/distributions",
                        "{'reference':'" + importer.rule() + "-2',"
                                + Shop.sale(importer.rule(), "20").substring(1))
                .id();
        importer.api()
                .post(
                        "/clawbacks",
                        "{'distribution':'" + sale + "','amount':'3','reason':'r','reference':'" + importer.rule()
                                + "-2'}")
                .expect(201);

        String file = orders("1,paid,10", "1,paid,11", "2,paid,20", "2,paid,20", "2,paid,-3", "2,paid,3");
        Answer done = importer.send(ORDERS + "&repeats=skip", file.replaceFirst("01-05", "01-06"));

        assertThat(counts(done)).isEqualTo("completed 4 0 2 0 0");
        assertThat(done.at("/totals/USD/net")).isEqualTo("44.00");
    }

    @Test
    void repeatsGoByTheAmountsInTheFileEvenIfTheyCameToNoCent() {
        String options = ORDERS + "&convert_to=EUR&repeats=skip&rate.USD=";
        importer.send(options + "0.9", orders("1,pending,0.001", "2,pending,10"))
                .expect(201);

        assertThat(counts(importer.send(options + "0.8", orders("1,paid,0.001", "2,paid,10", "3,paid,0.001"))))
                .isEqualTo("completed 1 0 2 0 0");
    }

    @Test
    void anIgnoredColumnMayChangeAndRowsImportedWithItAreStillKnown() {
        String ignoring = ORDERS + "&ignore=STATUS";
        importer.send(ORDERS, orders("1,paid,10")).expect(201);
        assertThat(counts(importer.send(ignoring, orders("1,paid,10", "2,paid,20", "2,pending,20"))))
                .isEqualTo("completed 2 0 0 1 0");

        // The third of these is new, though an earlier row had all its values.
        Answer later = importer.send(ignoring, orders("2,paid,20", "2,paid,20", "2,pending,20"));
        assertThat(counts(later)).isEqualTo("completed 1 0 0 2 0");
        assertThat(later.at("/warnings")).isEqualTo("[]");

        assertThat(counts(importer.send(ORDERS, orders("2,paid,20", "3,paid,30"))))
                .isEqualTo("completed 1 0 0 1 0");
        assertThat(importer.send(ORDERS + "&ignore=state", orders("1,a,1")).refused(422, "invalid_file"))
                .contains("ignore names the column 'state'");
        assertThat(importer.send(PLAIN + "&ignore=amount", "amount\n1\n").refused(400, "malformed"))
                .contains("leaves no column");
    }

    @Test
    void aRowThatRecursInAnotherPeriodIsANewSale() {
        String rows = "title,amount\nTide Tables,5.61\n";
        importer.send(PLAIN, "Period,January 2025\n" + rows + "Night Ferry,12.40\n")
                .expect(201);

        Answer february = importer.send(PLAIN, "Period,February 2025\n" + rows + "Salt Road,3.15\n");
        assertThat(counts(february)).isEqualTo("completed 2 0 0 0 0");
        assertThat(february.at("/warnings")).isEqualTo("[]");
        assertThat(counts(importer.send(PLAIN + "&period=2025-02", rows + "Low Water,1\n")))
                .isEqualTo("completed 1 0 0 1 0");

        Answer march = importer.send(PLAIN + "&period=2025-03", rows + "Low Water,1\n");
        assertThat(counts(march)).isEqualTo("completed 2 0 0 0 0");
        assertThat(march.at("/warnings/0/detail")).contains("the very rows", "2025-02");
        assertThat(counts(importer.send(PLAIN, rows + "Low Water,1\n"))).isEqualTo("completed 0 0 0 2 0");
    }

    @Test
    void aFileImportedWithNoPeriodKeepsItsIdentitiesAndAnotherWithItsRowsIsWarnedOf() {
        String file = "title,amount\nTide Tables,5.62\nNight Ferry,12.40\n";
        importer.send(PLAIN, file).expect(201);
        assertThat(counts(importer.send(PLAIN + "&period=2025-01", file))).isEqualTo("completed 0 0 0 2 0");

        String fuller = file + "Salt Road,3.15\n";
        assertThat(importer.send(PLAIN + "&period=2025-01&dry_run=true", fuller).at("/warnings/0/rows"))
                .isEqualTo("2");
        assertThat(counts(importer.send(PLAIN + "&period=2025-01&repeats=skip", fuller)))
                .isEqualTo("completed 1 0 2 0 0");
    }

    @Test
    void aTitleDoesNotPartOverlappingExportsWhoseRowsHaveDates() {
        String rows = "day,amount\n2025-06-10,5.63\n";
        importer.send(PLAIN, "Sales from 2025-06-01 to 2025-06-14\n" + rows).expect(201);
        assertThat(counts(importer.send(PLAIN, "Sales from 2025-06-08 to 2025-06-21\n" + rows + "2025-06-20,1\n")))
                .isEqualTo("completed 1 0 0 1 0");
    }

    /** From an order's number, status and amount. The orders are this test's own. */
    private String orders(String... rows) {
        return Stream.of(rows)
                .map(row -> "2025-01-05," + importer.rule() + "-" + row + "\n")
                .collect(Collectors.joining("", "day,order,status,amount\n", ""));
    }
}
