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
    Subject.Placement placed;

    List<Version.Part> shares;
    String reversedBy;

    /** As it was posted. Null until then. */
    List<ObjectNode> parts;

    private final Books books;

    Refund(Books books, Sale sale, Coin coin, Instant occurredAt, String reference, Map<String, Long> taken) {
        super("/clawbacks");
        this.sale = sale;
        this.coin = coin;
        this.occurredAt = occurredAt;
        this.reference = reference;
        this.taken = taken;
        this.books = books;
    }

    long units() {
        return taken.values().stream().mapToLong(Long::longValue).sum();
    }

    /** Each payee's, for one that has no sale. */
    List<PayeeRounding.Portion> portions() {
        Map<String, PayeeRounding.Portion> byPayee = new LinkedHashMap<>();
        placed.version()
                .portions(shares)
                .forEach(share -> byPayee.merge(share.payee(), share, PayeeRounding.Portion::plus));
        return byPayee.values().stream()
                .map(sum -> new PayeeRounding.Portion(sum.payee(), sum.exact(), taken.get(sum.payee()), sum.shares()))
                .toList();
    }

    boolean isRoundedByPayee() {
        return placed != null && placed.version().roundsByPayee();
    }

    /** One for each payee, as they are known at present. */
    List<ObjectNode> partsNow() {
        Map<String, Long> byPayee = new LinkedHashMap<>();
        taken.forEach((name, units) -> byPayee.merge(books.current(name), units, Long::sum));
        return byPayee.entrySet().stream()
                .map(part -> object("payee", part.getKey(), "amount", coin.text(part.getValue())))
                .toList();
    }

    @Override
    ObjectNode expected() {
        return object(
                "amount",
                coin.text(units()),
                "parts",
                parts != null || isRoundedByPayee() ? parts : partsNow(),
                "occurred_at",
                occurredAt,
                "reference",
                orAbsent(reference),
                "reversed_by",
                orAbsent(reversedBy));
    }
}
