package prorata.simulation;

import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** A sale or a refund. Unless it is the refund of a sale, a rule split it, and a restatement may split it again. */
abstract class Divided extends Thing {
    /** @param gains by payee; negative for a loss */
    record Correction(Map<String, Long> gains, Instant occurredAt) {}

    final Coin coin;
    final Instant occurredAt;
    /** Its earnings, and then those that corrections have added. */
    final List<EarningModel.Line> lines = new ArrayList<>();

    final List<Correction> corrections = new ArrayList<>();
    /** Null if it gives none. */
    BigDecimal quantity;
    /** How it is split at present. */
    Basis basis;
    /** How it was split when it was posted, if it has been restated since. */
    Basis first;
    /** The rule whose total it is in. */
    String rule;
    /** What a restatement has given each payee of the whole. Null until there is one. */
    Map<String, Long> restated;
    /** Refunds hide who got the restatement's odd units, so {@link #restated} may be out by those. */
    boolean oddUnitsHidden;

    boolean undone;

    Divided(String collection, Coin coin, Instant occurredAt) {
        super(collection);
        this.coin = coin;
        this.occurredAt = occurredAt;
    }

    /** 1 for a sale, and -1 for a refund. */
    abstract int sign();

    abstract long units();

    /** What each name has of a sale, or has given for a refund, after everything since. */
    abstract Map<String, Long> holdings();

    /** In order of posting. */
    abstract List<Refund> standingRefunds();
}
