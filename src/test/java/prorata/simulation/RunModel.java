package prorata.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static prorata.simulation.Documents.object;
import static prorata.simulation.Documents.requireMatch;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Payout runs: the holding, the bank's file and its results. */
final class RunModel {
    private final Dice dice;
    private final Books books;
    private final Wire wire;
    private final Bank bank;
    private final PayoutModel payouts;
    private final Sample<Run> runs;

    RunModel(Dice dice, Books books, Wire wire, Bank bank, PayoutModel payouts) {
        this.dice = dice;
        this.books = books;
        this.wire = wire;
        this.bank = bank;
        this.payouts = payouts;
        this.runs = new Sample<>(dice);
    }

    Request start() {
        return start(dice.coin(), null);
    }

    Request start(Coin coin, Rail rail) {
        long minimum = dice.percent(50) ? 0 : books.payable(dice.payee(), coin) + dice.below(2);
        long fee = dice.below(3) * coin.payoutStep;
        return Request.creating(
                "/payout-runs",
                object(
                        "asset",
                        coin,
                        "rail",
                        rail == null ? null : rail.word(),
                        "minimum",
                        coin.text(minimum),
                        "fee",
                        coin.text(fee)),
                () -> {
                    Run run = new Run(coin, rail, Math.max(minimum, PayoutModel.minimum(coin)), fee);
                    return new Plan()
                            .refuseIf(books.payoutsPaused, "payouts_paused")
                            .previewing(run.totalsOf(due(run)))
                            .then(run, () -> {
                                hold(run);
                                runs.add(run);
                            });
                });
    }

    /** The file goes to the bank, also when it is not the first. */
    Optional<String> export() {
        return runs.pickMostly(run -> !run.exported && !run.attempts.isEmpty()).map(run -> {
            Wire.Response response = wire.send("POST", run.path() + "/export", object());
            Plan plan = new Plan().refuseIf(books.payoutsPaused, "payouts_paused");
            if (plan.isRefused()) {
                return Referee.refused(plan, response.status(), response.json());
            }
            run.exported = true;
            run.members().stream().filter(payment -> payment.is("held")).forEach(payment -> release(run, payment));
            if (run.rail != null) {
                return handIn(run, response);
            }
            List<Bank.Order> file = response.expect(200)
                    .body()
                    .lines()
                    .skip(1)
                    .map(line -> order(run, line.split(",", -1)))
                    .toList();
            assertThat(file.stream().map(order -> List.of(order.payout(), run.coin.units(order.net()))))
                    .as("the payouts in the bank's file")
                    .isEqualTo(run.members().stream()
                            .filter(payment -> payment.attempt.awaitsResult())
                            .map(payment -> List.of(payment.id, payment.units - payment.fee))
                            .toList());
            file.forEach(bank::take);
            compare(run);
            return Referee.DONE;
        });
    }

    /** A rail's file holds what awaited a result at its first download, and is the same ever after. */
    private String handIn(Run run, Wire.Response response) {
        if (run.file == null) {
            List<Attempt> due =
                    run.attempts.stream().filter(Attempt::awaitsResult).toList();
            if (due.isEmpty()) {
                return Referee.refused(new Plan().refuseIf(true, "invalid_state"), response.status(), response.json());
            }
            run.file = response.expect(200).body();
            assertThat(RailFile.orders(run, dice.everyone).stream()
                            .map(order -> List.of(order.payout(), order.payee(), run.coin.units(order.net()))))
                    .as("the payments in the bank's file")
                    .isEqualTo(due.stream()
                            .map(attempt -> attempt.payment)
                            .map(payment -> List.of(payment.id, payment.payee, payment.units - payment.fee))
                            .toList());
        } else {
            assertThat(response.expect(200).body())
                    .as("a file that is downloaded again")
                    .isEqualTo(run.file);
            books.reached.add(Milestone.RAIL_FILE_HANDED_IN_AGAIN);
        }
        RailFile.orders(run, dice.everyone)
                .forEach(run.rail == Rail.SEPA && dice.percent(20) ? bank::refuse : bank::take);
        compare(run);
        return Referee.DONE;
    }

