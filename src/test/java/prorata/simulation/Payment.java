package prorata.simulation;

import static prorata.simulation.Documents.object;
import static prorata.simulation.Documents.orAbsent;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import tools.jackson.databind.node.ObjectNode;

/** The model's payout. */
final class Payment extends Thing {
    final String payee;
    final Coin coin;
    final long units;
    final long fee;
    final List<Attempt> earlierAttempts = new ArrayList<>();
    String method;
    boolean advance;
    /** It records money that had already left. */
    boolean sent;

    Payment replaces;
    /** Null until it is held. */
    Attempt attempt;

    private final Books books;

    Payment(Books books, String payee, Coin coin, long units, long fee, String method) {
        super("/payouts");
        this.books = books;
        this.payee = payee;
        this.coin = coin;
        this.units = units;
        this.fee = fee;
        this.method = method;
    }

    boolean is(String... states) {
        return Arrays.asList(states).contains(attempt.state);
    }

    /** What it would be cut by. */
    long debt() {
        return attempt != null && is("held") && !advance ? books.debtToCut(payee, coin) : 0;
    }

    /** Whether a result, with or without a key and a reference, must be taken for one about an earlier attempt. */
    boolean findsStale(String outcome, String providerKey, String reference) {
        if (providerKey != null) {
            return !providerKey.equals(attempt.providerKey);
        }
        return reference != null
                && (outcome.equals("failed") || outcome.equals("returned"))
                && earlierAttempts.stream().anyMatch(earlier -> reference.equals(earlier.setback));
    }

    @Override
    ObjectNode expected() {
        return object(
                "state",
                attempt == null ? "held" : attempt.state,
                "payee",
                payee,
                "amount",
                coin.text(units),
                "fee",
                coin.text(fee),
                "debt",
                orAbsent(debt() == 0 ? null : coin.text(debt())),
                "method",
                method,
                "replaces",
                orAbsent(replaces == null ? null : replaces.id),
                "provider_key",
                attempt == null ? null : attempt.providerKey);
    }
}
