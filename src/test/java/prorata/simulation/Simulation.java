package prorata.simulation;

import static prorata.simulation.Documents.object;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Supplier;
import prorata.support.Client;
import prorata.support.TestLedger;

/** One run: the mix of operations, the clock and the restarts. */
final class Simulation {
    private static final int OPERATIONS_BETWEEN_AUDITS = 250;
    private static final int MOST_OPERATIONS_BETWEEN_RESTARTS = 50_000;

    /** @param run gives the outcome, or nothing if there is not yet anything to act on */
    private record Kind(String name, Supplier<Optional<String>> run) {}

    /** How often each kind of operation had each outcome. */
    final SortedMap<String, SortedMap<String, Integer>> tally = new TreeMap<>();

    private final long seed;
    private final TestLedger ledger;
    private final Wire wire;
    private final Dice dice;
    private final Books books = new Books();
    private final List<Kind> mix = new ArrayList<>();
    private final Referee referee;
    private final RuleModel rules;
    private final EarningModel earnings = new EarningModel(books);
    private final CreditModel credits;
    private final EscrowModel escrows;
    private final PayoutModel payouts;
    private final Reads reads;

    Simulation(long seed, TestLedger ledger, Wire wire) {
        this.seed = seed;
        this.ledger = ledger;
        this.wire = wire;
        dice = new Dice(seed);
        referee = new Referee(dice, wire);
        rules = new RuleModel(dice, books);
        credits = new CreditModel(dice, books);
        SaleModel sales = new SaleModel(dice, books, rules, earnings, credits);
        escrows = new EscrowModel(dice, books, wire, rules, sales);
        payouts = new PayoutModel(dice, books);
        reads = new Reads(dice, books, wire, earnings);
        mixEarning(sales);
        mixPaying();
        mixTheRest();
    }

    void run(int operations) {
        start();
        int betweenRestarts = Math.min(MOST_OPERATIONS_BETWEEN_RESTARTS, operations / 3 + 1);
        int done = 0;
        try {
            while (done < operations) {
                Kind kind = dice.pick(mix);
                Optional<String> outcome = kind.run.get();
                if (outcome.isPresent()) {
                    tally.get(kind.name).merge(outcome.get(), 1, Integer::sum);
                    done++;
                    if (done % betweenRestarts == 0) {
                        restart(done);
                    }
                    if (done % OPERATIONS_BETWEEN_AUDITS == 0) {
                        reads.everyBalance();
                    }
                }
            }
            finish();
        } catch (AssertionError | RuntimeException e) {
            throw new AssertionError(
                    "With -Dsimulation.seed=" + seed + " -Dsimulation.operations=" + operations + ", after " + done
                            + " operations, at " + books.now + ":\n" + e.getMessage() + "\nThe latest requests:\n"
                            + wire.latestExchanges(),
                    e);
        }
    }

    Set<String> payoutStatesReached() {
        return payouts.statesReached;
    }

    private void mixEarning(SaleModel sales) {
        TransferModel transfers = new TransferModel(dice, books);
        GrantModel grants = new GrantModel(dice, books, wire, earnings, payouts);
        request(14, "transfer", transfers::transfer);
        requestIfAny(4, "reversal", transfers::reversal);
        add(2, "transfer batch", () -> Optional.of(referee.sendBatch(transfers::transfer)));
        request(4, "rule proposal", rules::propose);
        requestIfAny(5, "rule approval", rules::approve);
        requestIfAny(1, "rule rejection", rules::reject);
        requestIfAny(1, "rule activation", rules::activate);
        request(30, "distribution", sales::sell);
        requestIfAny(5, "distribution from credits", sales::sellForCredits);
        add(2, "distribution batch", () -> Optional.of(referee.sendBatch(sales::sell)));
        request(6, "settlement", earnings::settle);
        requestIfAny(12, "clawback of a sale", sales::clawBackSale);
        request(4, "clawback by rule", sales::clawBackByRule);
        request(5, "credit", credits::mint);
        request(6, "escrow", escrows::hold);
        requestIfAny(4, "escrow release", escrows::release);
        requestIfAny(1, "escrow cancellation", escrows::cancel);
        request(3, "adjustment", grants::adjust);
        request(2, "advance", grants::advance);
        request(2, "reward", grants::reward);
    }

