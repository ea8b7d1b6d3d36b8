package prorata.ledger;

import static org.assertj.core.api.Assertions.assertThat;
import static prorata.support.Shop.unique;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import prorata.support.Answer;
import prorata.support.Behaviour;
import prorata.support.Client;
import prorata.support.Shop;
import prorata.support.TestLedger;
import prorata.support.Together;

@Behaviour
class GovernanceTest {
    @RegisterExtension
    static final TestLedger LEDGER = new TestLedger().reconciled().with("PRORATA_APPROVALS", "2");

    private final String name = unique("rule");
    private Client api = LEDGER.admin();

    @Test
    void aVersionNeedsEnoughPrincipalsOtherThanItsProposer() {
        String id = propose("", "a", "100%");
        api.as("proposer", "approve").post("/rules/" + id + "/approve").refused(403, "self_approval");
        assertThat(act("bo", id, "approve").at("/state")).isEqualTo("proposed");
        act("bo", id, "approve").refused(409, "invalid_state");
        api.post("/distributions", Shop.sale(name, "1")).refused(422, "unknown_rule");

        Answer active = act("cy", id, "approve");
        assertThat(active.at("/state")).isEqualTo("active");
        assertThat(active.each("/approvals", "principal")).containsExactly("bo", "cy");
        Answer audit = api.get("/audit?subject=rule:" + id);
        assertThat(audit.each("/data", "principal")).containsExactly("proposer", "bo", "cy", "system");
        assertThat(audit.at("/data/0/detail")).contains("100% to a");
    }

    @Test
    void aLaterVersionStartsAfterTheCooldownAcrossARestartAndASaleUsesTheVersionOfItsTime() {
        String first = approved("", "a", "100%");
        Instant start = LEDGER.clock.instant();
        String second = approved(",'effective_at':'2000-01-01T00:00:00Z'", "b", "100%");
        LEDGER.pass(Duration.ofDays(2).minusSeconds(1));
        assertThat(state(second)).isEqualTo("approved");
        LEDGER.restart();
        api = LEDGER.admin();
        LEDGER.pass(Duration.ofHours(1));

        assertThat(List.of(state(first), state(second))).containsExactly("superseded", "active");
        Instant change = start.plus(Duration.ofDays(2));
        assertThat(Stream.of(start.minus(Duration.ofDays(900)), change.minusNanos(1000), change)
                        .map(this::versionAt))
                .containsExactly("1", "1", "2");
    }

    @Test
    void aLateTimerDoesNotKeepTheOldVersionInForce() {
        approved("", "a", "100%");
        Instant effective = LEDGER.clock.instant().plus(Duration.ofDays(10));
        String second = approved(",'effective_at':'" + effective + "'", "b", "100%");
        LEDGER.pass(Duration.ofDays(9));
        assertThat(versionAt(LEDGER.clock.instant())).isEqualTo("1");
        LEDGER.clock.advance(Duration.ofDays(2));

        act("bo", second, "reject").refused(409, "invalid_state");
        assertThat(versionAt(effective)).isEqualTo("2");
        LEDGER.clock.advance(Duration.ofDays(-2));
        assertThat(versionAt(LEDGER.clock.instant())).isEqualTo("2");
    }

    @Test
    void aRejectionNeedsAReasonAndStopsAnApprovedVersion() {
        String first = approved("", "a", "100%");
        String second = approved("", "b", "100%");
        api.post("/rules/" + second + "/reject").refused(400, "malformed");

        assertThat(act("bo", second, "reject").at("/reason")).isEqualTo("because");
        LEDGER.pass(Duration.ofDays(3));
        assertThat(List.of(state(first), state(second))).containsExactly("active", "rejected");
        act("bo", first, "reject").refused(409, "invalid_state");
    }

