package prorata.ledger;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import prorata.ledger.journal.Account;
import prorata.ledger.journal.Assets;
import prorata.ledger.journal.EntryKind;
import prorata.ledger.journal.Journal;
import prorata.ledger.journal.Origin;
import prorata.ledger.journal.Postings;
import prorata.ledger.journal.Timeline;
import prorata.platform.access.Caller;
import prorata.platform.store.ListFilter;
import prorata.platform.store.OperationClass;
import prorata.platform.store.Store;
import prorata.support.Behaviour;
import prorata.support.Client;
import prorata.support.Shop;
import prorata.support.TestLedger;

/** These lists are in order of creation, and search only the stretch of the journal that the filter can match. */
@Behaviour
class TimeFilterTest {
    @RegisterExtension
    static final TestLedger LEDGER = new TestLedger();

    private final Client api = LEDGER.admin();

    @Test
    void thingsAreFoundByWhenTheyOccurred() {
        requireFiltered("/credits", "'payee':'x'");
        requireFiltered("/adjustments", "'payee':'x','reason':'r'");
        requireFiltered("/payouts", "'payee':'" + new Shop(api).payeeWith("5.00") + "'");
        requireFiltered("/escrows", "'from':'world','to':'x'");
    }

    @Test
    void theSearchEndsAtTheLastEntryThatWasBackdatedFarEnough() {
        Instant start = LEDGER.clock.instant();
        List<String> ids = new ArrayList<>();
        // One a day, on days 0 to 7; four are backdated, and not in order.
        for (int day : List.of(0, 1, 2, -2, 4, -3, 0, 5)) {
            Instant time = start.plus(Duration.ofDays(day));
            String leg = "'legs':[{'from':'world','to':'late','amount':'1'}]";
            ids.add(api.post("/transfers", "{'asset':'USD','occurred_at':'" + time + "'," + leg + "}")
                    .expect(201)
                    .id());
            LEDGER.clock.advance(Duration.ofDays(1));
        }
        Instant dayBefore = start.minus(Duration.ofDays(1));

        assertThat(api.all("/accounts/late/postings?limit=1&order=desc&to=" + dayBefore))
                .map(posting -> posting.get("entry").asString())
                .containsExactly(ids.get(5), ids.get(3));
        assertThat(lastSearched(dayBefore)).isEqualTo(ids.get(5));
        assertThat(lastSearched(start.plus(Duration.ofDays(3)))).isEqualTo(ids.get(6));
    }

    /** A payout run, for one, takes its time in one transaction and posts in later ones. */
    @Test
    void anEntryIsFoundThoughTheClockSteppedBackBeforeItWasPosted() {
        Instant occurredAt = LEDGER.clock.instant().plusSeconds(60);
        LEDGER.bean(Store.class).write(OperationClass.MONEY, tx -> {
            Postings postings = new Postings(LEDGER.bean(Assets.class).get(tx, "USD"));
            postings.leg(new Account("world"), new Account("early"), 1);
            Origin origin = new Origin(Caller.SYSTEM.principal(), null, null, null, occurredAt);
            return LEDGER.bean(Journal.class).post(tx, EntryKind.TRANSFER, null, origin, postings);
        });
        LEDGER.clock.set(occurredAt);

        assertThat(api.all("/accounts/early/postings?from=" + occurredAt)).hasSize(1);
    }

    private static String lastSearched(Instant to) {
        return LEDGER.bean(Store.class)
                .read(view -> String.valueOf(
                        Timeline.spanOf(view, new ListFilter(null, null, to)).last()));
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
        assertThat(idsOf(list, "order=desc&from=" + start + "&to=" + second)).containsExactly(ids.get(2), ids.get(0));
        assertThat(idsOf(list, "from=" + LEDGER.clock.instant())).isEmpty();
    }

    private List<String> idsOf(String list, String query) {
        return api.all(list + "?limit=1&" + query).stream()
                .map(item -> item.get("id").asString())
                .toList();
    }
}
