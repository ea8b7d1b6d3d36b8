package prorata.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** Works out what each payee should hold of a restated entry, holds the server's correction against that, and books it. */
final class CorrectionModel {
    private static final String CORRECTING = "correcting";

    private final Books books;
    private final Wire wire;
    private final EarningModel earnings;

    CorrectionModel(Books books, Wire wire, EarningModel earnings) {
        this.books = books;
        this.wire = wire;
        this.earnings = earnings;
    }

    /** @param shown the server's correction, or null if it made none */
    void restate(Divided entry, Subject.Placement placed, Version version, JsonNode shown) {
        boolean refund = entry.sign() < 0;
        books.rounding.noteHoldings(entry, -1);
        List<Version.Part> split =
                books.forCurrentPayees(version.split(entry.coin, entry.units(), placed.roles(), refund));
        version.carry(entry.coin, split, refund, 1);
        entry.first = entry.first == null ? entry.basis : entry.first;
        entry.basis = new Basis(placed, version, split);
        entry.rule = version.name;
        entry.restated = new LinkedHashMap<>();
        (refund ? split : entry.basis.parts())
                .forEach(part -> entry.restated.merge(part.payee(), part.units(), Long::sum));
        entry.oddUnitsHidden = version.roundsByPayee();
        follow(entry, shown);
        if (version.roundsByPayee() && !entry.oddUnitsHidden) {
            books.rounding.accept(entry.coin, portions(entry), entry.sign());
        } else {
            books.rounding.noteHoldings(entry, 1);
        }
        books.reached.add(refund ? Milestone.REFUND_BY_RULE_RESTATED : Milestone.SALE_RESTATED);
        books.reached.addIf(shown != null && !entry.standingRefunds().isEmpty(), Milestone.REFUNDED_SALE_RESTATED);
    }

    /**
     * A refund of a restated sale has been given back, to those who gave it.
     *
     * @param by the entry that did so
     */
    void afterReversal(Sale sale, String by) {
        String next = Long.toString(Long.parseLong(by) + 1 + books.deals.posted);
        List<JsonNode> all = wire.list("/corrections?limit=1000&corrects=" + sale.id);
        int known = sale.corrections.size();
        boolean more = all.size() > known
                && all.get(known).get("id").asString().equals(next)
                // An undo may by now have gone on to take the sale's corrections back.
                && !all.get(known).get("memo").asString().startsWith("Takes back");
        books.reached.addIf(more, Milestone.CORRECTION_AFTER_A_REVERSAL);
        follow(sale, more ? all.get(known) : null);
        books.rounding.noteHoldings(sale, 1);
    }

    /** Newest first, which leaves the entry as it was posted. */
    void takeBack(Divided entry, boolean undoing) {
        if (entry.restated == null) {
            return;
        }
        books.rounding.noteHoldings(entry, -1);
        entry.basis.version().carry(entry.coin, entry.basis.split(), entry.sign() < 0, -1);
        entry.basis = entry.first;
        entry.restated = null;
        List<Divided.Correction> made = List.copyOf(entry.corrections);
        for (int i = made.size() - 1; i >= 0; i--) {
            Map<String, Long> opposite = books.byCurrentPayee(made.get(i).gains());
            opposite.replaceAll((payee, units) -> -units);
            book(entry, opposite, undoing ? made.get(i).occurredAt() : books.now);
        }
        books.rounding.noteHoldings(entry, 1);
    }

    private void follow(Divided entry, JsonNode shown) {
        Map<String, Long> gains = new LinkedHashMap<>();
        if (shown != null) {
            books.ids.add("/entries", shown.get("id").asString());
            shown.get("parts")
                    .forEach(part -> gains.put(part.get("payee").asString(), entry.coin.units(part.get("amount"))));
        }
        Map<String, Long> held = books.byCurrentPayee(entry.holdings());
        gains.forEach((payee, units) -> held.merge(payee, entry.sign() * units, Long::sum));
        Map<String, Long> due = lessRefunds(entry);
        int refunds = entry.standingRefunds().size();
        long slack = entry.oddUnitsHidden ? entry.basis.split().size() + refunds : 0;
        Stream.concat(held.keySet().stream(), due.keySet().stream())
                .forEach(payee -> assertThat(held.getOrDefault(payee, 0L) - due.getOrDefault(payee, 0L))
                        .as(
                                "what %s holds of %s beyond their due in %s, after the correction %s",
                                payee, entry.path(), due, shown)
                        .isBetween(due.containsKey(payee) ? -slack : 0, due.containsKey(payee) ? slack : 0));
        if (entry.oddUnitsHidden && refunds == 0) {
            due.replaceAll((payee, units) -> held.getOrDefault(payee, 0L));
            entry.restated = due;
            entry.oddUnitsHidden = false;
        }
        if (shown != null) {
            book(entry, gains, books.now);
        }
    }

