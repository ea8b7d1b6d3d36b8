package prorata.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static prorata.simulation.Documents.object;

import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import tools.jackson.databind.JsonNode;

/** Distributions, paid from an account or with credits. */
final class SaleModel {
    final Sample<Sale> sales;
    final Sample<Sale> salesForCredits;
    private final Dice dice;
    private final Books books;
    private final Wire wire;
    private final EarningModel earnings;
    private final CreditModel credits;

    SaleModel(Dice dice, Books books, Wire wire, EarningModel earnings, CreditModel credits) {
        this.dice = dice;
        this.books = books;
        this.wire = wire;
        this.earnings = earnings;
        this.credits = credits;
        this.sales = new Sample<>(dice);
        this.salesForCredits = new Sample<>(dice);
    }

    Request sell(Subject subject) {
        Coin coin = dice.coin();
        Amount amount = dice.amount(coin);
        String named = dice.maybe(30, dice.account());
        String source = named == null ? "world" : named;
        Instant at = dice.occurredAt(books.now);
        String reference = dice.reference();
        BigDecimal quantity = dice.quantity();
        return Request.creating(
                "/distributions",
                subject.addTo(object(
                        "asset",
                        coin,
                        "amount",
                        amount,
                        "source",
                        named,
                        "occurred_at",
                        at,
                        "reference",
                        reference,
                        "quantity",
                        quantity)),
                () -> {
                    Plan plan = books.checkFunds(books.planAt(at).check(amount), source, coin, amount.units());
                    Subject.Placement placed = subject.place(plan, books.orNow(at));
                    if (plan.isRefused()) {
                        return plan;
                    }
                    Sale sale = draft(placed, coin, amount.units(), quantity, books.orNow(at), source);
                    sale.reference = reference;
                    return plan.then(sale, () -> post(sale, source));
                });
    }

    Optional<Request> sellForCredits(Subject subject) {
        return credits.anyLot().map(lot -> {
            Amount amount = dice.near(lot.coin, credits.spendable(lot.payee(), lot.coin));
            return Request.creating(
                    "/distributions",
                    subject.addTo(object("asset", lot.coin, "amount", amount, "payer", lot.firstPayee)),
                    () -> planForCredits(subject, lot.payee(), lot.coin, amount));
        });
    }

    /** @param source null if credits pay */
    Sale draft(
            Subject.Placement placed, Coin coin, long units, BigDecimal quantity, Instant occurredAt, String source) {
        Version version = books.journal.totals.blend(placed.version(), coin, units, quantity, 1);

        List<Version.Part> parts = version.split(coin, units, placed.roles(), false);
        books.reached.addIf(
                parts.stream().anyMatch(part -> books.isMerged(part.payee())), Milestone.SALE_FOR_A_MERGED_NAME);
        Sale sale = new Sale(new Basis(placed, version, books.forCurrentPayees(parts)), coin, occurredAt, source);
        sale.quantity = quantity;
        Tiers tiers = placed.version().terms.tiers();
        sale.tierTotal = tiers == null ? null : tiers.reached(books.journal.totals.of(version.name, tiers.coin()));
        return sale;
    }

    void post(Sale sale, String from) {
        if (sale.version.roundsByPayee()) {
            learnOddUnits(sale);
        }
        if (sale.item != null) {
            sale.item.sales.add(sale);
        }
        Iterator<Duration> holds = sale.basis.holds().iterator();
        sale.lines.forEach(line -> earnings.earn(line, from, sale.occurredAt, sale.occurredAt.plus(holds.next())));
        sale.version.carry(sale.coin, sale.basis.split(), false, 1);
        books.journal.add(sale, sale, sale.units());
        books.reached.addIf(sale.basis.crossesAStep(), Milestone.SALE_CROSSED_A_STEP);
        Tiers tiers = sale.basis.placed().version().terms.tiers();
        if (tiers != null) {
            books.reached.add(
                    tiers.coin() == null ? Milestone.SALE_TIERED_BY_QUANTITY : Milestone.SALE_TIERED_BY_AMOUNT);
        }
        sales.add(sale);
    }

    private void learnOddUnits(Sale sale) {
        JsonNode shown = wire.get(sale.path()).expect(200).json().get("parts");
        assertThat(shown)
                .as("the parts, of which the model expects %s", sale.parts)
                .hasSameSizeAs(sale.lines);
        long units = sale.units();
        Basis basis = sale.basis;
        int reserves = shown.size() - basis.split().size();
        Iterator<JsonNode> kept = shown.iterator();
        Iterator<Version.Share> shares = sale.version.terms.shares().iterator();
        List<Version.Part> parts = new ArrayList<>();
        for (Version.Part part : basis.split()) {
            if (part.kind().equals("fee")) {
                parts.add(part);
            } else {
                long given = sale.coin.units(shown.get(reserves + parts.size()).get("amount"))
                        + (shares.next().reserve() == null
                                ? 0
                                : sale.coin.units(kept.next().get("amount")));
                parts.add(new Version.Part(part.payee(), given, part.kind()));
            }
        }
        sale.divideBy(new Basis(basis.placed(), sale.version, parts));
        assertThat(sale.units()).as("the sum of the parts").isEqualTo(units);
        books.rounding.accept(sale.coin, sale.version.portions(parts), 1);
    }

    private Plan planForCredits(Subject subject, String payer, Coin coin, Amount amount) {
        Plan plan = new Plan()
                .check(amount)
                .refuseIf(books.frozen.contains(payer), "payee_frozen")
                .refuseIf(credits.spendable(payer, coin) < amount.units(), "insufficient_funds");
        Subject.Placement placed = subject.place(plan, books.now);
        if (plan.isRefused()) {
            return plan;
        }
        Sale sale = draft(placed, coin, amount.units(), null, books.now, null);
        return plan.refuseIf(sale.parts.stream().anyMatch(part -> part.payee().equals(payer)), "payer_is_payee")
                .then(sale, () -> {
                    sale.payer = payer;
                    sale.draws = credits.spend(payer, coin, amount.units());
                    post(sale, Books.pocket(payer, "credits"));
                    salesForCredits.add(sale);
                });
    }
}
