package prorata.intake.stripe;

import com.stripe.param.EventListParams;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import prorata.platform.store.IdGap;
import prorata.platform.store.View;
import prorata.platform.stripe.StripeApi;
import prorata.platform.value.Times;

/** Reads the events that a restore has lost from Stripe's own list, since Stripe sends none again that it has delivered. */
final class LostEvents {
    /** The type of the event that Prorata makes for itself, so that this work is queued, retried and shown like any other. */
    static final String TYPE = "ledger.restored";

    private static final String PREFIX = "restore_";
    private static final List<String> WANTED = Stream.concat(
                    Notice.ANNOUNCING.stream(),
                    Stream.of(
                            "refund.created",
                            "refund.updated",
                            "refund.failed",
                            "charge.dispute.funds_withdrawn",
                            "charge.dispute.funds_reinstated",
                            Notice.REVERSAL))
            .toList();

    private LostEvents() {}

    /** If the last restore has not been noted yet. It never goes back to before the webhook's first event. */
    static Optional<Notice> toCatchUp(View view) {
        return IdGap.In.ENTRIES.gaps(view).stream()
                .map(IdGap::next)
                .reduce((earlier, later) -> later)
                .filter(restore -> EventTable.find(view, PREFIX + restore).isEmpty())
                .flatMap(restore -> EventTable.lastBefore(view, restore)
                        .map(last -> Times.later(
                                EventTable.earliestTime(view), last.receivedAt().minus(Notice.DELIVERY)))
                        .map(since -> new Notice(PREFIX + restore, TYPE, null, null, since, null)));
    }

    /** Newest first. */
    static Notice.Listed page(StripeApi api, Instant since, @Nullable String after) {
        EventListParams request = EventListParams.builder()
                .addAllType(WANTED)
                .setCreated(EventListParams.Created.builder()
                        .setGte(since.getEpochSecond())
                        .build())
                .setStartingAfter(after)
                .setLimit(100L)
                .build();
        return Notice.parseList(api.call(
                stripe -> stripe.events().list(request).getLastResponse().body()));
    }
}
