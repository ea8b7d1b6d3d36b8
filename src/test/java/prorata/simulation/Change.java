package prorata.simulation;

import static prorata.simulation.Documents.object;

import java.time.Instant;
import java.util.List;
import java.util.function.Predicate;
import tools.jackson.databind.node.ObjectNode;

/** The model's catalogue change. */
final class Change extends Thing {
    /**
     * What it does to one item, as that was when it was proposed.
     *
     * @param before null for a new item
     * @param after null if the splits stay
     * @param added with a new item's id
     * @param group null if it stays
     */
    record Edit(
            Item item, Splits before, Splits after, List<Identifier> added, List<Identifier> dropped, String group) {
        boolean isNew() {
            return before == null;
        }

        boolean resplits() {
            return before != null && after != null;
        }

        boolean differs() {
            return after != null || group != null || !added.isEmpty() || !dropped.isEmpty();
        }
    }

    final String proposer;
    final List<Edit> edits;
    String state = "proposed";
    Instant activatesAt;
    /** Null unless it corrects the past. */
    Instant restateFrom;

    Change(String proposer, List<Edit> edits) {
        super("/catalogue-changes");
        this.proposer = proposer;
        this.edits = edits;
    }

    boolean drops(Identifier identifier) {
        return edits.stream().anyMatch(edit -> edit.dropped.contains(identifier));
    }

    /** A sale of this moment takes whatever has been applied, even if the clock has been set back since. */
    boolean governs(Instant time, Instant now) {
        return state.equals("applied")
                && (!(activatesAt.isAfter(time) && time.isBefore(now))
                        || (restateFrom != null && !time.isBefore(restateFrom)));
    }

    void applyAt(Instant time) {
        state = "applied";
        activatesAt = time;
    }

    int count(Predicate<Edit> which) {
        return (int) edits.stream().filter(which).count();
    }

    @Override
    ObjectNode expected() {
        return object(
                "state", state,
                "added", count(Edit::isNew),
                "changed", count(edit -> edit.differs() && !edit.isNew()),
                "unchanged", count(edit -> !edit.differs()),
                "resplit", count(Edit::resplits),
                "activates_at", Documents.orAbsent(activatesAt));
    }
}
