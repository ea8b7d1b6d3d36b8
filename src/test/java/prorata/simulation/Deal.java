package prorata.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static prorata.simulation.Documents.object;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** The model's deal. Its figures are in units of its currency's finest twin. */
final class Deal extends Thing {
    /** From the least specific to the most. */
    enum Scope {
        EVERYTHING,
        RULES,
        GROUPS,
        ITEMS
    }

    /** What a payout's hold has released, and would take back. */
    static final class Release {
        final Attempt hold;
        long units;

        Release(Attempt hold, long units) {
            this.hold = hold;
            this.units = units;
        }
    }

    /** Its rate is {@code part} of {@code whole}. */
    record Rate(long part, long whole) {}

    final Coin coin;
    final Scope scope;
    final List<String> listed;
    final Rate rate;
    /** In order of hold. */
    final List<Release> releases = new ArrayList<>();

    String payee;
    String to;
    long charged;
    long earned;
    long released;
    long recouped;

    Deal(String payee, String to, Coin coin, Scope scope, List<String> listed, Rate rate) {
        super("/deals");
        this.payee = payee;
        this.to = to;
        this.coin = coin;
        this.scope = scope;
        this.listed = listed;
        this.rate = rate;
    }

    /** @param item null if there is none; likewise {@code rule} */
    boolean covers(Item item, String rule) {
        return switch (scope) {
            case EVERYTHING -> true;
            case RULES -> rule != null && listed.contains(rule);
            case GROUPS -> item != null && item.group != null && listed.contains(item.group);
            case ITEMS -> item != null && listed.contains(item.id.toString());
        };
    }

    /** If they were one payee's. */
    boolean wouldTieWith(Deal other) {
        return coin.twins().equals(other.coin.twins())
                && scope == other.scope
                && (scope == Scope.EVERYTHING || !Collections.disjoint(listed, other.listed));
    }

    /** The design's formula, before its upper limit. */
    long reach(long unreleased) {
        long unit = coin.inFinest();
        return Math.max(0, Math.floorDiv(unreleased * rate.part, rate.whole * unit) * unit);
    }

    /** What a further charge could take. */
    long claim() {
        return Math.max(0, reach(earned - released) - recouped);
    }

    /** Releases as much as leaves its claim lower by that much, rounded up to a unit, and gives the fall. */
    long giveUp(long wanted, Attempt hold) {
        long unit = coin.inFinest();
        long fall = Math.min(claim(), -Math.floorDiv(-wanted, unit) * unit);
        long kept = -Math.floorDiv(-(recouped + claim() - fall) * rate.whole, rate.part * unit) * unit;
        if (hold != null) {
            releases.add(new Release(hold, earned - kept - released));
        }
        released = earned - kept;
        return fall;
    }

    /** Says whether it had to. */
    boolean keepReleasedWithinEarned() {
        long excess = released - Math.max(0, earned);
        if (excess <= 0) {
            return false;
        }
        released -= excess;
        for (int i = releases.size() - 1; i >= 0 && excess > 0; i--) {
            long piece = Math.min(excess, releases.get(i).units);
            releases.get(i).units -= piece;
            excess -= piece;
        }
        releases.removeIf(release -> release.units == 0);
        return true;
    }

    /** The formula must hold among the server's own figures, and they must be the model's. */
    void requireShown(JsonNode shown) {
        Coin finest = coin.twins().get(0);
        List<Long> figures = Stream.of("charged", "earned", "released", "recouped")
                .map(field -> finest.units(shown.get(field)))
                .toList();
        assertThat(figures.get(3))
                .as("recouped by the formula, of %s", shown)
                .isEqualTo(Math.min(figures.get(0), reach(figures.get(1) - figures.get(2))));
        assertThat(figures)
                .as("charged, earned, released and recouped, of %s", shown)
                .isEqualTo(List.of(charged, earned, released, recouped));
        Documents.requireMatch(expected(), shown);
    }

    @Override
    ObjectNode expected() {
        return object(
                "payee",
                payee,
                "to",
                to,
                "asset",
                coin,
                "unrecouped",
                coin.text((charged - recouped) / coin.inFinest()));
    }
}
