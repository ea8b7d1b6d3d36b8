package prorata.platform.workflow;

import java.time.Duration;
import java.time.Instant;
import org.springframework.stereotype.Service;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;

/**
 * Work that was queued while the clock was far ahead, and would wait until that time really comes. Only a timer that
 * keeps a date, such as an expiry, is rightly more than a day away.
 */
@Service
public class StrandedWork {
    private static final Duration FURTHEST = Duration.ofHours(25);
    private static final String MESSAGES = " WHERE visible_at > ? AND type NOT IN ('expire', 'due')";
    private static final String ITEMS = " WHERE visible_at > ? AND parked_at IS NULL";
    private static final String LOCKS = " WHERE locked_until > ?";

    public boolean exists(View view) {
        Instant horizon = view.now().plus(FURTHEST);
        return view.exists("SELECT 1 FROM workflow_messages" + MESSAGES, horizon)
                || view.exists("SELECT 1 FROM work_items" + ITEMS, horizon)
                || view.exists("SELECT 1 FROM workflow_instances" + LOCKS, horizon);
    }

    /** Makes it due now. A lease or lock from that time ends. */
    public void bringForward(Transaction tx) {
        Instant horizon = tx.now().plus(FURTHEST);
        tx.update("UPDATE workflow_messages SET visible_at = ?" + MESSAGES, tx.now(), horizon);
        tx.update("UPDATE work_items SET visible_at = ?" + ITEMS, tx.now(), horizon);
        tx.update("UPDATE workflow_instances SET locked_until = ?" + LOCKS, tx.now(), horizon);
    }
}
