package prorata.simulation;

import static prorata.rails.BankAnswers.rejected;
import static prorata.simulation.Documents.object;
import static prorata.simulation.Documents.requireMatch;

import java.math.BigDecimal;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import prorata.rails.BankAnswers;
import prorata.support.Client;

/** Runs by rail, and the files in which the bank answers them: in part, late, twice, and with wrong amounts. */
final class RailModel {
    /** What the bank says of one line of a file. */
    private record Answer(RailFile.Line line, Attempt attempt, boolean stands, boolean misstated) {
        BigDecimal amount() {
            return misstated ? line.amount().add(BigDecimal.ONE) : line.amount();
        }
    }

    private final Model model;
    private final Dice dice;
    private final Books books;
    private final Wire wire;

    RailModel(Model model) {
        this.model = model;
        dice = model.dice;
        books = model.books;
        wire = model.wire;
    }

    /** Moves some payees to a rail, gives them something, and starts a run, which is mostly exported at once. */
    Optional<String> run() {
        wire.send(
                        "PUT",
                        "/organisation",
                        object(
                                "name", "Harbour Records",
                                "sepa", object("iban", "NL91ABNA0417164300"),
                                "ach",
                                        object(
                                                "routing",
                                                "021000021",
                                                "company_id",
                                                "1234567890",
                                                "bank_name",
                                                "First Harbour Bank")))
                .expect(200);
        Rail rail = dice.pick(List.of(Rail.SEPA, Rail.SEPA, Rail.ACH, Rail.ACH, Rail.PAYPAL, Rail.BANK));
        Coin coin = rail.anyCoin(dice);
        for (int i = 0; i < 3; i++) {
            String payee = dice.pick(model.payees.unmerged());
            // With a destination as well, they stay in the runs that have no rail.
            wire.send(
                            "PATCH",
                            "/payees/" + Client.encode(payee),
                            object("pay_to", rail.payTo(payee), "destination", "cheque"))
                    .expect(200);
            books.rails.put(payee, rail);
            model.referee.insist(model.grants.adjust(payee, coin, dice.upTo(5000) * coin.payoutStep));
        }

        String outcome = model.referee.send(model.runs.start(coin, rail));
        if (dice.percent(70)) {
            model.runs.export();
        }
        return Optional.of(outcome);
    }

    Optional<String> results() {
        return model.runs.withARailFile().map(run -> {
            boolean complete = dice.percent(50);
            List<Answer> answers = RailFile.lines(run).stream()
                    .map(line -> {
                        Attempt attempt = line.attemptIn(run);
                        return new Answer(
                                line,
                                attempt,
                                model.bank.find(attempt.providerKey).stands(),
                                !complete && dice.percent(15));
                    })
                    .filter(answer -> complete || dice.percent(70))
                    .toList();
            if (run.rail == Rail.SEPA) {
                upload(run, wholeFile(run, "DU01"), 0, List.of("duplicate"));
            }
            for (int copies = answers.isEmpty() ? 0 : 1 + dice.below(2); copies > 0; copies--) {
                send(run, answers, complete && answers.stream().noneMatch(Answer::stands));
            }

            // The bank has now reported every failure, so the others are paid.
            if (complete && dice.percent(70)) {
                wire.send("POST", run.path() + "/complete", object()).expect(200);
                run.attempts.stream()
                        .filter(Attempt::awaitsResult)
                        .forEach(attempt -> model.payouts.enter(attempt.payment, "completed"));
            }
            model.runs.compare(run);
            return Referee.DONE;
        });
    }

    private void send(Run run, List<Answer> answers, boolean allRejected) {
        String file = switch (run.rail) {
            case SEPA -> allRejected ? wholeFile(run, "AM04") : statusReport(run, answers);
            case ACH ->
                BankAnswers.returns(answers.stream()
                        .map(answer -> answer.stands
                                ? new BankAnswers.Return(answer.line.id(), 0, "C01")
                                : new BankAnswers.Return(
                                        answer.line.id(),
                                        answer.amount().movePointRight(2).longValueExact(),
                                        "R03"))
                        .toList());
            case PAYPAL, BANK ->
                answers.stream()
                        .map(answer -> answer.line.id() + (answer.stands ? ",completed," : ",failed,")
                                + answer.amount().toPlainString() + "\n")
                        .collect(Collectors.joining("", "provider_key,outcome,amount\n", ""));
        };

        List<String> effects =
                answers.stream().map(answer -> apply(run.rail, answer)).toList();
        upload(
                run,
                file,
                Collections.frequency(effects, "recorded"),
                effects.stream()
                        .filter(effect -> !effect.equals("recorded") && !effect.equals("no result"))
                        .sorted(Comparator.comparing("repeated"::equals))
                        .toList());
    }

    /** Says what must come of it. */
    private String apply(Rail rail, Answer answer) {
        Payment payment = answer.attempt.payment;
        if (answer.stands && (rail == Rail.SEPA || rail == Rail.ACH)) {
            return rail == Rail.SEPA ? "no result" : "notice_of_change";
        }
        if (!answer.attempt.isPresent()) {
            books.reached.add(Milestone.STALE_IN_A_FILE);
            return "earlier_attempt";
        }
        if (answer.misstated) {
            return "other_amount";
        }
        if (answer.stands ? payment.is("completed") : payment.is("failed", "returned")) {
            books.reached.add(Milestone.RESULT_REPEATED_IN_A_FILE);
            return "repeated";
        }

        books.reached.addIf(payment.is("completed"), Milestone.REJECTION_AS_A_RETURN);
        books.reached.add(
                rail == Rail.SEPA
                        ? Milestone.REJECTION_BY_SEPA
                        : rail == Rail.ACH ? Milestone.REJECTION_BY_ACH : Milestone.RESULT_BY_TABLE);
        model.payouts.enter(payment, answer.stands ? "completed" : payment.is("completed") ? "returned" : "failed");
        return "recorded";
    }

    private void upload(Run run, String file, int recorded, List<String> causes) {
        requireMatch(
                object(
                        "file",
                        object(
                                "recorded",
                                recorded,
                                "remarks",
                                causes.stream()
                                        .map(cause -> object("cause", cause))
                                        .toList())),
                wire.upload(run.path() + "/results", file).expect(200).json());
    }

    private static String wholeFile(Run run, String reason) {
        return BankAnswers.statusReport("10", RailFile.text("MsgId", run.file), rejected("GrpSts", reason), "");
    }

    private static String statusReport(Run run, List<Answer> answers) {
        String transactions = answers.stream()
                .map(answer -> BankAnswers.transaction(
                        answer.line.id(),
                        answer.stands ? "<TxSts>ACSP</TxSts>" : rejected("TxSts", "AC04"),
                        answer.amount().toPlainString()))
                .collect(Collectors.joining());
        return BankAnswers.statusReport(
                "03",
                RailFile.text("MsgId", run.file),
                "",
                BankAnswers.block(RailFile.text("PmtInfId", run.file), transactions));
    }
}
