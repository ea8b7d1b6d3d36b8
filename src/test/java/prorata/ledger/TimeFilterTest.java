package prorata.ledger;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import prorata.support.Behaviour;
import prorata.support.Client;
import prorata.support.Shop;
import prorata.support.TestLedger;

/** These lists are in order of creation, and start their search at the first entry that {@code from} can match. */
@Behaviour
class TimeFilterTest {
    @RegisterExtension
    static final TestLedger LEDGER = new TestLedger();

    private final Client api = LEDGER.admin();

    @Test
    void payoutsAndEscrowsAreFoundByWhenTheyOccurred() {
        requireFiltered("/payouts", "'payee':'" + new Shop(api).payeeWith("5.00") + "'");
        requireFiltered("/escrows", "'from':'world','to':'x'");
    }

    private void requireFiltered(String list, String fields) {
        Instant start = LEDGER.clock.instant();
        List<String> ids = new ArrayList<>();
        // One an hour; the third is backdated to the time of the first.
        for (int hour : List.of(0, 1, 0, 3)) {
            Instant time = start.plus(Duration.ofHours(hour));
            ids.add(api.post(list, "{'asset':'USD','amount':'1.00','occurred_at':'" + time + "'," + fields + "}")
                    .expect(201)
                    .id());
            LEDGER.clock.advance(Duration.ofHours(1));
        }
        Instant second = start.plus(Duration.ofHours(1));
        assertThat(idsOf(list, "from=" + start)).isEqualTo(ids);
        assertThat(idsOf(list, "from=" + second)).containsExactly(ids.get(1), ids.get(3));
        assertThat(idsOf(list, "order=desc&from=" + second)).containsExactly(ids.get(3), ids.get(1));
        assertThat(idsOf(list, "from=" + start + "&to=" + second)).containsExactly(ids.get(0), ids.get(2));
        assertThat(idsOf(list, "from=" + LEDGER.clock.instant())).isEmpty();
    }

    private List<String> idsOf(String list, String query) {
        return api.all(list + "?limit=1&" + query).stream()
                .map(item -> item.get("id").asString())
                .toList();
    }
}
