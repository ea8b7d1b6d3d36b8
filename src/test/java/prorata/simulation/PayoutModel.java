package prorata.simulation;

import static prorata.simulation.Documents.object;

import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import tools.jackson.databind.node.ObjectNode;

/** What each state of a payout does to the money, and what an operator can do. */
final class PayoutModel {
    static final int MAX_ATTEMPTS = 3;
    static final long MINIMUM_YEN = 5;
    private static final Duration STALL = Duration.ofDays(1);

    /** Those that are held or processing. */
    final Set<Payment> underWay = new LinkedHashSet<>();

    final Set<String> statesReached = new TreeSet<>();
    private final Dice dice;
    private final Books books;
    private final Sample<Payment> changed;

    PayoutModel(Dice dice, Books books) {
        this.dice = dice;
        this.books = books;
        this.changed = new Sample<>(dice);
    }

    static long minimum(Coin coin) {
        return coin == Coin.JPY ? MINIMUM_YEN : 0;
    }

    Request create() {
        String payee = dice.payee();
        Coin coin = dice.coin();
        long some = dice.near(coin, books.payable(payee, coin) / (1 + dice.below(20)))
                .units();
        Amount amount = dice.maybe(80, Amount.of(coin, dice.percent(90) ? coin.inWholeCents(some) : some));
        long fee = dice.below(3) * coin.payoutStep;
        String method = dice.pick(List.of("manual", "worker", "worker"));
        return Request.creating(
                "/payouts",
                object("payee", payee, "asset", coin, "amount", amount, "fee", coin.text(fee), "method", method),
                () -> {
                    Payment payment = new Payment(
                            payee,
                            coin,
                            amount == null ? books.payable(payee, coin) : amount.units(),
                            fee,
                            method,
                            false);
                    return planHold(payment)
                            .check(amount)
                            .refuseIf(payment.units == 0, "insufficient_funds")
                            .refuseIf(payment.units < minimum(coin), "below_minimum")
                            .then(payment, () -> enter(payment, "held"));
                });
    }

    Plan planHold(Payment payment) {
        return new Plan()
                .refuseIf(books.payoutsPaused, "payouts_paused")
                .refuseIf(books.frozen.contains(payment.payee), "payee_frozen")
                .refuseIf(payment.units % payment.coin.payoutStep != 0, "excess_precision")
                .refuseIf(payment.fee >= payment.units, "invalid_amount")
                .refuseIf(
                        !payment.advance && books.balance(Books.net(payment.payee), payment.coin) < payment.units,
                        "insufficient_funds");
    }

    Optional<Request> complete() {
        return act(
                "complete",
                "completed",
                payment -> planByHand(payment)
                        .refuseIf(payment.is("held") && books.frozen.contains(payment.payee), "payee_frozen"));
    }

    Optional<Request> fail() {
        return act("fail", "failed", PayoutModel::planByHand);
    }

    Optional<Request> cancel() {
        return act("cancel", "cancelled", payment -> new Plan().refuseIf(!payment.is("held"), "invalid_state"));
    }

    Optional<Request> giveBack() {
        return act("return", "returned", payment -> new Plan().refuseIf(!payment.is("completed"), "invalid_state"));
    }

    Optional<Request> retry() {
        return act(
                "retry",
                "held",
                payment -> planHold(payment).refuseIf(!payment.is("failed", "returned"), "invalid_state"));
    }

    Request pauseOrResume() {
        boolean pause = dice.percent(4);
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

    void enter(Payment payment, String state) {
        String net = Books.net(payment.payee);
        String escrow = Books.pocket(payment.payee, "escrow");
        switch (state) {
            case "held" -> {
                books.move(net, escrow, payment.coin, payment.units);
                // A retried payout leaves its run.
                if (payment.execution != null && payment.method.equals("run")) {
                    payment.method = "manual";
                }
                payment.execution = new Payment.Execution();
                payment.execution.claimableAt = books.now;
            }
            case "processing" -> payment.execution.stallsAt = books.now.plus(STALL);
            case "failed", "cancelled" -> books.move(escrow, net, payment.coin, payment.units);
            case "completed" -> send(payment, escrow, 1);
            case "returned" -> send(payment, net, -1);
            default -> {}
        }
        payment.state = state;
        if (payment.is("held", "processing")) {
            underWay.add(payment);
        } else {
            underWay.remove(payment);
            payment.execution.token = null;
        }
        statesReached.add(state);
        changed.add(payment);
    }

    /** A lease that has run out ends, and a payout with no attempts or time left goes to review. */
    void catchUp(Payment payment) {
        Payment.Execution execution = payment.execution;
        if (books.hasCome(execution.claimableAt)) {
            execution.token = null;
        }
        if (execution.token != null && books.hasCome(execution.stallsAt)) {
            execution.stallsAt = execution.claimableAt;
        }
        if (payment.is("processing")
                && (books.hasCome(execution.stallsAt)
                        || (execution.token == null && execution.attempts == MAX_ATTEMPTS))) {
            enter(payment, "needs_review");
        }
    }

    void timersRan() {
        List.copyOf(underWay).forEach(this::catchUp);
    }

    private void send(Payment payment, String account, int sign) {
        books.move(account, "world:payouts", payment.coin, sign * (payment.units - payment.fee));
        books.move(account, "world:payout-fees", payment.coin, sign * payment.fee);
        books.move("paid out to all", Books.pocket(payment.payee, "paid_out"), payment.coin, sign * payment.units);
    }

    private static Plan planByHand(Payment payment) {
        return new Plan()
                .refuseIf(
                        !payment.is("needs_review") && !(payment.is("held") && payment.method.equals("manual")),
                        "invalid_state");
    }

    private Optional<Request> act(String verb, String state, Function<Payment, Plan> checks) {
        return changed.pickMostly(payment -> !checks.apply(payment).isRefused())
                .map(payment -> Request.action(
                        payment.path() + "/" + verb,
                        object(),
                        () -> checks.apply(payment).then(payment, () -> enter(payment, state))));
    }
}
