package prorata.platform.workflow;

import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;

/** One line of an instance's timeline. */
public record HistoryEvent(
        int execution,
        int number,
        String type,
        String principal,
        @Nullable String detail,
        Instant recordedAt) {
    /** One page of a timeline that is given oldest first. */
    public static Page<HistoryEvent> page(List<HistoryEvent> timeline, Paging paging) {
        int direction = paging.descending() ? -1 : 1;
        return paging.page(
                timeline.stream()
                        .filter(event -> paging.after().isEmpty()
                                || Long.compare(event.position(), paging.afterNumber(0)) == direction)
                        .sorted(Comparator.comparingLong(event -> direction * event.position()))
                        .toList(),
                event -> List.of(Long.toString(event.position())));
    }

    private long position() {
        return ((long) execution << Integer.SIZE) + number;
    }
}
