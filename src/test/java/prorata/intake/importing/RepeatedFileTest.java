package prorata.intake.importing;

import static org.assertj.core.api.Assertions.assertThat;
import static prorata.intake.importing.Importer.counts;

import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import prorata.support.Answer;
import prorata.support.Behaviour;
import prorata.support.TestLedger;

@Behaviour
class RepeatedFileTest {
    @RegisterExtension
    static final TestLedger LEDGER = new TestLedger();

    private static final String PLAIN = "asset=USD&amount=amount";
    private static final String BY_ID = PLAIN + "&id=id";

    private final Importer importer = Importer.on(LEDGER);

    @Test
    void aResaveThatDropsZerosAndSecondsIsAnEditedCopy() {
        String options = BY_ID + "&date=day";
        importer.send(options, tenRows("id,day,amount", "00#,2025-01-05 10:00:30,#.25"))
                .expect(201);
        assertThat(importer.send(options, tenRows("id,day,amount", "#,2025-01-05 10:00,#.25"))
                        .refused(422, "invalid_file"))
                .contains("edited copy");
    }

    @Test
    void anAddedColumnIsNoticedWithoutDatesUnlessTheRowsCouldAgreeByChance() {
        importer.send(PLAIN, tenRows("item,amount", "mug,#.75")).expect(201);
        assertThat(importer.send(PLAIN, tenRows("item,amount,seen", "mug,#.75,yes"))
                        .refused(422, "invalid_file"))
                .contains("edited copy");
        importer.send(BY_ID, tenRows("id,amount", "may#,9.99")).expect(201);
        assertThat(counts(importer.send(BY_ID, tenRows("id,amount", "june#,9.99"))))
                .isEqualTo("completed 10 0 0 0 0");
    }

    @Test
    void aShortCopyMayBeAlikeByChanceAndIsPostedWithAWarning() {
        String file = "day,item,amount\n2025-01-05,mug,3.10\n2025-01-06,mug,4.20\n";
        String id = importer.send(PLAIN + "&date=day", file).expect(201).id();

        Answer copy = importer.send(PLAIN + "&date=day", file.replace("mug", "pen"));

        assertThat(counts(copy)).isEqualTo("completed 2 0 0 0 0");
        assertThat(copy.each("/warnings", "code")).containsExactly("possible_repeats");
        assertThat(copy.at("/warnings/0/detail")).contains("edited copy", "import " + id);
    }

    @Test
    void aLongCopyWithReferencesCanHaveItsRepeatsSkipped() {
        String options = PLAIN + "&date=day&reference=order";
        importer.send(options, tenRows("day,order,status,amount", "2025-01-05,long-#,open,#.15"))
                .expect(201);
        String copy = tenRows("day,order,status,amount", "2025-01-05,long-#,paid,#.15");

        assertThat(importer.send(options, copy).refused(422, "invalid_file")).contains("edited copy");
        assertThat(counts(importer.send(options + "&repeats=skip", copy))).isEqualTo("completed 0 0 10 0 0");
    }

    @Test
    void aZeroRowThatSharesAPaidRowsIdCanBeImportedAgain() {
        String file = "id,amount\nz1,0\nz1,5\nz2,6\nz2,0\n";
        assertThat(counts(importer.send(BY_ID, file))).isEqualTo("completed 2 0 2 0 0");
        assertThat(counts(importer.send(BY_ID, file))).isEqualTo("completed 0 0 2 2 0");
    }

    private static String tenRows(String header, String row) {
        return IntStream.rangeClosed(1, 10)
                .mapToObj(i -> row.replace("#", String.valueOf(i)))
                .collect(Collectors.joining("\n", header + "\n", "\n"));
    }
}
