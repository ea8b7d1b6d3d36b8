package prorata.simulation;

import static prorata.simulation.Documents.object;

import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tools.jackson.databind.node.ObjectNode;

/** The ways to a payee's balance that need no sale: adjustments, advances and rewards. */
final class GrantModel {
    private final Dice dice;
    private final Books books;
    private final Wire wire;
    private final EarningModel earnings;
    private final PayoutModel payouts;
    private int periodsRewarded;

    GrantModel(Dice dice, Books books, Wire wire, EarningModel earnings, PayoutModel payouts) {
        this.dice = dice;
        this.books = books;
        this.wire = wire;
        this.earnings = earnings;
        this.payouts = payouts;
    }

    Request adjust() {
        String payee = dice.payee();
        Coin coin = dice.coin();
        long units = dice.amount(coin).units() * (dice.percent(50) ? 1 : -1);
        return adjust(payee, coin, units);
    }

    Request adjust(String payee, Coin coin, long units) {
        return Request.creating(
                "/adjustments",
                object("payee", payee, "asset", coin, "amount", coin.text(units), "reason", "correction"),
                () -> new Plan()
                        .refuseIf(units == 0, "invalid_amount")
                        .then(
                                Thing.unchanging(
                                        "/adjustments",
                                        object("payee", books.current(payee), "amount", coin.text(units))),
                                () -> {
                                    books.move("world:adjustments", Books.net(books.current(payee)), coin, units);
                                    books.endEntry(coin);
                                }));
    }

    Request advance() {
        String payee = dice.payee();
        Coin coin = dice.coin();
        Amount amount = Amount.of(coin, coin.inWholeCents(dice.upTo(10_000)));
        String method = dice.pick(List.of("manual", "worker"));
        return Request.creating(
                "/adjustments",
                object(
                        "kind", "advance", "payee", payee, "asset", coin, "amount", amount, "method", method, "reason",
                        "tour"),
                () -> {
                    Payment payment = new Payment(books, books.current(payee), coin, amount.units(), 0, method);
                    payment.advance = true;
                    Thing advance = Thing.unchanging("/adjustments", object("kind", "advance", "amount", amount));
                    return payouts.planHold(payment).then(advance, () -> {
                        books.name(
                                payment,
                                wire.get(advance.path()).json().get("payout").asString());
                        payouts.hold(payment);
                    });
                });
    }

    Request reward() {
        Coin coin = dice.coin();
        Amount amount = dice.amount(coin);
        String source = dice.account();
        int period = dice.percent(10) ? dice.below(periodsRewarded + 1) : periodsRewarded;
        List<String> payees =
                Stream.generate(dice::payee).limit(1 + dice.below(8)).distinct().toList();
        List<Long> tenths = IntStream.range(0, payees.size())
                .mapToObj(i -> dice.below(30) + (i == 0 ? 1L : 0L))
                .toList();
        List<ObjectNode> scores = IntStream.range(0, payees.size())
                .mapToObj(i -> object("payee", payees.get(i), "score", BigDecimal.valueOf(tenths.get(i), 1)))
                .toList();
        Instant at = dice.occurredAt(books.now);
        return Request.creating(
                "/rewards",
                object(
                        "program",
                        "creators",
                        "period",
                        "week " + period,
                        "asset",
                        coin,
                        "amount",
                        amount,
                        "source",
                        source,
                        "scores",
                        scores,
                        "occurred_at",
                        at),
                () -> {
                    Plan plan = books.checkFunds(books.planAt(at).check(amount), source, coin, amount.units())
                            .refuseIf(period < periodsRewarded, "already_rewarded");
                    Thing reward = new Thing("/rewards") {
                        @Override
                        ObjectNode expected() {
                            // A dry run has no id, and has paid nobody.
                            return object("amount", amount, "state", id == null ? null : "completed");
                        }
                    };
                    return plan.then(reward, () -> {
                        long[] parts = new Division(tenths).parts(amount.units());
                        for (int i = 0; i < parts.length; i++) {
                            String payee = books.current(payees.get(i));
                            earnings.earn(
                                    new EarningModel.Line(
                                            new Version.Part(payee, parts[i], "reward"),
                                            coin,
                                            new Stake(payee, coin, null, false)),
                                    source,
                                    books.orNow(at),
                                    books.orNow(at).plus(EarningModel.DEFAULT_HOLD));
                        }
                        periodsRewarded++;
                    });
                });
    }
}
