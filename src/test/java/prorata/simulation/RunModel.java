package prorata.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static prorata.simulation.Documents.object;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Payout runs: the holding, the bank's file and its results. */
final class RunModel {
    private static final class Run extends Thing {
        final Coin coin;
        final List<Payment> payments;

        Run(Coin coin, List<Payment> payments) {
            super("/payout-runs");
            this.coin = coin;
            this.payments = payments;
        }

        List<Payment> members() {
            return payments.stream()
                    .filter(payment -> payment.method.equals("run"))
                    .toList();
        }

        @Override
        ObjectNode expected() {
            return object(
                    "payouts",
                    members().size(),
                    "amount",
                    coin.text(members().stream()
                            .mapToLong(payment -> payment.units)
                            .sum()));
        }
    }

    private final Dice dice;
    private final Books books;
    private final Wire wire;
    private final PayoutModel payouts;
    private final Sample<Run> runs;

    RunModel(Dice dice, Books books, Wire wire, PayoutModel payouts) {
        this.dice = dice;
        this.books = books;
        this.wire = wire;
        this.payouts = payouts;
        this.runs = new Sample<>(dice);
    }

    Request start() {
        Coin coin = dice.coin();
        long minimum = dice.percent(30) ? 0 : books.payable(dice.payee(), coin) + dice.below(2);
        long fee = dice.below(3) * coin.payoutStep;
        return Request.creating(
                "/payout-runs", object("asset", coin, "minimum", coin.text(minimum), "fee", coin.text(fee)), () -> {
                    Run run = new Run(
                            coin,
                            Dice.PAYEES.stream()
                                    .filter(payee -> !books.frozen.contains(payee))
                                    .map(payee ->
                                            new Payment(payee, coin, books.payable(payee, coin), fee, "run", false))
                                    .filter(payment -> payment.units > fee
                                            && payment.units >= Math.max(minimum, PayoutModel.minimum(coin)))
                                    .toList());
                    return new Plan()
                            .refuseIf(books.payoutsPaused, "payouts_paused")
                            .then(run, () -> {
                                JsonNode listed = compare(run);
                                for (int i = 0; i < run.payments.size(); i++) {
                                    run.payments.get(i).id =
                                            listed.get(i).get("id").asString();
                                    payouts.enter(run.payments.get(i), "held");
                                }
                                runs.add(run);
                            });
                });
    }

    Optional<String> export() {
        return runs.pick().map(run -> {
            Wire.Response response = wire.send("POST", run.path() + "/export", object());
            Plan plan = new Plan().refuseIf(books.payoutsPaused, "payouts_paused");
            if (plan.isRefused()) {
                return Referee.refused(plan, response.status(), response.json());
            }
            run.members().stream()
                    .filter(payment -> payment.is("held"))
                    .forEach(payment ->
                            payouts.enter(payment, books.frozen.contains(payment.payee) ? "cancelled" : "processing"));
            assertThat(response.expect(200).body().lines().skip(1).map(line -> line.substring(0, line.indexOf(','))))
                    .as("the payouts in the bank's file")
                    .isEqualTo(run.members().stream()
                            .filter(RunModel::awaitsResult)
                            .map(payment -> payment.id)
                            .toList());
            compare(run);
            return Referee.DONE;
        });
    }

    Optional<String> results() {
        return runs.pick().filter(run -> !run.payments.isEmpty()).map(run -> {
            List<ObjectNode> sent = new ArrayList<>();
            List<ObjectNode> expected = new ArrayList<>();
            for (int i = dice.below(run.payments.size() + 2); i >= 0; i--) {
                Payment payment = dice.pick(run.payments);
                String outcome = dice.pick(List.of("completed", "failed"));
                boolean taken = payment.method.equals("run") && (awaitsResult(payment) || payment.is(outcome));
                if (taken && awaitsResult(payment)) {
                    payouts.enter(payment, outcome);
                }
                sent.add(object("payout", payment.id, "outcome", outcome));
                expected.add(
                        taken
                                ? object("status", 200, "id", payment.id)
                                : object("status", 409, "code", "invalid_state"));
            }
            Documents.requireMatch(
                    object("results", expected),
                    wire.send("POST", run.path() + "/results", object("results", sent))
                            .json());
            compare(run);
            return Referee.DONE;
        });
    }

    private static boolean awaitsResult(Payment payment) {
        return payment.is("processing", "needs_review");
    }

    private JsonNode compare(Run run) {
        JsonNode page = wire.get("/payouts?run=" + run.id).json();
        Documents.requireMatch(
                object("data", run.members().stream().map(Payment::expected).toList()), page);
        return page.get("data");
    }
}
