package prorata.ledger.transfer;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import prorata.ledger.journal.Entry;
import prorata.ledger.journal.Movement;
import prorata.ledger.journal.Origin;
import prorata.platform.value.Id;
import prorata.platform.value.Name;

/** @param reverses the transfer that this one undoes */
public record Transfer(
        Id id,
        String asset,
        List<Leg> legs,
        @Nullable Id reverses,
        @Nullable Id reversedBy,
        @JsonUnwrapped Origin origin,
        Instant recordedAt)
        implements Movement {
    static Transfer of(Entry entry, @Nullable Id reversedBy) {
        List<Leg> legs = new ArrayList<>();
        for (int i = 0; i < entry.postings().size(); i += 2) {
            Entry.Posting to = entry.postings().get(i + 1);
            legs.add(new Leg(new Name(entry.postings().get(i).account()), new Name(to.account()), to.amount()));
        }
        return new Transfer(
                entry.id(), entry.asset(), legs, entry.subject(), reversedBy, entry.origin(), entry.recordedAt());
    }
}
