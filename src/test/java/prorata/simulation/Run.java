package prorata.simulation;

import static prorata.simulation.Documents.object;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import tools.jackson.databind.node.ObjectNode;

/** The model's payout run. It keeps each of its payouts as it was in the run, whatever a retry has made of it since. */
final class Run extends Thing {
    final Coin coin;
    final long minimum;
    final long fee;
    final List<Attempt> attempts = new ArrayList<>();
    /** Null for a run with the plain file. */
    final Rail rail;

    boolean exported;
    /** A rail's, once it has been downloaded. */
    String file;

    Run(Coin coin, Rail rail, long minimum, long fee) {
        super("/payout-runs");
        this.coin = coin;
        this.rail = rail;
        this.minimum = minimum;
        this.fee = fee;
    }

    void add(Payment payment) {
        payment.attempt.run = this;
        attempts.add(payment.attempt);
    }

    /** Those that have not left it. */
    List<Payment> members() {
        return attempts.stream()
                .filter(Attempt::isPresent)
                .map(attempt -> attempt.payment)
                .toList();
    }

    List<ObjectNode> retried() {
        return attempts.stream()
                .filter(attempt -> !attempt.isPresent())
                .map(attempt -> object(
                        "payout", attempt.payment.id, "state", attempt.state, "provider_key", attempt.providerKey))
                .toList();
    }

    @Override
    ObjectNode expected() {
        Map<String, List<Attempt>> byState = attempts.stream()
                .collect(Collectors.groupingBy(attempt -> attempt.state, TreeMap::new, Collectors.toList()));
        return totals(attempts)
                .setAll(object(
                        "state",
                        attempts.stream().noneMatch(Attempt::isUnderWay) ? "completed" : exported ? "exported" : "held",
                        "by_state",
                        byState.entrySet().stream()
                                .map(state -> totals(state.getValue()).put("state", state.getKey()))
                                .toList()));
    }

    ObjectNode totalsOf(List<Payment> payments) {
        return object(
                "payouts",
                payments.size(),
                "amount",
                coin.text(payments.stream().mapToLong(payment -> payment.units).sum()));
    }

    private ObjectNode totals(List<Attempt> some) {
        return totalsOf(some.stream().map(attempt -> attempt.payment).toList());
    }
}
