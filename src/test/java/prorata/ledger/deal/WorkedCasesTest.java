package prorata.ledger.deal;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import prorata.support.Behaviour;
import prorata.support.Client;
import prorata.support.TestLedger;

/** What a label expects of an advance. */
@Behaviour
class WorkedCasesTest {
    @RegisterExtension
    static final TestLedger LEDGER = new TestLedger().reconciled();

    private final Client api = LEDGER.admin();
    private final Label story = new Label(api);

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void anAdvanceAndASharedCostAreRecoupedInWhicheverOrderTheyAreEntered(boolean costFirst) {
        String album = story.album();
        String deal = story.advance(album, "1000");
        if (costFirst) {
            story.cost("item", album, "400").expect(201);
            story.earn(album, "2000");
        } else {
            story.earn(album, "2000");
            story.cost("item", album, "400").expect(201);
        }
        assertThat(story.standing(deal)).containsExactly("0.00", "200.00");
        assertThat(story.owed(story.producer)).isEqualTo("160.00");
        assertThat(story.owed(story.label)).isEqualTo("1840.00");

        story.earn(album, "1500");
        assertThat(story.standing(deal)).containsExactly("550.00", "0.00");
        assertThat(story.owed(story.producer)).isEqualTo("310.00");
    }

    @Test
    void earningsOutsideTheDealAreNeverTouched() {
        String album = story.album();
        story.earn(album, "1000");
        String deal = story.cost("item", album, "200").expect(201).at("/charges/0/deal");
        story.charge(deal, "500").expect(201);
        story.earn(story.item("Remixes", story.artist, "25%", story.producer, "25%", story.label, "50%"), "240");
        assertThat(story.standing(deal)).containsExactly("60.00", "100.00");
        assertThat(story.owed(story.producer)).isEqualTo("140.00");
    }

    @Test
    void aRefundAfterThePayoutUndoesRecoupmentBeforeItMakesDebt() {
        String album = story.solo();
        String deal = story.advance(album, "200");
        String sale = story.earn(album, "1000");
        assertThat(api.get(story.payOut()).at("/amount")).isEqualTo("800.00");
        story.refund(sale, "100");
        assertThat(story.standing(deal)).containsExactly("0.00", "100.00");
        story.refund(sale, "400");
        assertThat(story.standing(deal)).containsExactly("-300.00", "200.00");
        assertThat(story.owed(story.label)).isEqualTo("0.00");
    }

    @Test
    void aRefundWhileARunIsHeldCutsThePayoutAndLeavesTheAdvanceRecouped() {
        String album = story.solo();
        String deal = story.advance(album, "200");
        String sale = story.earn(album, "1000");
        String run = api.post("/payout-runs", "{'asset':'USD'}").expect(201).id();
        story.refund(sale, "400");
        assertThat(api.post("/payout-runs/" + run + "/export")
                        .expect(200)
                        .body()
                        .lines())
                .filteredOn(line -> line.contains("," + story.artist + ","))
                .singleElement()
                .asString()
                .contains(",400.00,");
        assertThat(story.standing(deal)).containsExactly("0.00", "0.00");
    }

    @Test
    void aCostAfterThePayoutWaitsForNewEarnings() {
        String album = story.solo();
        story.earn(album, "800");
        story.payOut();
        String deal = story.cost("item", album, "500").expect(201).at("/charges/0/deal");
        story.earn(album, "100");
        assertThat(story.standing(deal)).containsExactly("0.00", "400.00");
    }

    @Test
    void aRateLeavesThePayeeTheRest() {
        String album = story.solo();
        String deal = story.propose("'rate':'50%',").expect(201).id();
        story.charge(deal, "1000").expect(201);
        story.earn(album, "400");
        assertThat(story.standing(deal)).containsExactly("200.00", "800.00");
        story.payOut();
        assertThat(story.standing(deal)).containsExactly("0.00", "800.00");
    }
}
