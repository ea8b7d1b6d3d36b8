package prorata.simulation;

import static prorata.simulation.Documents.object;
import static prorata.simulation.Documents.orAbsent;

import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import tools.jackson.databind.node.ObjectNode;

/** The model's distribution. */
final class Sale extends Divided {
    /** What split it first. */
    final Version version;
    /** Null for a sale by rule. */
    final Item item;

    final List<Refund> refunds = new ArrayList<>();
    /** Where a clawback sends the money, unless credits paid. */
    final String source;

    /** As it was posted. */
    List<Version.Part> parts;
    /** Whose credits paid, or null. */
    String payer;

    List<CreditModel.Draw> draws;
    String reference;
    /** Where its rule's total stood, if it has tiers. */
    BigDecimal tierTotal;

    Sale(Basis basis, Coin coin, Instant occurredAt, String source) {
        super("/distributions", coin, occurredAt);
        this.version = basis.version();
        this.item = basis.placed().item();
        this.source = source;
        divideBy(basis);
    }

    void divideBy(Basis first) {
        basis = first;
        parts = first.parts();
        Map<String, Stake> stakes = new HashMap<>();
        lines.clear();
        for (Version.Part part : parts) {
            Stake stake = stakes.computeIfAbsent(part.payee(), name -> new Stake(name, coin, first.placed(), false));
            lines.add(new EarningModel.Line(part, coin, stake));
        }
    }

    @Override
    int sign() {
        return 1;
    }

    @Override
    long units() {
        return parts.stream().mapToLong(Version.Part::units).sum();
    }

    @Override
    List<Refund> standingRefunds() {
        return refunds.stream().filter(refund -> refund.reversedBy == null).toList();
    }

    long remaining() {
        return lines.stream().mapToLong(EarningModel.Line::remaining).sum();
    }

    @Override
    Map<String, Long> holdings() {
        Map<String, Long> left = new LinkedHashMap<>();
        lines.forEach(line -> left.merge(line.part.payee(), line.remaining(), Long::sum));
        return left;
    }

    List<EarningModel.Line> linesOf(String name) {
        return lines.stream().filter(line -> line.part.payee().equals(name)).toList();
    }

    @Override
    ObjectNode expected() {
        boolean oddUnitsUnknown = id == null && version.roundsByPayee();
        return object(
                "rule",
                version.name,
                "item",
                orAbsent(item == null ? null : item.id),
                "amount",
                coin.text(units()),
                "rule_version",
                version.number,
                "tier_total",
                orAbsent(tierTotal == null ? null : Documents.figure(tierTotal)),
                "occurred_at",
                occurredAt,
                "reference",
                orAbsent(reference),
                "clawed_back",
                coin.text(units() - remaining()),
                "parts",
                parts.stream()
                        .map(part -> object(
                                "payee",
                                part.payee(),
                                "amount",
                                oddUnitsUnknown ? null : coin.text(part.units()),
                                "kind",
                                part.kind()))
                        .toList());
    }
}
