package prorata.simulation;

import static prorata.simulation.Documents.object;
import static prorata.simulation.Documents.orAbsent;

import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import tools.jackson.databind.node.ObjectNode;

/** The model's clawback. */
final class Refund extends Thing {
    /** Null if it names a rule instead. */
    final Sale sale;

    final Coin coin;
    final Instant occurredAt;
    final String reference;
    /** By the names that the sale has, which may have been merged since. */
    final Map<String, Long> taken;

    /** What split it, and how, if it has no sale. */
    Version version;

    List<Version.Part> shares;
    String reversedBy;

    private final List<ObjectNode> parts;

    Refund(Books books, Sale sale, Coin coin, Instant occurredAt, String reference, Map<String, Long> taken) {
        super("/clawbacks");
        this.sale = sale;
        this.coin = coin;
        this.occurredAt = occurredAt;
        this.reference = reference;
        this.taken = taken;
        this.parts = partsNow(books);
    }

    long units() {
        return taken.values().stream().mapToLong(Long::longValue).sum();
    }

    /** One for each payee, as they are known at present. */
    List<ObjectNode> partsNow(Books books) {
        Map<String, Long> byPayee = new LinkedHashMap<>();
        taken.forEach((name, units) -> byPayee.merge(books.current(name), units, Long::sum));
        return byPayee.entrySet().stream()
                .map(part -> object("payee", part.getKey(), "amount", coin.text(part.getValue())))
                .toList();
    }

    @Override
    ObjectNode expected() {
        return object(
                "parts",
                parts,
                "occurred_at",
                occurredAt,
                "reference",
                orAbsent(reference),
                "reversed_by",
                orAbsent(reversedBy));
    }
}
