package prorata.simulation;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Supplier;

/** The kinds of operation, and how often each is chosen. */
final class Mix {
    /** @param run gives the outcome, or nothing if there is not yet anything to act on */
    private record Kind(String name, Supplier<Optional<String>> run) {}

    /** How often each kind of operation had each outcome. */
    final SortedMap<String, SortedMap<String, Integer>> tally = new TreeMap<>();

    private final List<Kind> kinds = new ArrayList<>();
    private final Model model;
    private final Dice dice;

    Mix(Model model, Server server, Operator operator) {
        this.model = model;
        dice = model.dice;
        mixEarning(server);
        mixDeals();
        mixCatalogueAndImports(server);
        mixPaying(server, operator);
        mixTheRest(server);
    }

    void runOne() {
        boolean ran = false;
        while (!ran) {
            ran = run(dice.pick(kinds));
        }
    }

    /** Tries the kinds with these names, in turn. */
    void run(String... names) {
        for (String name : names) {
            run(kinds.stream()
                    .filter(kind -> kind.name.equals(name))
                    .findFirst()
                    .orElseThrow());
        }
    }

    private boolean run(Kind kind) {
        Optional<String> outcome = kind.run.get();
        model.deals.checkChanged();
        outcome.ifPresent(word -> tally.get(kind.name).merge(word, 1, Integer::sum));
        return outcome.isPresent();
    }

    private void mixEarning(Server server) {
        request(10, "transfer", model.transfers::transfer);
        requestIfAny(3, "transfer reversal", model.transfers::reversal);
        add(2, "transfer batch", () -> Optional.of(model.referee.sendBatch(model.transfers::transfer)));
        request(4, "rule proposal", model.rules::propose);
        requestIfAny(5, "rule approval", model.rules::approve);
        requestIfAny(1, "rule rejection", model.rules::reject);
        add(
                1,
                "rule activation",
                afterLongWork(server, () -> model.rules.activate().map(model.referee::send)));
        request(20, "distribution", () -> model.sales.sell(model.rules.anySubject()));
        requestIfAny(6, "distribution from credits", () -> model.sales.sellForCredits(model.anySubject()));
        add(
                2,
                "distribution batch",
                () -> Optional.of(model.referee.sendBatch(() -> model.sales.sell(model.anySubject()))));
        request(6, "settlement", model.earnings::settle);
        requestIfAny(12, "clawback of a sale", model.refunds::ofSale);
        requestIfAny(4, "clawback in parts", model.refunds::inParts);
        request(5, "clawback by rule", () -> model.refunds.ofNoSale(model.rules.anySubject()));
        requestIfAny(2, "clawback at a step", () -> model.refunds.atAStep(model.rules));
        requestIfAny(7, "clawback reversal", model.reversals::reverse);
        request(5, "credit", model.credits::mint);
        requestIfAny(2, "credit void", model.credits::voidLot);
        request(6, "escrow", model.escrows::hold);
        requestIfAny(4, "escrow release", model.escrows::release);
        requestIfAny(1, "escrow cancellation", model.escrows::cancel);
        request(3, "adjustment", model.grants::adjust);
        request(2, "advance", model.grants::advance);
        request(2, "reward", model.grants::reward);
    }

    private void mixDeals() {
        add(2, "deal", model.deals::make);
        requestIfAny(7, "charge", model.deals::charge);
        requestIfAny(2, "cost", model.costs::share);
    }

    private void mixCatalogueAndImports(Server server) {
        request(4, "catalogue proposal", model.changes::propose);
        add(
                4,
                "catalogue approval",
                afterLongWork(server, () -> model.changes.approve().map(model.referee::send)));
        requestIfAny(1, "catalogue rejection", model.changes::reject);
        add(
                1,
                "catalogue activation",
                afterLongWork(server, () -> model.changes.activate().map(model.referee::send)));
        request(12, "distribution by item", () -> model.sales.sell(model.items.anySubject()));
        request(3, "clawback by item", () -> model.refunds.ofNoSale(model.items.anySubject()));
        add(2, "read an item", model.items::read);
        add(4, "import", model.imports::importNext);
        add(1, "import undo", afterLongWork(server, () -> model.imports.undo().map(model.referee::send)));
        requestIfAny(1, "dismissal", model.unmatched::dismiss);
    }

    private void mixPaying(Server server, Operator operator) {
        request(12, "payout", model.payouts::create);
        add(4, "manual payout to the bank", operator::sendManualPayout);
        step(1, "payout already sent", operator::payByHand);
        add(2, "return by the bank", () -> Optional.of(Referee.DONE).filter(done -> model.bank.returnOne()));
        requestIfAny(14, "notice", model.results::anyNotice);
        requestIfAny(
                2, "result by hand", () -> model.results.byHand(dice.pick(List.of("completed", "failed", "returned"))));
        requestIfAny(1, "payout cancellation", () -> model.results.byHand("cancelled"));
        requestIfAny(5, "payout retry", model.payouts::retry);
        request(1, "pause or resume", () -> model.payouts.setPaused(dice.percent(4)));
        add(8, "work claim", afterLongWork(server, () -> Optional.of(model.workers.claim())));
        requestIfAny(5, "work ack", model.workers::ack);
        requestIfAny(3, "work abandon", model.workers::abandon);
        add(2, "work renewal", model.workers::renew);
        add(2, "run", afterLongWork(server, () -> Optional.of(model.referee.send(model.runs.start()))));
        add(2, "run export", afterLongWork(server, model.runs::export));
        add(3, "run results", model.runs::results);
        add(2, "run by rail", afterLongWork(server, model.rails::run));
        add(6, "results file", model.rails::results);
        add(3, "freeze or unfreeze", () -> Optional.of(model.payees.setFrozen(dice.payee(), dice.percent(10))));
        request(2, "merge", () -> model.payees.merge(name -> operator.windUp(payment -> payment.payee.equals(name))));
    }

    private void mixTheRest(Server server) {
        add(10, "repeat", model.referee::repeatAny);
        add(8, "read a resource", model.referee::readAny);
        add(2, "lost id", () -> model.books.ids.useLost(dice, model.wire));
        step(5, "read a payee", () -> model.reads.payee(dice.payee()));
        step(5, "read as_of", model.reads::balanceAsOf);
        step(3, "read earnings", model.reads::earnings);
        step(2, "read the leaderboard", model.reads::leaderboard);
        step(5, "clock forward", () -> server.pass(dice.span()));
        step(4, "timers", server::runTimers);
        step(1, "clock back", () -> server.setClockBack(dice.span()));
    }

    /** The model does not follow payouts that wait for late rows or a restatement, nor those two side by side. */
    private Supplier<Optional<String>> afterLongWork(Server server, Supplier<Optional<String>> operation) {
        return () -> {
            if (model.items.hasGrown || model.awaitsRestatement()) {
                server.runTimers();
            }
            return operation.get();
        };
    }

    private void request(int weight, String name, Supplier<Request> request) {
        requestIfAny(weight, name, () -> Optional.of(request.get()));
    }

    private void requestIfAny(int weight, String name, Supplier<Optional<Request>> request) {
        add(weight, name, () -> request.get().map(model.referee::send));
    }

    private void step(int weight, String name, Runnable step) {
        add(weight, name, () -> {
            step.run();
            return Optional.of(Referee.DONE);
        });
    }

    private void add(int weight, String name, Supplier<Optional<String>> run) {
        kinds.addAll(Collections.nCopies(weight, new Kind(name, run)));
        tally.put(name, new TreeMap<>());
    }
}
