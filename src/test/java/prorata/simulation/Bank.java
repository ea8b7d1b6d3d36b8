package prorata.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import tools.jackson.databind.JsonNode;

/**
 * What was really paid. It knows nothing of the model: its orders are read from the server's answers and files. It
 * pays a provider key once, and is never restored.
 */
final class Bank implements Lasting {
    /** @param fee which the bank does not pay, and only keeps in its record */
    record Order(String providerKey, String payout, String payee, Coin coin, BigDecimal net, BigDecimal fee) {
        static Order of(JsonNode payout) {
            return new Order(
                    payout.get("provider_key").asString(),
                    payout.get("id").asString(),
                    payout.get("payee").asString(),
                    Coin.valueOf(payout.get("asset").asString()),
                    new BigDecimal(payout.get("net").asString()),
                    new BigDecimal(payout.get("fee").asString()));
        }
    }

    static final class Transfer {
        final Order order;
        final String reference;
        private final String setbackReference;
        private final boolean paid;
        private boolean cameBack;

        private Transfer(Order order, String reference, String setbackReference, boolean paid) {
            this.order = order;
            this.reference = reference;
            this.setbackReference = setbackReference;
            this.paid = paid;
        }

        /** Whether the payee has the money. */
        boolean stands() {
            return paid && !cameBack;
        }

        /** What the bank has said of it so far, in order. */
        List<String> notices() {
            return cameBack ? List.of("completed", "returned") : List.of(paid ? "completed" : "failed");
        }

        String referenceOf(String notice) {
            return notice.equals("completed") ? reference : setbackReference;
        }
    }

    final List<Transfer> transfers = new ArrayList<>();
    private final Map<String, Transfer> byKey = new HashMap<>();
    private final Dice dice;
    private final Milestone.Count reached;

    Bank(Dice dice, Milestone.Count reached) {
        this.dice = dice;
        this.reached = reached;
    }

    Transfer take(Order order) {
        Transfer earlier = byKey.get(order.providerKey);
        if (earlier == null) {
            return record(order, dice.percent(70));
        }
        assertThat(order.net).as("the amount under a repeated provider key").isEqualByComparingTo(earlier.order.net);
        reached.add(Milestone.ORDER_REPEATED_TO_THE_BANK);
        return earlier;
    }

    /** Does not pay it, unless it has before. */
    void refuse(Order order) {
        if (!knows(order.providerKey)) {
            record(order, false);
        }
    }

    /** A payment that no payout asked for. */
    Transfer payByHand(String payee, Coin coin, BigDecimal net, BigDecimal fee) {
        String key = "by hand " + transfers.size();
        return record(new Order(key, key, payee, coin, net, fee), true);
    }

    boolean knows(String providerKey) {
        return byKey.containsKey(providerKey);
    }

    /** Null if it has had no such order. */
    Transfer find(String providerKey) {
        return byKey.get(providerKey);
    }

    /** Sends back one of the latest payments, or now and then an old one. */
    boolean returnOne() {
        List<Transfer> standing = transfers.stream().filter(Transfer::stands).toList();
        if (standing.isEmpty()) {
            return false;
        }
        int reach = dice.percent(60) ? Math.min(10, standing.size()) : standing.size();
        standing.get(standing.size() - 1 - dice.below(reach)).cameBack = true;
        return true;
    }

    /** Some of its references for a failure or a return are the same for every attempt at a payout. */
    private Transfer record(Order order, boolean paid) {
        int number = transfers.size();
        Transfer transfer = new Transfer(
                order, "paid " + number, dice.percent(40) ? "about " + order.payout : "back " + number, paid);
        transfers.add(transfer);
        byKey.put(order.providerKey, transfer);
        return transfer;
    }
}
