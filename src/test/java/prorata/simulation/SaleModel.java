package prorata.simulation;

import static prorata.simulation.Documents.object;

import java.time.Instant;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import tools.jackson.databind.node.ObjectNode;

/** Distributions, and both kinds of clawback. */
final class SaleModel {
    /** Where the model gathers a refund before it goes back. */
    private static final String REFUNDING = "refunding";

    static final class Sale extends Thing {
        final Version version;
        final Coin coin;
        final Instant occurredAt;
        final List<EarningModel.Line> lines;
        /** Where a clawback sends the money, unless credits paid. */
        final String source;

        Deque<CreditModel.Draw> draws;

        Sale(Version version, Coin coin, Instant occurredAt, List<Version.Part> parts, String source) {
            super("/distributions");
            this.version = version;
            this.coin = coin;
            this.occurredAt = occurredAt;
            this.lines = parts.stream()
                    .map(part -> new EarningModel.Line(part, coin))
                    .toList();
            this.source = source;
        }

        long remaining() {
            return lines.stream().mapToLong(EarningModel.Line::remaining).sum();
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
                    "clawed_back",
                    coin.text(lines.stream().mapToLong(line -> line.clawedBack).sum()),
                    "parts",
                    parts().stream()
                            .map(part -> object(
                                    "payee", part.payee(), "amount", coin.text(part.units()), "kind", part.kind()))
                            .toList());
        }
    }

    private final Dice dice;
    private final Books books;
    private final RuleModel rules;
    private final EarningModel earnings;
    private final CreditModel credits;
    private final Sample<Sale> sales;

    SaleModel(Dice dice, Books books, RuleModel rules, EarningModel earnings, CreditModel credits) {
        this.dice = dice;
        this.books = books;
        this.rules = rules;
        this.earnings = earnings;
        this.credits = credits;
        this.sales = new Sample<>(dice);
    }

    Request sell() {
        RuleModel.Use use = rules.use();
        Coin coin = dice.coin();
        Amount amount = dice.amount(coin);
        String named = dice.maybe(30, dice.account());
        String source = named == null ? "world" : named;
        Instant at = dice.occurredAt(books.now);
        return Request.creating(
                "/distributions",
                use.addTo(object("asset", coin, "amount", amount, "source", named, "occurred_at", at)),
                () -> {
                    Plan plan = books.checkFunds(books.planAt(at).check(amount), source, coin, amount.units());
                    Version version = rules.inForce(plan, use, books.orNow(at));
                    if (plan.isRefused()) {
                        return plan;
                    }
                    Sale sale = new Sale(
                            version,
                            coin,
                            books.orNow(at),
                            version.split(coin, amount.units(), use.roles(), false),
                            source);
                    return plan.then(sale, () -> post(sale, source));
                });
    }

    Optional<Request> sellForCredits() {
        return credits.anyLot().map(lot -> {
            RuleModel.Use use = rules.use();
            Amount amount = dice.near(lot.coin, credits.spendable(lot.payee, lot.coin));
            return Request.creating(
                    "/distributions",
                    use.addTo(object("asset", lot.coin, "amount", amount, "payer", lot.payee)),
                    () -> planForCredits(use, lot.payee, lot.coin, amount));
        });
    }

    void post(Sale sale, String from) {
        sale.lines.forEach(line -> earnings.earn(line, from, sale.occurredAt, sale.version.hold()));
        sale.version.carry(sale.coin, sale.parts(), false);
        sales.add(sale);
    }

    Optional<Request> clawBackSale() {
        return sales.pick().map(sale -> {
            Amount amount = dice.maybe(75, dice.near(sale.coin, sale.remaining()));
            Instant at = dice.occurredAt(books.now);
            return Request.creating(
                    "/clawbacks",
                    object("distribution", sale.id, "amount", amount, "reason", "refund", "occurred_at", at),
                    () -> planClawback(sale, amount, at));
        });
    }

    Request clawBackByRule() {
        RuleModel.Use use = rules.use();
        Coin coin = dice.coin();
        Amount amount = dice.amount(coin);
        Instant at = dice.occurredAt(books.now);
        return Request.creating(
                "/clawbacks",
                use.addTo(object("asset", coin, "amount", amount, "reason", "refund", "occurred_at", at)),
                () -> {
                    Plan plan = books.planAt(at).check(amount);
                    Version version = rules.inForce(plan, use, books.orNow(at));
                    if (plan.isRefused()) {
                        return plan;
                    }
                    List<Version.Part> parts = version.split(coin, amount.units(), use.roles(), true);
                    Map<String, Long> taken = new LinkedHashMap<>();
                    parts.forEach(part -> taken.merge(part.payee(), part.units(), Long::sum));
                    return plan.then(clawback(coin, taken), () -> {
                        taken.forEach((payee, units) -> books.move(Books.net(payee), "world", coin, units));
                        list(coin, taken, at);
                        version.carry(coin, parts, true);
                    });
                });
    }

    private Plan planForCredits(RuleModel.Use use, String payer, Coin coin, Amount amount) {
        Plan plan = new Plan()
                .check(amount)
                .refuseIf(books.frozen.contains(payer), "payee_frozen")
                .refuseIf(credits.spendable(payer, coin) < amount.units(), "insufficient_funds");
        Version version = rules.inForce(plan, use, books.now);
        if (plan.isRefused()) {
            return plan;
        }
        Sale sale = new Sale(version, coin, books.now, version.split(coin, amount.units(), use.roles(), false), null);
        return plan.refuseIf(sale.parts().stream().anyMatch(part -> part.payee().equals(payer)), "payer_is_payee")
                .then(sale, () -> {
                    sale.draws = credits.spend(payer, coin, amount.units());
                    post(sale, Books.pocket(payer, "credits"));
                });
    }

    private Plan planClawback(Sale sale, Amount amount, Instant at) {
        long units = amount == null ? sale.remaining() : amount.units();
        Plan plan = books.planAt(at)
                .check(amount)
                .refuseIf(units > sale.remaining() || sale.remaining() == 0, "exceeds_distribution");
        if (plan.isRefused()) {
            return plan;
        }
        Map<String, Long> taken = new LinkedHashMap<>();
        sale.lines.forEach(line -> taken.merge(line.part.payee(), line.remaining(), Long::sum));
        Iterator<Long> parts = Arrays.stream(new Division(List.copyOf(taken.values())).parts(units))
                .iterator();
        taken.replaceAll((payee, remaining) -> parts.next());
        return plan.then(clawback(sale.coin, taken), () -> {
            Map<String, Long> owed = new HashMap<>(taken);
            for (EarningModel.Line line : sale.lines) {
                String payee = line.part.payee();
                long piece = Math.min(owed.get(payee), line.remaining());
                books.move(
                        line.settled ? Books.net(payee) : Books.pocket(payee, "pending"), REFUNDING, sale.coin, piece);
                line.clawedBack += piece;
                owed.merge(payee, -piece, Long::sum);
            }
            if (sale.source == null) {
                credits.refund(REFUNDING, sale.draws, units);
            } else {
                books.move(REFUNDING, sale.source, sale.coin, units);
            }
            list(sale.coin, taken, at);
        });
    }

    private void list(Coin coin, Map<String, Long> taken, Instant at) {
        taken.forEach((payee, units) -> earnings.list(
                new EarningModel.Line(new Version.Part(payee, -units, "clawback"), coin), books.orNow(at)));
    }

    private static Thing clawback(Coin coin, Map<String, Long> taken) {
        return Thing.unchanging(
                "/clawbacks",
                object(
                        "parts",
                        taken.entrySet().stream()
                                .map(part -> object("payee", part.getKey(), "amount", coin.text(part.getValue())))
                                .toList()));
    }
}
