package prorata.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static prorata.simulation.Documents.object;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Every id and provider key that the ledger has given out. None is given twice, and the ids that a restore lost stay 404. */
final class Ids implements Lasting {
    private static final Set<String> ENTRIES =
            Set.of("/transfers", "/distributions", "/clawbacks", "/credits", "/adjustments");
    private static final Map<String, String> ACTIONS = Map.of(
            "/transfers", "/reversal",
            "/clawbacks", "/reversal",
            "/payouts", "/retry",
            "/payout-runs", "/export",
            "/escrows", "/cancel");

    private record Given(String collection, String id) {
        String path() {
            return collection + (collection.equals("/events") ? "?after=" : "/") + id;
        }
    }

    private final Set<Given> given = new HashSet<>();
    private final Set<String> providerKeys = new HashSet<>();
    private final List<Given> sinceSnapshot = new ArrayList<>();
    private final List<Given> lost = new ArrayList<>();

    void add(String collection, String id) {
        Given next = new Given(collection, id);
        if (!given.add(next)) {
            throw new AssertionError("This id has been given out before: " + next.path());
        }
        sinceSnapshot.add(next);
        if (ENTRIES.contains(collection)) {
            add("/entries", id);
        }
    }

    void addProviderKey(String key) {
        assertThat(providerKeys.add(key))
                .as("each attempt has a new provider key")
                .isTrue();
    }

    void snapshotTaken() {
        sinceSnapshot.clear();
    }

    void restored() {
        lost.addAll(sinceSnapshot);
        sinceSnapshot.clear();
    }

    /** Reads a lost id, and tries to move money by it. */
    Optional<String> useLost(Dice dice, Wire wire) {
        if (lost.isEmpty()) {
            return Optional.empty();
        }
        Given gone = dice.pick(lost);
        wire.get(gone.path()).expect(404);
        if (gone.collection.equals("/distributions")) {
            wire.send(Wire.ADMIN, "POST", "/clawbacks", "lost", object("distribution", gone.id, "reason", "refund"))
                    .expect(404);
        } else if (ACTIONS.containsKey(gone.collection)) {
            wire.send(Wire.ADMIN, "POST", gone.path() + ACTIONS.get(gone.collection), "lost", object())
                    .expect(404);
        }
        return Optional.of(Referee.DONE);
    }

    void requireAllStillLost(Wire wire) {
        lost.forEach(gone -> wire.get(gone.path()).expect(404));
    }
}
