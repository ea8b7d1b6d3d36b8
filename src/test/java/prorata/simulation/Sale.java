package prorata.simulation;

import static prorata.simulation.Documents.object;
import static prorata.simulation.Documents.orAbsent;

import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import tools.jackson.databind.node.ObjectNode;

/** The model's distribution. */
final class Sale extends Thing {
    final Version version;
    /** Null for a sale by rule. */
    final Item item;

    final Coin coin;
    final Instant occurredAt;
    final List<Refund> refunds = new ArrayList<>();
    /** Where a clawback sends the money, unless credits paid. */
    final String source;

    List<EarningModel.Line> lines;
    List<CreditModel.Draw> draws;
    String reference;

    Sale(Subject.Placement placed, Coin coin, Instant occurredAt, List<Version.Part> parts, String source) {
        super("/distributions");
        this.version = placed.version();
        this.item = placed.item();
        this.coin = coin;
        this.occurredAt = occurredAt;
        this.source = source;
        divideInto(parts);
    }

    void divideInto(List<Version.Part> parts) {
        lines = parts.stream().map(part -> new EarningModel.Line(part, coin)).toList();
    }

    long units() {
        return parts().stream().mapToLong(Version.Part::units).sum();
    }

    /** What each of its names would have had with no rounding. */
    Map<String, BigDecimal> exactByName() {
        Map<String, BigDecimal> exact = new LinkedHashMap<>();
        parts().forEach(part -> exact.merge(part.payee(), BigDecimal.valueOf(part.units()), BigDecimal::add));
        version.portions(parts()).forEach(share -> exact.merge(share.payee(), share.shortfall(), BigDecimal::add));
        return exact;
    }

    long remaining() {
        return lines.stream().mapToLong(EarningModel.Line::remaining).sum();
    }

    /** What each of its names has not yet given back. */
    Map<String, Long> remainingByName() {
        Map<String, Long> left = new LinkedHashMap<>();
        lines.forEach(line -> left.merge(line.part.payee(), line.remaining(), Long::sum));
        return left;
    }

    List<EarningModel.Line> linesOf(String name) {
        return lines.stream().filter(line -> line.part.payee().equals(name)).toList();
    }

    List<Version.Part> parts() {
        return lines.stream().map(line -> line.part).toList();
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
                "occurred_at",
                occurredAt,
                "reference",
                orAbsent(reference),
                "clawed_back",
                coin.text(lines.stream().mapToLong(line -> line.clawedBack).sum()),
                "parts",
                parts().stream()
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
