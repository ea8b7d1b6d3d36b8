package prorata.simulation;

import static prorata.simulation.Documents.object;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import tools.jackson.databind.node.ObjectNode;

/** One version of a rule, with the fractions that it carries. */
final class Version extends Thing {
    /** @param payee who gets it, unless a sale fills the role */
    record Share(String role, String payee, long weight) {}

    record Fee(String payee, Coin coin, long units) {}

    /** @param total what the weights are parts of */
    record Terms(List<Share> shares, long total, List<Fee> fees, Duration hold, boolean carries) {
        boolean sumsToOne() {
            return shares.stream().mapToLong(Share::weight).sum() == total;
        }

        ObjectNode json() {
            return object(
                    "shares",
                    shares.stream()
                            .map(share -> object(
                                    "role",
                                    share.role,
                                    share.role == null ? "payee" : "fallback",
                                    share.payee,
                                    "share",
                                    share.weight + (total == 100 ? "%" : "/" + total)))
                            .toList(),
                    "fees",
                    fees.stream()
                            .map(fee ->
                                    object("payee", fee.payee, "asset", fee.coin, "amount", fee.coin.text(fee.units)))
                            .toList(),
                    "hold",
                    hold,
                    "rounding",
                    carries ? null : "largest_remainder");
        }
    }

    record Part(String payee, long units, String kind) {}

    final String name;
    final int number;
    final Terms terms;
    final String proposer;
    final Instant effectiveAt;
    String state = "proposed";
    Instant startsAt;
    /** The clock has changed its state, which reads need not show until the timers have run. */
    boolean awaitsTimer;

    private final Map<Coin, Division> sales = new EnumMap<>(Coin.class);
    private final Map<Coin, Division> refunds = new EnumMap<>(Coin.class);

    Version(String name, int number, Terms terms, String proposer, Instant effectiveAt) {
        super("/rules");
        this.name = name;
        this.number = number;
        this.terms = terms;
        this.proposer = proposer;
        this.effectiveAt = effectiveAt;
    }

    @Override
    ObjectNode expected() {
        return object(
                "name",
                name,
                "version",
                number,
                "state",
                awaitsTimer ? null : state,
                "activates_at",
                awaitsTimer ? null : startsAt);
    }

    Duration hold() {
        return terms.hold == null ? EarningModel.DEFAULT_HOLD : terms.hold;
    }

    void checkRoles(Plan plan, Map<String, String> roles) {
        plan.refuseIf(!terms.shares.stream().map(Share::role).toList().containsAll(roles.keySet()), "unknown_role")
                .refuseIf(
                        terms.shares.stream().anyMatch(share -> share.payee == null && !roles.containsKey(share.role)),
                        "missing_role");
    }

    /** A refund has no fees, and a carry of its own. */
    List<Part> split(Coin coin, long units, Map<String, String> roles, boolean refund) {
        List<Part> parts = new ArrayList<>();
        long left = units;
        for (Fee fee : terms.fees) {
            if (fee.coin == coin && !refund) {
                parts.add(new Part(fee.payee, Math.min(left, fee.units), "fee"));
                left = Math.max(0, left - fee.units);
            }
        }
        long[] shares = division(coin, refund).parts(left);
        for (int i = 0; i < shares.length; i++) {
            Share share = terms.shares.get(i);
            parts.add(new Part(
                    share.role == null ? share.payee : roles.getOrDefault(share.role, share.payee),
                    shares[i],
                    "share"));
        }
        return parts;
    }

    /** @param sign -1 for parts that are to count as never split */
    void carry(Coin coin, List<Part> parts, boolean refund, int sign) {
        if (terms.carries) {
            division(coin, refund)
                    .remember(parts.stream()
                            .filter(part -> part.kind.equals("share"))
                            .mapToLong(part -> sign * part.units)
                            .toArray());
        }
    }

    private Division division(Coin coin, boolean refund) {
        return (refund ? refunds : sales)
                .computeIfAbsent(
                        coin,
                        key -> new Division(
                                terms.shares.stream().map(Share::weight).toList()));
    }
}
