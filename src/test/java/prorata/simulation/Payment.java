package prorata.simulation;

import static prorata.simulation.Documents.object;

import java.time.Instant;
import java.util.Arrays;
import tools.jackson.databind.node.ObjectNode;

/** The model's payout. */
final class Payment extends Thing {
    final String payee;
    final Coin coin;
    final long units;
    final long fee;
    final boolean advance;
    String method;
    String state = "held";
    Execution execution;

    /** What a retry starts afresh. */
    static final class Execution {
        /** When a worker may next claim it, which is also when a lease ends. */
        Instant claimableAt;
        /** A claim that finds its payee frozen may put it off until then. */
        Instant putOffUntil;

        Instant stallsAt;
        String token;
        String providerKey;
        int attempts;
    }

    Payment(String payee, Coin coin, long units, long fee, String method, boolean advance) {
        super("/payouts");
        this.payee = payee;
        this.coin = coin;
        this.units = units;
        this.fee = fee;
        this.method = method;
        this.advance = advance;
    }

    boolean is(String... states) {
        return Arrays.asList(states).contains(state);
    }

    @Override
    ObjectNode expected() {
        return object(
                "state",
                state,
                "payee",
                payee,
                "amount",
                coin.text(units),
                "fee",
                coin.text(fee),
                "method",
                method,
                "provider_key",
                execution == null ? null : execution.providerKey);
    }
}