    /** Each payee's shares as one, with the odd units that the server gave. */
    private static List<PayeeRounding.Portion> portions(Divided entry) {
        Map<String, PayeeRounding.Portion> byPayee = new LinkedHashMap<>();
        entry.basis
                .version()
                .portions(entry.basis.split())
                .forEach(share -> byPayee.merge(share.payee(), share, PayeeRounding.Portion::plus));
        Map<String, Long> shares = new HashMap<>(entry.restated);
        entry.basis.split().stream()
                .filter(part -> part.kind().equals("fee"))
                .forEach(fee -> shares.merge(fee.payee(), -fee.units(), Long::sum));
        shares.forEach((payee, units) -> assertThat(units == 0 || byPayee.containsKey(payee))
                .as("%s has more than a fee", payee)
                .isTrue());
        return byPayee.values().stream()
                .map(sum -> new PayeeRounding.Portion(sum.payee(), sum.exact(), shares.get(sum.payee()), sum.shares()))
                .toList();
    }

    /** One in chosen parts comes from the same payees, as far as they have anything. */
    private Map<String, Long> lessRefunds(Divided entry) {
        Map<String, Long> left = books.byCurrentPayee(entry.restated);
        for (Refund refund : entry.standingRefunds()) {
            long rest = refund.units();
            if (refund.chosen) {
                for (Map.Entry<String, Long> part :
                        books.byCurrentPayee(refund.taken).entrySet()) {
                    long piece = Math.min(part.getValue(), left.getOrDefault(part.getKey(), 0L));
                    left.computeIfPresent(part.getKey(), (payee, units) -> units - piece);
                    rest -= piece;
                }
            }
            if (rest > 0) {
                Division.among(left, rest).forEach((payee, units) -> left.merge(payee, -units, Long::sum));
            }
        }
        return left;
    }

    private void book(Divided entry, Map<String, Long> gains, Instant occurredAt) {
        gains.forEach((payee, units) -> {
            if (units < 0) {
                earnings.list(entry.coin, lose(entry, payee, -units), -1, "correction", occurredAt);
            } else if (units > 0) {
                gain(entry, payee, units, occurredAt);
            }
        });
        entry.corrections.add(new Divided.Correction(gains, occurredAt));
        books.endCuttingEntry(entry.coin);
    }

    /** Gives what came from each of the names that the payee has in a sale. */
    private Map<String, Long> lose(Divided entry, String payee, long units) {
        Map<String, Long> byName = new LinkedHashMap<>();
        long left = units;
        long settled = 0;
        for (EarningModel.Line line : entry.lines) {
            if (entry instanceof Sale
                    && line.remaining() > 0
                    && books.current(line.part.payee()).equals(payee)) {
                long piece = Math.min(left, line.remaining());
                settled += earnings.takeUncounted(line, CORRECTING, piece);
                byName.merge(line.part.payee(), piece, Long::sum);
                left -= piece;
            }
        }
        books.move(Books.net(payee), CORRECTING, entry.coin, left);
        byName.merge(payee, left, Long::sum);
        Stake loss = new Stake(payee, entry.coin, entry.basis.placed(), true);
        books.deals.settled(loss, null, -settled - left);
        books.reached.addIf(loss.deal != null, Milestone.CORRECTION_UNDER_A_DEAL);
        books.reached.addIf(
                settled > 0 && books.balance(Books.net(payee), entry.coin) < 0, Milestone.CORRECTION_LEFT_DEBT);
        return byName;
    }

    /** It waits out what is left of the sale's hold and reserve. */
    private void gain(Divided entry, String payee, long units, Instant occurredAt) {
        Basis basis = entry.basis;
        Stake stake = new Stake(payee, entry.coin, basis.placed(), false);
        Version.Reserve reserve = entry.sign() < 0
                ? null
                : basis.reserveOf(name -> books.current(name).equals(payee));
        Instant reservedUntil = reserve == null ? books.now : entry.occurredAt.plus(basis.holdOf(reserve));
        long kept = books.hasCome(reservedUntil) ? 0 : reserve.of(units);
        books.reached.addIf(kept > 0, Milestone.GAIN_KEPT_IN_RESERVE);
        Instant dueAt = entry.sign() < 0
                ? books.now
                : entry.occurredAt.plus(basis.version().terms.holdOrDefault());
        for (Version.Part part : List.of(
                new Version.Part(payee, kept, "reserve"), new Version.Part(payee, units - kept, "correction"))) {
            if (part.units() > 0) {
                EarningModel.Line line = new EarningModel.Line(part, entry.coin, stake);
                earnings.earn(line, CORRECTING, occurredAt, part.kind().equals("reserve") ? reservedUntil : dueAt);
                entry.lines.add(line);
            }
        }
    }
}
