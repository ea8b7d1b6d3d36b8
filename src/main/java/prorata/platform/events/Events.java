package prorata.platform.events;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import prorata.platform.store.IdGap;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Row;
import prorata.platform.store.Select;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

@Service
public class Events {
    /** More events than a replica is ever behind by. */
    private static final long REPLICA_LAG = 100_000_000;

    /** @param subject the id or name of what changed */
    public void publish(Transaction tx, EventType type, Object subject) {
        tx.defer(
                "INSERT INTO events (id, type, subject, recorded_at) VALUES (?, ?, ?, ?)",
                tx.nextId("events"),
                type.wireName(),
                subject.toString(),
                tx.now());
    }

    public Page<Event> list(View view, @Nullable Id after, Paging paging) {
        if (!paging.descending() && !paging.after().isEmpty()) {
            requireNotLost(view, paging.afterNumber(0));
        } else if (after != null) {
            requireNotLost(view, after.value());
        }
        // A cursor is already past the id that the first page began after.
        Id bound = paging.after().isEmpty() || paging.descending() ? after : null;
        return new Select("SELECT * FROM events").where("id > ?", bound).pageById(view, paging, Events::read);
    }

    public Event get(View view, Id id) {
        return view.one("SELECT * FROM events WHERE id = ?", Events::read, id)
                .orElseThrow(() -> Refusal.notFound("event", id));
    }

    /** The id of the newest event, or 0. */
    public Id last(View view) {
        return view.one("SELECT COALESCE(MAX(id), 0) AS id FROM events", row -> row.id("id"))
                .orElseThrow();
    }

    /** Whoever has seen a lost event believes things that the ledger has forgotten, and must not go on unaware. */
    private void requireNotLost(View view, long event) {
        List<IdGap> gaps = IdGap.In.EVENTS.gaps(view);
        // A restore under a wrong clock may have given out higher ids than the one that came after it.
        boolean beyondAll = !gaps.isEmpty() && event > last(view).value() + REPLICA_LAG;
        for (IdGap gap : gaps) {
            if (gap.holds(event) || (beyondAll && gap.equals(gaps.get(gaps.size() - 1)))) {
                throw new Refusal(
                        Code.NOT_FOUND,
                        "Event " + event
                                + " was lost when the ledger was restored. Drop what you learnt from the events after "
                                + gap.last() + ", and go on with after=" + gap.last() + ".");
            }
        }
    }

    private static Event read(Row row) {
        EventType type = EventType.parse(row.text("type"));
        String subject = row.text("subject");
        return new Event(
                row.id("id"),
                type.wireName(),
                row.time("recorded_at"),
                new Event.Subject(subject, type.pathOf(subject)));
    }
}
