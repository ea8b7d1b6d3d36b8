package prorata.simulation;

import static prorata.simulation.Documents.object;

import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** Distributions, paid from an account or with credits. */
final class SaleModel {
    final Sample<Sale> sales;
    final Sample<Sale> salesForCredits;
    private final Dice dice;
    private final Books books;
    private final RuleModel rules;
    private final EarningModel earnings;
    private final CreditModel credits;

    SaleModel(Dice dice, Books books, RuleModel rules, EarningModel earnings, CreditModel credits) {
        this.dice = dice;
        this.books = books;
        this.rules = rules;
        this.earnings = earnings;
        this.credits = credits;
        this.sales = new Sample<>(dice);
        this.salesForCredits = new Sample<>(dice);
    }

    Request sell() {
        RuleModel.Use use = rules.use();
        Coin coin = dice.coin();
        Amount amount = dice.amount(coin);
        String named = dice.maybe(30, dice.account());
        String source = named == null ? "world" : named;
        Instant at = dice.occurredAt(books.now);
        String reference = dice.reference();
        return Request.creating(
                "/distributions",
                use.addTo(object(
                        "asset", coin, "amount", amount, "source", named, "occurred_at", at, "reference", reference)),
                () -> {
                    Plan plan = books.checkFunds(books.planAt(at).check(amount), source, coin, amount.units());
                    Version version = rules.inForce(plan, use, books.orNow(at));
                    if (plan.isRefused()) {
                        return plan;
                    }
                    Sale sale = draft(version, use, coin, amount.units(), books.orNow(at), source);
                    sale.reference = reference;
                    return plan.then(sale, () -> post(sale, source));
                });
    }

    Optional<Request> sellForCredits() {
        return credits.anyLot().map(lot -> {
            RuleModel.Use use = rules.use();
            Amount amount = dice.near(lot.coin, credits.spendable(lot.payee(), lot.coin));
            return Request.creating(
                    "/distributions",
                    use.addTo(object("asset", lot.coin, "amount", amount, "payer", lot.firstPayee)),
                    () -> planForCredits(use, lot.payee(), lot.coin, amount));
        });
    }

    /** @param source null if credits pay */
    Sale draft(Version version, RuleModel.Use use, Coin coin, long units, Instant occurredAt, String source) {
        List<Version.Part> parts = version.split(coin, units, use.roles(), false);
        books.reached.addIf(
                parts.stream().anyMatch(part -> books.isMerged(part.payee())), Milestone.SALE_FOR_A_MERGED_NAME);
        return new Sale(version, coin, occurredAt, books.forCurrentPayees(parts), source);
    }

    void post(Sale sale, String from) {
        sale.lines.forEach(line -> earnings.earn(line, from, sale.occurredAt, sale.version.hold()));
        sale.version.carry(sale.coin, sale.parts(), false, 1);
        sales.add(sale);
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
        Sale sale = draft(version, use, coin, amount.units(), books.now, null);
        return plan.refuseIf(sale.parts().stream().anyMatch(part -> part.payee().equals(payer)), "payer_is_payee")
                .then(sale, () -> {
                    sale.draws = credits.spend(payer, coin, amount.units());
                    post(sale, Books.pocket(payer, "credits"));
                    salesForCredits.add(sale);
                });
    }
}
