package prorata.books.reconciliation;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.sql.SQLException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.springframework.core.io.ClassPathResource;
import prorata.books.SampleBooks;
import prorata.ledger.governance.Terms;
import prorata.ledger.journal.EntryKind;
import prorata.platform.store.Store;
import prorata.platform.value.Words;
import prorata.support.Behaviour;
import prorata.support.Shop;
import prorata.support.TestLedger;

/** Each line of damage.txt names a check, part of the finding that it must make, and the damage. */
@Behaviour
class DamageTest {
    @RegisterExtension
    static final TestLedger LEDGER = new TestLedger();

    @BeforeAll
    static void fill() {
        SampleBooks.fill(LEDGER);
        SampleBooks.payByRail(LEDGER);
    }

    @AfterEach
    void undamagedBooksPass() {
        assertThat(check().findings()).isEmpty();
    }

    @ParameterizedTest(name = "{0}: {2}")
    @CsvFileSource(resources = "damage.txt", delimiter = '|', quoteCharacter = '"')
    void damageIsFoundByItsCheck(String check, String finding, String sql) throws SQLException {
        Report report = checkAfter(sql);
        assertThat(report.status()).isEqualTo(Report.Status.FAILED);
        assertThat(report.findings())
                .anySatisfy(found -> assertThat(found).startsWith(check + ": ").contains(finding));
    }

    @Test
    void everyCheckHasDamageOfItsOwn() throws IOException {
        String cases = new ClassPathResource("damage.txt", DamageTest.class).getContentAsString(UTF_8);
        assertThat(cases.lines().map(line -> line.split(" ", 2)[0])).containsAll(Words.all(Check.class));
    }

    @Test
    void theSampleHasEveryKindOfEntry() {
        assertThat(LEDGER.admin().all("/entries").stream()
                        .map(entry -> entry.get("kind").asString()))
                .containsAll(Words.all(EntryKind.class));
    }

    @Test
    void oneWrongBalanceIsNamedExactlyAndLeftAsItIs() throws SQLException {
        try (Damage unused = new Damage(LEDGER, "UPDATE accounts SET balance = 1501 WHERE name = 'seller'")) {
            assertThat(check().findings())
                    .containsExactly(
                            "asset_sums: The balances in USD sum to 0.01.",
                            "stored_balances: The balance of 'seller' is 15.01 USD, but its postings make it 15.00 USD.");
            assertThat(new Shop(LEDGER.admin()).balance("seller")).isEqualTo("15.01");
        }
    }

    @Test
    void aCheckThatThrowsFailsTheRunAndTheOthersGoOn() throws SQLException {
        Report report = checkAfter("UPDATE carries SET carry = 'rubbish'; DELETE FROM events WHERE id = 2");
        assertThat(report.status()).isEqualTo(Report.Status.FAILED);
        assertThat(report.findings())
                .satisfiesExactly(
                        first -> assertThat(first).startsWith("rules: The check could not finish"),
                        second -> assertThat(second).startsWith("events: "));
    }

    @Test
    void aRuleIsTiedToTheAuditLogByItsHashAndNotByTheWording() throws SQLException {
        assertThat(checkAfter(
                                "UPDATE audit_records SET detail = REPLACE(REPLACE(detail, ' to ', ' for '), ' from ', ' since ')")
                        .findings())
                .isNotEmpty()
                .allMatch(finding -> finding.startsWith("audit_chain: "));
        assertThat(Terms.hash("sales", 2, "{}"))
                .hasToString("70dbffc366695f29f9193ee53d53bb48ac7b5551a21ab2484e6c85010a274d93");
    }

    @Test
    void findingsAreAllCountedButOnlyTwentyAreShown() throws SQLException {
        assertThat(checkAfter("UPDATE entries SET memo = 'forged'").checks())
                .filteredOn(check -> check.name() == Check.HASH_CHAIN)
                .singleElement()
                .satisfies(check -> {
                    assertThat(check.findings()).hasSize(20);
                    assertThat(check.findingCount())
                            .isEqualTo(LEDGER.admin().all("/entries").size());
                });
    }

    @Test
    void onlyANotedHeadExposesALogThatWasNeatlyShortened() throws SQLException {
        Report before = check();
        try (Damage unused = new Damage(
                LEDGER,
                "DELETE FROM audit_records WHERE id = " + before.auditHead().id())) {
            assertThat(check().passed()).isTrue();
            assertThat(Reconciler.checkAll(LEDGER.bean(Store.class), new NotedHeads(before.head(), before.auditHead()))
                            .findings())
                    .singleElement()
                    .asString()
                    .startsWith("audit_chain: ")
                    .contains("shortened");
        }
    }

    @Test
    void stalledWorkDoesNotCondemnACopyOfTheBooks() throws SQLException {
        try (Damage unused = new Damage(LEDGER, "DELETE FROM workflow_messages")) {
            assertThat(check().passed()).isFalse();
            assertThat(Reconciler.checkBooks(LEDGER.bean(Store.class)).passed()).isTrue();
        }
    }

    private static Report checkAfter(String sql) throws SQLException {
        try (Damage unused = new Damage(LEDGER, sql)) {
            return check();
        }
    }

    private static Report check() {
        return Reconciler.checkAll(LEDGER.bean(Store.class), NotedHeads.NONE);
    }
}
