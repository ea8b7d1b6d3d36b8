package prorata.simulation;

import static prorata.simulation.Documents.object;

import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import tools.jackson.databind.node.ObjectNode;

/** Holding a payout, cutting it, and what each of its states does to the money. */
final class PayoutModel {
    static final int MAX_CLAIMS = 3;
    static final long MINIMUM_YEN = 5;
    private static final Duration STALL = Duration.ofDays(1);

    final Set<Payment> underWay = new LinkedHashSet<>();
    /** What stands in the ledger for an order under each provider key. */
    final Map<String, Attempt> byProviderKey = new HashMap<>();

    final Set<String> statesReached = new TreeSet<>();
    final Sample<Payment> changed;
    private final Dice dice;
    private final Books books;
    private final Wire wire;

    PayoutModel(Dice dice, Books books, Wire wire) {
        this.dice = dice;
        this.books = books;
        this.wire = wire;
        this.changed = new Sample<>(dice);
    }

    static long minimum(Coin coin) {
        return coin == Coin.JPY ? MINIMUM_YEN : 0;
    }

    Request create() {
        String payee = dice.payee();
        Coin coin = dice.coin();
        long some = dice.near(coin, books.payable(payee, coin) / (dice.percent(30) ? 1 : 1 + dice.below(20)))
                .units();
        Amount amount = dice.maybe(70, Amount.of(coin, dice.percent(90) ? coin.inWholeCents(some) : some));
        long fee = dice.below(3) * coin.payoutStep;
        String method = dice.pick(List.of("manual", "worker", "worker"));
        return Request.creating(
                "/payouts",
                object("payee", payee, "asset", coin, "amount", amount, "fee", coin.text(fee), "method", method),
                () -> {
                    long payable = books.payable(payee, coin);
                    Payment payment =
                            new Payment(books, payee, coin, amount == null ? payable : amount.units(), fee, method);
                    books.reached.addIf(
                            payable
                                    < Math.min(
                                            coin.inWholeCents(books.balance(Books.net(payee), coin)),
                                            payment.units + 1),
                            Milestone.PAYOUT_LIMITED_BY_A_TWIN);
                    return planHold(payment)
                            .check(amount)
                            .refuseIf(payment.units == 0, "insufficient_funds")
                            .refuseIf(payment.units < minimum(coin), "below_minimum")
                            .then(payment, () -> hold(payment));
                });
    }

    Plan planHold(Payment payment) {
        return new Plan()
                .refuseIf(books.payoutsPaused, "payouts_paused")
                .refuseIf(books.isMerged(payment.payee), "invalid_state")
                .refuseIf(books.frozen.contains(payment.payee), "payee_frozen")
                .refuseIf(payment.units % payment.coin.payoutStep != 0, "excess_precision")
                .refuseIf(payment.fee >= payment.units, "invalid_amount")
                .refuseIf(
                        !payment.advance && books.payable(payment.payee, payment.coin) < payment.units,
                        "insufficient_funds");
    }

    Optional<Request> retry() {
        return changed.pickMostly(payment -> !planRetry(payment).isRefused())
                .map(payment -> Request.action(payment.path() + "/retry", object(), () -> planRetry(payment)));
    }

    Request setPaused(boolean pause) {
        Thing status = new Thing(null) {
            @Override
            ObjectNode expected() {
                return object("paused", books.payoutsPaused);
            }
        };
        return Request.action(
                pause ? "/payouts/pause" : "/payouts/resume",
                object("reason", pause ? "audit" : null),
                () -> new Plan().then(status, () -> books.payoutsPaused = pause));
    }

    /** Starts an attempt that the server has started, and learns its key. */
    void hold(Payment payment) {
        books.move(Books.net(payment.payee), Books.pocket(payment.payee, "escrow"), payment.coin, payment.units);
        if (payment.attempt != null) {
            payment.earlierAttempts.add(payment.attempt);
        }
        String key =
                wire.get(payment.path()).expect(200).json().get("provider_key").asString();
        books.ids.addProviderKey(key);
        payment.attempt = new Attempt(payment, key, books.now);
        byProviderKey.put(key, payment.attempt);
        books.endEntry(payment.coin, payment.sent, payment.attempt);
        enter(payment, "held");
    }

