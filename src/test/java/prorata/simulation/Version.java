package prorata.simulation;

import static prorata.simulation.Documents.object;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import tools.jackson.databind.node.ObjectNode;

/** One version of a rule, with the fractions that it carries. */
final class Version extends Thing {
    /** @param payee who gets it, unless a sale fills the role */
    record Share(String role, String payee, long weight, Reserve reserve) {
        static List<Share> weighing(Map<Share, Long> weights) {
            return weights.keySet().stream()
                    .map(taker -> taker.weighing(weights.get(taker)))
                    .toList();
        }

        static List<ObjectNode> json(List<Share> shares, long total) {
            return shares.stream()
                    .map(share -> object(
                            "role",
                            share.role,
                            share.role == null ? "payee" : "fallback",
                            share.payee,
                            "share",
                            share.weight + (total == 100 ? "%" : "/" + total),
                            "reserve",
                            share.reserve == null
                                    ? null
                                    : object("part", share.reserve.percent + "%", "for", share.reserve.time)))
                    .toList();
        }

        Share weighing(long other) {
            return new Share(role, payee, other, reserve);
        }
    }

    record Reserve(long percent, Duration time) {
        long of(long units) {
            return units * percent / 100;
        }
    }

    record Fee(String payee, Coin coin, long units) {}

    enum Rounding {
        CARRY,
        LARGEST_REMAINDER,
        PAYEE
    }

    /** @param total what the weights are parts of */
    record Terms(List<Share> shares, long total, List<Fee> fees, Duration hold, Rounding rounding, Tiers tiers) {
        static long commonTotal(List<Terms> all) {
            return all.stream()
                    .map(terms -> BigInteger.valueOf(terms.total))
                    .reduce(BigInteger.ONE, (a, b) -> a.multiply(b).divide(a.gcd(b)))
                    .longValueExact();
        }

        /** With no tiers. */
        Terms withShares(List<Share> others, long otherTotal) {
            return new Terms(others, otherTotal, fees, hold, rounding, null);
        }

        /** Equal for the same shares in the same order, whatever their total. */
        List<Object> exactShares() {
            return shares.stream()
                    .<Object>map(share -> List.of(share.weighing(0), exact(share, 1)))
                    .toList();
        }

        Duration holdOrDefault() {
            return hold == null ? EarningModel.DEFAULT_HOLD : hold;
        }

        BigDecimal exact(Share share, long units) {
            return PayeeRounding.partOf(BigDecimal.valueOf(units), share.weight, total);
        }

        /** Equal for terms that pay alike, however they are spelt. */
        Object meaning() {
            List<String> exact = shares.stream()
                    .map(share -> share.payee + " " + exact(share, 1) + share.reserve)
                    .sorted()
                    .toList();
            return Arrays.asList(exact, fees, holdOrDefault(), tiers);
        }

        Terms filledBy(Map<String, String> roles) {
            List<Share> filled = shares.stream()
                    .map(share -> share.role != null && roles.containsKey(share.role)
                            ? new Share(null, roles.get(share.role), share.weight, share.reserve)
                            : share)
                    .toList();
            return new Terms(filled, total, fees, hold, rounding, tiers);
        }

        boolean sumsToOne() {
            return shares.stream().mapToLong(Share::weight).sum() == total;
        }

        ObjectNode json() {
            return object(
                    "shares",
                    Share.json(shares, total),
                    "tiers",
                    tiers == null ? null : tiers.json(total),
                    "fees",
                    fees.stream()
                            .map(fee ->
                                    object("payee", fee.payee, "asset", fee.coin, "amount", fee.coin.text(fee.units)))
                            .toList(),
                    "hold",
                    hold,
                    "rounding",
                    rounding == Rounding.CARRY ? null : rounding.name().toLowerCase(Locale.ROOT));
        }
    }

    record Part(String payee, long units, String kind) {}

    final String name;
    /** Null for an item's own. */
    final Integer number;

    final Terms terms;
    final String proposer;
    final Instant effectiveAt;
    String state = "proposed";
    Instant startsAt;
    /** Null unless it corrects the past. */
    Instant restateFrom;
    /** The clock has changed its state, which reads need not show until the timers have run. */
    boolean awaitsTimer;

    private final Map<Coin, Division> sales = new EnumMap<>(Coin.class);
    private final Map<Coin, Division> refunds = new EnumMap<>(Coin.class);

    Version(String name, Integer number, Terms terms, String proposer, Instant effectiveAt) {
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

    boolean roundsByPayee() {
        return terms.rounding == Rounding.PAYEE;
    }

    /** The shares among these parts, beside their exact values. */
    List<PayeeRounding.Portion> portions(List<Part> parts) {
        List<Part> shares =
                parts.stream().filter(part -> part.kind.equals("share")).toList();
        long divided = shares.stream().mapToLong(Part::units).sum();
        return IntStream.range(0, shares.size())
                .mapToObj(i -> new PayeeRounding.Portion(
                        shares.get(i).payee, terms.exact(terms.shares.get(i), divided), shares.get(i).units, 1))
                .toList();
    }

    void checkRoles(Plan plan, Map<String, String> roles) {
        plan.refuseIf(!terms.shares.stream().map(Share::role).toList().containsAll(roles.keySet()), "unknown_role")
                .refuseIf(
                        terms.shares.stream().anyMatch(share -> share.payee == null && !roles.containsKey(share.role)),
                        "missing_role");
    }

    /** A refund has no fees, and a carry of its own. Where it rounds by payee, the odd units may yet go to others. */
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
        if (terms.rounding == Rounding.CARRY) {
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