    private void mixPaying() {
        WorkerModel workers = new WorkerModel(dice, books, wire, payouts);
        RunModel runs = new RunModel(dice, books, wire, payouts);
        request(10, "payout", payouts::create);
        requestIfAny(5, "payout completion", payouts::complete);
        requestIfAny(3, "payout failure", payouts::fail);
        requestIfAny(2, "payout cancellation", payouts::cancel);
        requestIfAny(3, "payout return", payouts::giveBack);
        requestIfAny(4, "payout retry", payouts::retry);
        request(1, "pause or resume", payouts::pauseOrResume);
        add(9, "work claim", () -> Optional.of(workers.claim()));
        requestIfAny(4, "work ack", workers::ack);
        requestIfAny(4, "work abandon", workers::abandon);
        add(2, "work renewal", workers::renew);
        request(1, "run", runs::start);
        add(2, "run export", runs::export);
        add(2, "run results", runs::results);
        step(3, "freeze or unfreeze", () -> setFrozen(dice.payee(), dice.percent(10)));
    }

    private void mixTheRest() {
        add(10, "repeat", referee::repeatAny);
        add(8, "read a resource", referee::readAny);
        step(5, "read a payee", () -> reads.payee(dice.payee()));
        step(5, "read as_of", reads::balanceAsOf);
        step(3, "read earnings", reads::earnings);
        step(2, "read the leaderboard", reads::leaderboard);
        step(5, "clock forward", () -> setClock(books.now.plus(dice.span())));
        step(4, "timers", this::runTimers);
        step(1, "clock back", () -> {
            // A timer that was due and is then no longer may or may not have fired, so none is left in that state.
            runTimers();
            setClock(books.now.minus(dice.span()));
        });
    }

    private void request(int weight, String name, Supplier<Request> request) {
        requestIfAny(weight, name, () -> Optional.of(request.get()));
    }

    private void requestIfAny(int weight, String name, Supplier<Optional<Request>> request) {
        add(weight, name, () -> request.get().map(referee::send));
    }

    private void step(int weight, String name, Runnable step) {
        add(weight, name, () -> {
            step.run();
            return Optional.of(Referee.DONE);
        });
    }

    private void add(int weight, String name, Supplier<Optional<String>> run) {
        mix.addAll(Collections.nCopies(weight, new Kind(name, run)));
        tally.put(name, new TreeMap<>());
    }

    private void start() {
        setClock(books.now);
        ledger.with("PRORATA_APPROVALS", "1")
                .with("PRORATA_PAYOUT_ATTEMPTS", Integer.toString(PayoutModel.MAX_ATTEMPTS))
                .with("PRORATA_PAYOUT_MINIMUM", "JPY=" + PayoutModel.MINIMUM_YEN)
                .start();
        wire.connect(ledger.admin());
        RuleModel.GOVERNORS.forEach(principal -> wire.issueKey(principal, List.of("propose", "approve")));
        wire.send("PUT", "/assets/" + Coin.ROYALTY, object("scale", Coin.ROYALTY.scale, "currency", "USD"))
                .expect(200);
        wire.send("PUT", "/assets/" + Coin.GEM, object("scale", Coin.GEM.scale)).expect(200);
        Dice.PAYEES.forEach(payee -> setFrozen(payee, false));
    }

    /** Time passes while the server is down, so timers come due unattended. */
    private void restart(int done) {
        System.out.println("Simulation: restarting after " + done + " operations");
        ledger.stop();
        setClock(books.now.plus(dice.span()));
        wire.connect(ledger.start().admin());
        reads.everyBalance();
    }

    private void finish() {
        runTimers();
        Request settlement = earnings.settle();
        Plan plan = settlement.plan().get();
        Documents.requireMatch(
                plan.thing().expected(),
                wire.send("POST", settlement.path(), settlement.body()).json());
        plan.apply("");
        reads.everyBalance();
        Documents.requireMatch(
                object("status", "ok"),
                wire.send("POST", "/reconciliations", object()).expect(201).json());
    }

    private void setFrozen(String payee, boolean frozen) {
        wire.send("PATCH", "/payees/" + Client.encode(payee), object("frozen", frozen))
                .expect(200);
        if (frozen) {
            books.frozen.add(payee);
        } else {
            books.frozen.remove(payee);
        }
    }

    private void setClock(Instant time) {
        books.now = time;
        ledger.clock.set(time);
        rules.clockMoved();
    }

    private void runTimers() {
        ledger.pass(Duration.ZERO);
        rules.timersRan();
        credits.timersRan();
        escrows.timersRan();
        payouts.timersRan();
    }
}