    /** Mostly one that the ledger has yet to hear all about. */
    Optional<Run> withARailFile() {
        return runs.pickMostly(run -> run.file != null
                        && dice.percent(run.attempts.stream().anyMatch(Attempt::awaitsResult) ? 80 : 30))
                .filter(run -> run.file != null);
    }

    /** Some of the bank's notices, with repeats, and results for payouts that it never got. */
    Optional<String> results() {
        return runs.pickMostly(run -> dice.percent(50) && run.attempts.stream().anyMatch(Attempt::awaitsResult))
                .filter(run -> !run.attempts.isEmpty())
                .map(run -> {
                    List<Notice> notices = new ArrayList<>();
                    for (int i = dice.below(2 * run.attempts.size() + 1); i >= 0; i--) {
                        Attempt attempt = dice.pick(run.attempts);
                        Bank.Transfer transfer = bank.find(attempt.providerKey);
                        notices.add(
                                transfer == null
                                        ? ResultModel.bare(attempt.payment, "completed")
                                        : Notice.of(
                                                        attempt,
                                                        transfer,
                                                        transfer.notices().get(0))
                                                .perhapsWithoutKey(dice));
                    }
                    report(run, notices);
                    return Referee.DONE;
                });
    }

    void report(Run run, List<Notice> notices) {
        List<ObjectNode> sent = new ArrayList<>();
        List<ObjectNode> expected = new ArrayList<>();
        for (Notice notice : notices) {
            boolean byKeyAlone = notice.providerKey() != null && dice.percent(50);
            sent.add(notice.json()
                    .setAll(object("payout", byKeyAlone ? null : notice.payment().id, "outcome", notice.outcome())));
            expected.add(record(run, notice));
        }
        requireMatch(
                object("results", expected),
                wire.send("POST", run.path() + "/results", object("results", sent))
                        .json());
        compare(run);
    }

    private ObjectNode record(Run run, Notice notice) {
        Payment payment = notice.payment();
        if (notice.isStale()) {
            books.reached.add(Milestone.STALE_IN_A_RUN);
            return object("status", 409, "code", "stale_attempt");
        }
        if (payment.attempt.run != run || !(payment.attempt.awaitsResult() || payment.is(notice.outcome()))) {
            return object("status", 409, "code", "invalid_state");
        }
        if (payment.attempt.awaitsResult()) {
            notice.record(payouts);
        } else {
            books.reached.add(Milestone.RESULT_REPEATED_IN_A_RUN);
        }
        return object("status", 200, "id", payment.id);
    }

    private List<Payment> due(Run run) {
        return dice.everyone.stream()
                .filter(payee -> !books.frozen.contains(payee))
                .filter(payee -> run.rail == null || run.rail == books.rails.get(payee))
                .map(payee -> new Payment(books, payee, run.coin, books.payable(payee, run.coin), run.fee, "run"))
                .filter(payment -> payment.units > run.fee && payment.units >= run.minimum)
                .toList();
    }

    private void hold(Run run) {
        List<Payment> due = due(run);
        JsonNode listed = requireListed(run, due);
        for (int i = 0; i < due.size(); i++) {
            books.name(due.get(i), listed.get(i).get("id").asString());
            payouts.hold(due.get(i));
            run.add(due.get(i));
        }
    }

    private void release(Run run, Payment held) {
        if (books.frozen.contains(held.payee)) {
            payouts.enter(held, "cancelled");
            return;
        }
        books.reached.addIf(held.debt() > 0, Milestone.CUT_AT_AN_EXPORT);
        payouts.cut(held).ifPresent(due -> {
            if (due != held) {
                run.add(due);
            }
            payouts.enter(due, "processing");
        });
    }

    private static Bank.Order order(Run run, String[] cells) {
        return new Bank.Order(
                cells[6],
                cells[0],
                cells[1],
                run.coin,
                new BigDecimal(cells[4]),
                new BigDecimal(run.coin.text(run.fee)));
    }

    void compare(Run run) {
        requireListed(run, run.members());
        requireMatch(run.expected(), wire.get(run.path()).json());
        requireMatch(
                object("data", run.retried()), wire.get(run.path() + "/retried").json());
    }

    private JsonNode requireListed(Run run, List<Payment> payments) {
        JsonNode page = wire.get("/payouts?run=" + run.id).json();
        requireMatch(object("data", payments.stream().map(Payment::expected).toList()), page);
        return page.get("data");
    }
}
