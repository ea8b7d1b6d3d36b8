package prorata.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static prorata.simulation.Documents.object;

import java.math.BigDecimal;
import java.time.Instant;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** The three kinds of clawback: of a sale, of chosen parts of it, and by a rule or an item. */
final class RefundModel {
    /** Where the model gathers a refund on its way between the payees and the sale's source. */
    static final String REFUNDING = "refunding";

    final Sample<Refund> refunds;
    private final Dice dice;
    private final Books books;
    private final Wire wire;
    private final EarningModel earnings;
    private final CreditModel credits;
    private final SaleModel sales;

    RefundModel(Dice dice, Books books, Wire wire, EarningModel earnings, CreditModel credits, SaleModel sales) {
        this.dice = dice;
        this.books = books;
        this.wire = wire;
        this.earnings = earnings;
        this.credits = credits;
        this.sales = sales;
        this.refunds = new Sample<>(dice);
    }

    Optional<Request> ofSale() {
        return anySale().map(sale -> {
            Amount amount = dice.maybe(75, dice.near(sale.coin, sale.remaining()));
            Instant at = dice.occurredAt(books.now);
            String reference = dice.reference();
            return Request.creating(
                    "/clawbacks", body(at, reference, "distribution", sale.id, "amount", amount), () -> {
                        long units = amount == null ? sale.remaining() : amount.units();
                        Plan plan = books.planAt(at)
                                .check(amount)
                                .refuseIf(units > sale.remaining() || sale.remaining() == 0, "exceeds_distribution");
                        return plan.isRefused() ? plan : posting(plan, draft(sale, divide(sale, units), at, reference));
                    });
        });
    }

    Optional<Request> inParts() {
        return anySale().map(sale -> {
            Map<String, Amount> parts = new LinkedHashMap<>();
            Stream.generate(() -> dice.pick(sale.lines))
                    .limit(1 + dice.below(2))
                    .forEach(line -> {
                        String name = dice.percent(50) ? line.part.payee() : books.current(line.part.payee());
                        parts.put(dice.percent(5) ? dice.payee() : name, dice.near(sale.coin, line.remaining()));
                    });
            List<ObjectNode> named = parts.entrySet().stream()
                    .map(part -> object("payee", part.getKey(), "amount", part.getValue()))
                    .toList();
            Instant at = dice.occurredAt(books.now);
            return Request.creating(
                    "/clawbacks",
                    body(at, null, "distribution", sale.id, "parts", named),
                    () -> planParts(sale, parts, at));
        });
    }

    Request ofNoSale(Subject subject) {
        Coin coin = dice.coin();
        return ofNoSale(subject, coin, dice.amount(coin), dice.quantity());
    }

    /** As large as the last sale to cross a step of a shared rule, so that it may unwind across the same. */
    Optional<Request> atAStep(RuleModel rules) {
        return Optional.ofNullable(books.journal.takeLastCrossing())
                .filter(sale -> RuleModel.NAMES.contains(sale.rule))
                .map(sale -> ofNoSale(
                        rules.subject(sale.rule, sale.basis.placed().roles()),
                        sale.coin,
                        Amount.of(sale.coin, sale.units()),
                        sale.quantity));
    }

    private Request ofNoSale(Subject subject, Coin coin, Amount amount, BigDecimal quantity) {
        Instant at = dice.occurredAt(books.now);
        String reference = dice.reference();
        return Request.creating(
                "/clawbacks",
                subject.addTo(body(at, reference, "asset", coin, "amount", amount, "quantity", quantity)),
                () -> {
                    Plan plan = books.planAt(at).check(amount);
                    Subject.Placement placed = subject.place(plan, books.orNow(at));
                    return plan.isRefused()
                            ? plan
                            : posting(plan, draft(placed, coin, amount.units(), quantity, books.orNow(at), reference));
                });
    }

    static Map<String, Long> divide(Sale sale, long units) {
        return Division.among(sale.holdings(), units);
    }

    Refund draft(Sale sale, Map<String, Long> taken, Instant at, String reference) {
        books.reached.addIf(books.orNow(at).isBefore(sale.occurredAt), Milestone.REFUND_MOVED_UP_TO_ITS_SALE);
        books.reached.addIf(taken.keySet().stream().anyMatch(books::isMerged), Milestone.REFUND_OF_A_MERGED_NAME);
        Instant occurredAt = Collections.max(List.of(books.orNow(at), sale.occurredAt));
        return new Refund(books, sale, sale.coin, occurredAt, reference == null ? sale.reference : reference, taken);
    }

