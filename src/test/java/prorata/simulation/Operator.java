package prorata.simulation;

import static prorata.simulation.Documents.object;

import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/** The person between the ledger and the bank, who sends manual payouts and follows the runbook. */
final class Operator {
    private final Model model;
    private final Dice dice;
    private final Books books;
    private final Bank bank;
    private final PayoutModel payouts;
    private final ResultModel results;

    Operator(Model model) {
        this.model = model;
        dice = model.dice;
        books = model.books;
        bank = model.bank;
        payouts = model.payouts;
        results = model.results;
    }

    Optional<String> sendManualPayout() {
        List<Payment> unsent = payouts.underWay.stream()
                .filter(payment -> payment.method.equals("manual") && !bank.knows(payment.attempt.providerKey))
                .toList();
        if (unsent.isEmpty() || books.payoutsPaused) {
            return Optional.empty();
        }
        bank.take(Bank.Order.of(model.wire.get(dice.pick(unsent).path()).json()));
        return Optional.of(Referee.DONE);
    }

    /** Pays someone without asking the ledger, and tells it afterwards. */
    void payByHand() {
        Coin coin = dice.coin();
        recordAsSent(bank.payByHand(
                dice.payee(),
                coin,
                new BigDecimal(coin.text(dice.upTo(300) * coin.payoutStep)),
                new BigDecimal(coin.text(dice.below(3) * coin.payoutStep))));
    }

    /** The runbook's step for payouts, row by row of its table. */
    void catchUpAfterRestore() {
        model.referee.insist(model.earnings.settle());
        for (Bank.Transfer transfer : bank.transfers) {
            Attempt attempt = results.attemptOf(transfer);
            if (attempt == null) {
                books.reached.addIf(transfer.stands(), Milestone.LOST_PAYOUT_RECORDED_AS_SENT);
                recordAsSent(transfer);
            } else if (attempt.state.equals("held") && !attempt.payment.method.equals("manual")) {
                books.reached.addIf(transfer.stands(), Milestone.HELD_PAYOUT_FOUND_SENT_AFTER_A_RESTORE);
                model.referee.insist(results.report(ResultModel.bare(attempt.payment, "cancelled")));
                recordAsSent(transfer);
            } else if (results.isNews(transfer)) {
                passOn(transfer);
                books.reached.addIf(!results.isNews(transfer), Milestone.RESULT_RECORDED_AFTER_A_RESTORE);
            }
        }
    }

    /** Ends those of the payouts under way that no worker has: by the bank's notices, or as never sent. */
    void windUp(Predicate<Payment> which) {
        for (Payment payment : payouts.underWay.stream().filter(which).toList()) {
            if (bank.knows(payment.attempt.providerKey)) {
                passOn(bank.find(payment.attempt.providerKey));
            } else if (!payment.is("processing")) {
                model.referee.insist(
                        results.report(ResultModel.bare(payment, payment.is("held") ? "cancelled" : "failed")));
            }
        }
    }

    void passOnAllNews() {
        bank.transfers.stream().filter(results::isNews).forEach(this::passOn);
    }

    /** In order and with the key. One that is a worker's to report, or for a frozen payee, is refused and stays news. */
    private void passOn(Bank.Transfer transfer) {
        Attempt attempt = results.attemptOf(transfer);
        for (String outcome : transfer.notices()) {
            Notice notice = Notice.of(attempt, transfer, outcome);
            if (attempt.run != null && attempt.awaitsResult()) {
                model.runs.report(attempt.run, List.of(notice));
            } else {
                model.referee.insist(results.report(notice));
            }
        }
    }

    /** A payment that failed, or left and came back, needs no record. */
    private void recordAsSent(Bank.Transfer transfer) {
        if (!transfer.stands()) {
            return;
        }
        Bank.Order order = transfer.order;
        Coin coin = order.coin();
        long units = coin.units(order.net().add(order.fee()));
        long fee = coin.units(order.fee());
        model.referee.insist(
                transfer.reference,
                Request.creating(
                        "/payouts",
                        object("payee", order.payee(), "asset", coin, "amount", coin.text(units), "fee", coin.text(fee))
                                .put("sent", true)
                                .put("reference", transfer.reference),
                        () -> {
                            Payment payment =
                                    new Payment(books, books.current(order.payee()), coin, units, fee, "manual");
                            payment.sent = true;
                            return new Plan().then(payment, () -> {
                                payouts.hold(payment);
                                payouts.enter(payment, "completed");
                                payouts.byProviderKey.put(order.providerKey(), payment.attempt);
                            });
                        }));
    }
}
