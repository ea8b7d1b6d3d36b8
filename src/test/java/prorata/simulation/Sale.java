package prorata.simulation;

import static prorata.simulation.Documents.object;
import static prorata.simulation.Documents.orAbsent;

import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import tools.jackson.databind.node.ObjectNode;

/** The model's distribution. */
final class Sale extends Thing {
    final Version version;
    final Coin coin;
    final Instant occurredAt;
    final List<EarningModel.Line> lines;
    /** Where a clawback sends the money, unless credits paid. */
    final String source;

    List<CreditModel.Draw> draws;
    String reference;

    Sale(Version version, Coin coin, Instant occurredAt, List<Version.Part> parts, String source) {
        super("/distributions");
        this.version = version;
        this.coin = coin;
        this.occurredAt = occurredAt;
        this.lines =
                parts.stream().map(part -> new EarningModel.Line(part, coin)).toList();
        this.source = source;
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
        return object(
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
                        .map(part ->
                                object("payee", part.payee(), "amount", coin.text(part.units()), "kind", part.kind()))
                        .toList());
    }
}