    /** @return what is left to send: the payout itself, its rest, or nothing */
    Optional<Payment> cut(Payment payment) {
        long rest = payment.units - payment.debt();
        if (rest == payment.units) {
            return Optional.of(payment);
        }
        long expected = books.worth(Books.net(payment.payee), payment.coin) + payment.units * payment.coin.inFinest();
        enter(payment, "cancelled");
        long recouped = expected - books.worth(Books.net(payment.payee), payment.coin);
        books.reached.addIf(recouped > 0, Milestone.CUT_UNDER_A_DEAL);
        rest -= payment.coin.upToACent(Math.max(0, recouped));
        books.reached.add(rest > payment.fee ? Milestone.CUT_WITH_A_REST : Milestone.CUT_WITH_NO_REST);
        if (rest <= payment.fee) {
            return Optional.empty();
        }
        Payment next = new Payment(books, payment.payee, payment.coin, rest, payment.fee, payment.method);
        next.replaces = payment;
        books.name(
                next,
                wire.get("/payouts?order=desc")
                        .json()
                        .get("data")
                        .valueStream()
                        .filter(payout -> payout.path("replaces").asString("").equals(payment.id))
                        .findFirst()
                        .orElseThrow(() -> new AssertionError(
                                "The model expects " + payment.path() + " to be cut to " + next.expected()))
                        .get("id")
                        .asString());
        hold(next);
        return Optional.of(next);
    }

    void enter(Payment payment, String state) {
        String escrow = Books.pocket(payment.payee, "escrow");
        switch (state) {
            case "processing" -> payment.attempt.stallsAt = books.now.plus(STALL);
            case "failed", "cancelled" -> {
                books.move(escrow, Books.net(payment.payee), payment.coin, payment.units);
                books.deals.takeReleaseBack(payment.attempt);
                books.endEntry(payment.coin, !payment.advance, null);
            }
            case "completed" -> send(payment, escrow, 1);
            case "returned" -> {
                books.reached.addIf(books.isMerged(payment.payee), Milestone.RETURN_TO_A_MERGED_NAME);
                send(payment, Books.net(books.current(payment.payee)), -1);
                books.deals.takeReleaseBack(payment.attempt);
                books.endEntry(payment.coin);
            }
            default -> {}
        }
        payment.attempt.state = state;
        if (payment.attempt.isUnderWay()) {
            underWay.add(payment);
        } else {
            underWay.remove(payment);
        }
        payment.attempt.token = null;
        statesReached.add(state);
        changed.add(payment);
    }

    /** A lease that has run out ends, and a payout with no claims or time left goes to review. */
    void catchUp(Payment payment) {
        Attempt attempt = payment.attempt;
        if (books.hasCome(attempt.claimableAt)) {
            attempt.token = null;
        }
        if (attempt.token != null && books.hasCome(attempt.stallsAt)) {
            attempt.stallsAt = attempt.claimableAt;
        }
        if (payment.is("processing")
                && (books.hasCome(attempt.stallsAt) || (attempt.token == null && attempt.claims == MAX_CLAIMS))) {
            enter(payment, "needs_review");
        }
    }

    void timersRan() {
        List.copyOf(underWay).forEach(this::catchUp);
    }

    private Plan planRetry(Payment payment) {
        return planHold(payment)
                .refuseIf(!payment.is("failed", "returned"), "invalid_state")
                .then(payment, () -> {
                    if (payment.method.equals("run")) {
                        payment.method = "manual";
                        books.reached.add(Milestone.RETRY_OUT_OF_A_RUN);
                    }
                    hold(payment);
                });
    }

    private void send(Payment payment, String account, int sign) {
        books.move(account, "world:payouts", payment.coin, sign * (payment.units - payment.fee));
        books.move(account, "world:payout-fees", payment.coin, sign * payment.fee);
        books.move("paid out to all", Books.pocket(payment.payee, "paid_out"), payment.coin, sign * payment.units);
    }
}