    @Test
    void ofRacingEmergencyActivationsOneWinsAndTheOthersHaveLostTheirBase() {
        approved("", "a", "100%");
        List<String> rivals = IntStream.range(0, 6)
                .mapToObj(i -> propose("", "b" + i, "100%"))
                .toList();
        act("proposer", rivals.get(0), "activate").refused(403, "self_approval");
        api.post("/rules/" + rivals.get(0) + "/activate").refused(400, "malformed");

        assertThat(Together.run(6, i -> act("bo", rivals.get(i), "activate")))
                .extracting(Answer::status)
                .containsOnly(200, 409)
                .containsOnlyOnce(200);
        Answer versions = api.get("/rules?name=" + name);
        assertThat(versions.each("/data", "state"))
                .containsOnly("superseded", "active", "rejected")
                .containsOnlyOnce("active", "superseded");
        assertThat(api.get("/rules?state=rejected&name=" + name).at("/data/0/reason"))
                .contains("superseded");
    }

    @Test
    void theImpactShowsWhatEachPayeeWouldGainOrLose() {
        approved("", "a", "70%", "b", "30%");
        Shop shop = new Shop(api);
        shop.sell(name, "100.00");
        LEDGER.clock.advance(Duration.ofSeconds(1));
        shop.sell(name, "10.00");
        String head = shop.head();
        String proposal = propose("", "a", "60%", "b", "30%", "c", "10%");

        Answer impact = api.get("/rules/" + proposal + "/impact").expect(200);
        assertThat(impact.at("/rule_id")).isEqualTo(proposal);
        assertThat(impact.each("/data", "payee")).containsExactly("a", "b", "c");
        assertThat(impact.each("/data", "paid")).containsExactly("77.00", "33.00", "0.00");
        assertThat(impact.each("/data", "difference")).containsExactly("-11.00", "0.00", "11.00");
        assertThat(api.get("/rules/" + proposal + "/impact?from=" + LEDGER.clock.instant())
                        .at("/data/2/would_pay"))
                .isEqualTo("1.00");
        String withRole = api.post("/rules", "{'name':'" + name + "','shares':[{'role':'seller','share':'100%'}]}")
                .id();
        assertThat(api.get("/rules/" + withRole + "/impact").at("/refused")).isEqualTo("2");
        assertThat(shop.head()).isEqualTo(head);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            'shares':[{'payee':'a','share':'33.33%'},{'payee':'b','share':'66.66%'}]                 | 422 | 99.99%
            'shares':[{'payee':'a','share':'100%'},{'payee':'b','share':'0%'}]                       | 422 | shares[1]
            'shares':[{'payee':'a','role':'r','share':'100%'}]                                       | 422 | not both
            'shares':[{'payee':'a','share':'1/0'}]                                                   | 400 | shares[0].share
            'shares':[{'payee':'a','share':1}]                                                       | 400 | shares[0].share
            'shares':[{'payee':'a','share':'100%'}],'hold':'-PT1H'                                   | 400 | hold
            'shares':[{'payee':'a','share':'100%'}],'rounding':'up'                                  | 400 | largest_remainder
            'shares':[{'payee':'a','share':'100%'}],'fees':[{'payee':'f','asset':'USD','amount':-1}] | 422 | fee
            """)
    void termsThatMakeNoSenseAreRefused(String terms, int status, String cause) {
        assertThat(api.post("/rules", "{'name':'" + name + "'," + terms + "}")
                        .expect(status)
                        .at("/detail"))
                .contains(cause);
    }

    private String propose(String fields, String... shares) {
        return api.as("proposer", "propose")
                .post("/rules", "{'name':'" + name + "','shares':" + Shop.shares(shares) + fields + "}")
                .expect(201)
                .id();
    }

    private String approved(String fields, String... shares) {
        String id = propose(fields, shares);
        act("bo", id, "approve").expect(200);
        act("cy", id, "approve").expect(200);
        return id;
    }

    private Answer act(String principal, String id, String action) {
        return api.as(principal, "approve")
                .post("/rules/" + id + "/" + action, action.equals("approve") ? "" : "{'reason':'because'}");
    }

    private String state(String id) {
        return api.get("/rules/" + id).at("/state");
    }

    private String versionAt(Instant time) {
        return api.post(
                        "/distributions",
                        "{'occurred_at':'" + time + "'," + Shop.sale(name, "1").substring(1))
                .expect(201)
                .at("/rule_version");
    }
}
