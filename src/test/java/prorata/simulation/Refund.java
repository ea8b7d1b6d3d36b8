package prorata.simulation;

import static prorata.simulation.Documents.object;
import static prorata.simulation.Documents.orAbsent;

import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import tools.jackson.databind.node.ObjectNode;

/** The model's clawback. */
final class Refund extends Divided {
    /** Null if it names a rule instead. */
    final Sale sale;

    final String reference;
    /** By the names that the sale has, which may have been merged since. */
    final Map<String, Long> taken;

    /** What it took from each name, if it has no sale. */
    final List<Stake> stakes = new ArrayList<>();
    /** Its parts were named. */
    boolean chosen;

    String reversedBy;

    /** As it was posted. Null until then. */
    List<ObjectNode> parts;

    private final Books books;

    Refund(Books books, Sale sale, Coin coin, Instant occurredAt, String reference, Map<String, Long> taken) {
        super("/clawbacks", coin, occurredAt);
        this.sale = sale;
        this.reference = reference;
        this.taken = taken;
        this.books = books;
    }

    @Override
    int sign() {
        return -1;
    }

    @Override
    Map<String, Long> holdings() {
        Map<String, Long> given = new LinkedHashMap<>(taken);
        corrections.forEach(
                correction -> correction.gains().forEach((name, units) -> given.merge(name, -units, Long::sum)));
        return given;
    }

    @Override
    List<Refund> standingRefunds() {
        return List.of();
    }

    @Override
    long units() {
        return taken.values().stream().mapToLong(Long::longValue).sum();
    }

    /** Each payee's, for one that has no sale. */
    List<PayeeRounding.Portion> portions() {
        Map<String, PayeeRounding.Portion> byPayee = new LinkedHashMap<>();
        basis.version()
                .portions(basis.split())
                .forEach(share -> byPayee.merge(share.payee(), share, PayeeRounding.Portion::plus));
        return byPayee.values().stream()
                .map(sum -> new PayeeRounding.Portion(sum.payee(), sum.exact(), taken.get(sum.payee()), sum.shares()))
                .toList();
    }

    boolean isRoundedByPayee() {
        return basis != null && basis.version().roundsByPayee();
    }

    /** One for each payee, as they are known at present. */
    List<ObjectNode> partsNow() {
        return books.byCurrentPayee(taken).entrySet().stream()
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
