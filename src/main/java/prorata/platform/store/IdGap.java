package prorata.platform.store;

import java.util.List;
import prorata.platform.value.Id;

/**
 * The ids that a restore has lost in one table. They are never given out again.
 *
 * @param last the last id that the restored ledger had
 * @param next the first id after the restore, which is also the restore's own
 */
public record IdGap(Id last, Id next) {
    /** The tables whose ids otherwise have no gaps. */
    public enum In {
        ENTRIES("last_entry"),
        EVENTS("last_event"),
        AUDIT_RECORDS("last_audit_record");

        private final String column;

        In(String column) {
            this.column = column;
        }

        public List<IdGap> gaps(View view) {
            return view.list(
                    "SELECT id, " + column + " FROM restores ORDER BY id",
                    row -> new IdGap(row.id(column), row.id("id")));
        }
    }

    public boolean holds(long id) {
        return id > last.value() && id < next.value();
    }
}