    Refund draft(
            Subject.Placement placed,
            Coin coin,
            long units,
            BigDecimal quantity,
            Instant occurredAt,
            String reference) {
        Version version = books.journal.totals.blend(placed.version(), coin, units, quantity, -1);

        List<Version.Part> shares = books.forCurrentPayees(version.split(coin, units, placed.roles(), true));
        Map<String, Long> taken = new LinkedHashMap<>();
        shares.forEach(part -> taken.merge(part.payee(), part.units(), Long::sum));
        Refund refund = new Refund(books, null, coin, occurredAt, reference, taken);
        refund.basis = new Basis(placed, version, shares);
        refund.quantity = quantity;
        return refund;
    }

    void post(Refund refund) {
        if (refund.sale == null) {
            if (refund.isRoundedByPayee()) {
                learnOddUnits(refund);
            }
            Subject.Placement placed = refund.basis.placed();
            if (placed.item() != null) {
                placed.item().refunds.add(refund);
            }
            refund.taken.forEach((payee, units) -> {
                earnings.drawReserves(payee, refund.coin, placed.version().name, units);
                books.move(Books.net(payee), "world", refund.coin, units);
                Stake stake = new Stake(payee, refund.coin, placed, true);
                refund.stakes.add(stake);
                books.deals.settled(stake, null, -units);
            });
            books.endCuttingEntry(refund.coin);
            refund.basis.version().carry(refund.coin, refund.basis.split(), true, 1);
            books.journal.add(refund, refund, refund.units());
            books.reached.addIf(refund.basis.crossesAStep(), Milestone.REFUND_UNWOUND_A_STEP);
        } else {
            books.reached.addIf(!refund.sale.corrections.isEmpty(), Milestone.REFUND_OF_A_RESTATED_SALE);
            take(refund.sale, refund.taken);
            refund.sale.refunds.add(refund);
            books.journal.add(refund.sale, refund, -refund.units());
        }
        refund.parts = refund.partsNow();
        earnings.list(refund.coin, refund.taken, -1, "clawback", refund.occurredAt);
        refunds.add(refund);
    }

    /** From each name's earnings in the sale's order, and back to where the money came from. */
    void take(Sale sale, Map<String, Long> taken) {
        taken.forEach((name, units) -> {
            long left = units;
            for (EarningModel.Line line : sale.linesOf(name)) {
                long piece = Math.min(left, line.remaining());
                earnings.takeBack(line, REFUNDING, piece);
                left -= piece;
            }
        });
        books.rounding.noteRefund(sale, taken, -1);
        long total = taken.values().stream().mapToLong(Long::longValue).sum();
        if (sale.source == null) {
            credits.refund(REFUNDING, sale.draws, total);
        } else {
            books.move(REFUNDING, sale.source, sale.coin, total);
        }
        books.endCuttingEntry(sale.coin);
    }

    private void learnOddUnits(Refund refund) {
        long units = refund.units();
        for (JsonNode part : wire.get(refund.path()).expect(200).json().get("parts")) {
            refund.taken.replace(part.get("payee").asString(), refund.coin.units(part.get("amount")));
        }
        assertThat(refund.units()).as("the sum of the parts").isEqualTo(units);
        books.rounding.accept(refund.coin, refund.portions(), -1);
    }

    private Optional<Sale> anySale() {
        if (dice.percent(10)) {
            return sales.sales.pickMostly(sale -> sale.restated != null && sale.remaining() > 0);
        }
        return (dice.percent(15) ? sales.salesForCredits : sales.sales).pick();
    }

    /** A payee is found in the sale under any of their names. */
    private Plan planParts(Sale sale, Map<String, Amount> parts, Instant at) {
        Plan plan = books.planAt(at);
        Map<String, Long> left = sale.holdings();
        Map<String, Long> taken = new LinkedHashMap<>();
        parts.forEach((payee, amount) -> {
            long missing = amount.units();
            for (Map.Entry<String, Long> share : left.entrySet()) {
                if (books.current(share.getKey()).equals(books.current(payee))) {
                    long piece = Math.min(missing, share.getValue());
                    taken.merge(share.getKey(), piece, Long::sum);
                    share.setValue(share.getValue() - piece);
                    missing -= piece;
                }
            }
            plan.check(amount).refuseIf(missing > 0, "exceeds_distribution");
        });
        if (plan.isRefused()) {
            return plan;
        }
        Refund refund = draft(sale, taken, at, null);
        refund.chosen = true;
        return posting(plan, refund);
    }

    private Plan posting(Plan plan, Refund refund) {
        return plan.then(refund, () -> post(refund));
    }

    private static ObjectNode body(Instant at, String reference, Object... fields) {
        return object(fields).setAll(object("reason", "refund", "occurred_at", at, "reference", reference));
    }
}
