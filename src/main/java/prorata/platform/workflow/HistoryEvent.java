package prorata.platform.workflow;

import java.time.Instant;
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
    public static Page<HistoryEvent> page(List<HistoryEvent> timeline, Paging paging) {
        return paging.pageOfAll(timeline, HistoryEvent::position);
    }

    public HistoryEvent withoutDetail() {
        return new HistoryEvent(execution, number, type, principal, null, recordedAt);
    }

    private long position() {
        return ((long) execution << Integer.SIZE) + number;
    }
}
