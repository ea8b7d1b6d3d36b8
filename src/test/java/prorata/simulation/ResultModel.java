package prorata.simulation;

import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The results of single payouts. The bank's notices come late, again and out of order, with their keys and without. */
final class ResultModel {
    private static final Map<String, String> VERBS =
            Map.of("completed", "/complete", "failed", "/fail", "cancelled", "/cancel", "returned", "/return");

    private final Dice dice;
    private final Books books;
    private final Bank bank;
    private final PayoutModel payouts;

    ResultModel(Dice dice, Books books, Bank bank, PayoutModel payouts) {
        this.dice = dice;
        this.books = books;
        this.bank = bank;
        this.payouts = payouts;
    }

    /** Whether the ledger has yet to hear something that the bank has said. */
    boolean isNews(Bank.Transfer transfer) {
        Attempt attempt = attemptOf(transfer);
        return attempt != null && (attempt.isUnderWay() || (attempt.state.equals("completed") && !transfer.stands()));
    }

    /** Null if a restore has lost it. */
    Attempt attemptOf(Bank.Transfer transfer) {
        return payouts.byProviderKey.get(transfer.order.providerKey());
    }

    /** Mostly news; otherwise one about a payout that has been retried since, or any at all. */
    Optional<Request> anyNotice() {
        int kind = dice.below(10);
        List<Bank.Transfer> transfers = bank.transfers.stream()
                .filter(transfer -> attemptOf(transfer) != null)
                .filter(transfer -> kind < 7 ? isNews(transfer) : kind == 9 || isOvertaken(attemptOf(transfer)))
                .toList();
        if (transfers.isEmpty()) {
            return Optional.empty();
        }
        Bank.Transfer transfer = dice.pick(transfers);
        return Optional.of(report(Notice.of(attemptOf(transfer), transfer, dice.pick(transfer.notices()))
                .perhapsWithoutKey(dice)));
    }

    /** A result that did not come from the bank. It is sent only if it must be refused, or says truly that nothing was paid. */
    Optional<Request> byHand(String outcome) {
        return payouts.changed
                .pickMostly(payment ->
                        isUnsent(payment) && !plan(bare(payment, outcome)).isRefused())
                .map(payment -> bare(payment, outcome))
                .filter(notice ->
                        plan(notice).isRefused() || (isUnsent(notice.payment()) && !outcome.equals("completed")))
                .map(this::report);
    }

    static Notice bare(Payment payment, String outcome) {
        return new Notice(payment, outcome, null, null);
    }

    Request report(Notice notice) {
        return Request.action(notice.payment().path() + VERBS.get(notice.outcome()), notice.json(), () -> plan(notice));
    }

    private static boolean isOvertaken(Attempt attempt) {
        return !attempt.isPresent() && !attempt.payment.is("failed", "returned", "cancelled");
    }

    private boolean isUnsent(Payment payment) {
        return !payment.sent && !bank.knows(payment.attempt.providerKey);
    }

    private Plan plan(Notice notice) {
        Payment payment = notice.payment();
        if (notice.isStale()) {
            books.reached.add(notice.providerKey() == null ? Milestone.STALE_BY_REFERENCE : Milestone.STALE_BY_KEY);
            return new Plan().refuseIf(true, "stale_attempt");
        }
        boolean allowed = switch (notice.outcome()) {
            case "cancelled" -> payment.is("held");
            case "returned" -> payment.is("completed");
            default -> payment.is("needs_review") || (payment.is("held") && payment.method.equals("manual"));
        };
        return new Plan()
                .refuseIf(!allowed, "invalid_state")
                .refuseIf(
                        notice.outcome().equals("completed")
                                && payment.is("held")
                                && books.frozen.contains(payment.payee),
                        "payee_frozen")
                .then(payment, () -> notice.record(payouts));
    }
}
