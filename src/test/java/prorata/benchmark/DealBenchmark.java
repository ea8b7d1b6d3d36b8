package prorata.benchmark;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.management.ManagementFactory;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import prorata.books.reconciliation.Reconciler;
import prorata.ledger.distribution.Distribution;
import prorata.ledger.distribution.DistributionRequest;
import prorata.ledger.distribution.Distributions;
import prorata.ledger.journal.Annotations;
import prorata.ledger.settlement.Settlements;
import prorata.platform.access.Caller;
import prorata.platform.idempotency.Call;
import prorata.platform.idempotency.Once;
import prorata.platform.store.OperationClass;
import prorata.platform.store.Store;
import prorata.platform.value.Name;
import prorata.support.Shop;
import prorata.support.TestLedger;

/** What deals cost the one writer, in its own CPU time: ledgers with none, with another payee's, and with the earner's take turns. */
class DealBenchmark {
    private static final int ROUNDS = Integer.getInteger("benchmark.rounds", 30);
    private static final int WARM_UP_ROUNDS = 8;
    private static final int SALES = 1000;
    private static final int SALES_A_COMMIT = 50;

    private static final class Contender implements AutoCloseable {
        final TestLedger ledger = new TestLedger().start();
        final Store store = ledger.bean(Store.class);
        final Name rule = new Name(new Shop(ledger.admin()).rule("artist", "50%", "producer", "10%", "label", "40%"));
        final long writer =
                store.write(OperationClass.MONEY, tx -> Thread.currentThread().getId());
        final List<Long> selling = new ArrayList<>();
        final List<Long> settling = new ArrayList<>();

        void makeDeal(String payee) {
            String deal = ledger.admin()
                    .post("/deals", "{'name':'All','payee':'" + payee + "','to':'label','asset':'USD'}")
                    .expect(201)
                    .id();
            ledger.admin()
                    .post("/deals/" + deal + "/charges", "{'amount':'1000000','kind':'advance','reason':'r'}")
                    .expect(201);
        }

        void round() {
            Once<Distribution> sale = ledger.bean(Distributions.class)
                    .create(
                            new Call(Caller.SYSTEM, null, false),
                            DistributionRequest.of(rule, "USD", new BigDecimal("9.99"), null, Annotations.NONE));
            selling.add(cpu(() -> {
                for (int sold = 0; sold < SALES; sold += SALES_A_COMMIT) {
                    store.change(
                            OperationClass.BATCH,
                            tx -> IntStream.range(0, SALES_A_COMMIT).forEach(i -> sale.run(tx)));
                }
            }));
            settling.add(cpu(ledger.bean(Settlements.class)::settleAll));
        }

        long cpu(Runnable work) {
            long before = ManagementFactory.getThreadMXBean().getThreadCpuTime(writer);
            work.run();
            return ManagementFactory.getThreadMXBean().getThreadCpuTime(writer) - before;
        }

        @Override
        public void close() {
            ledger.close();
        }
    }

    @Test
    void salesAndSettlementsBesideALedgerWithNoDeal() {
        try (Contender none = new Contender();
                Contender others = new Contender();
                Contender own = new Contender()) {
            others.makeDeal("someone else");
            own.makeDeal("artist");
            List<Contender> order = new ArrayList<>(List.of(none, others, own));
            for (int round = 0; round < WARM_UP_ROUNDS + ROUNDS; round++) {
                order.forEach(Contender::round);
                Collections.rotate(order, 1);
            }
            Subject.say(
                    "another payee's deal: a sale %.2f times, settlement %.2f times",
                    ratio(others.selling, none.selling), ratio(others.settling, none.settling));
            Subject.say(
                    "a deal of one of three earners: a sale %.2f times, settlement %.2f times",
                    ratio(own.selling, none.selling), ratio(own.settling, none.settling));
            double takingOver = none.cpu(() -> none.makeDeal("artist"));
            Subject.say(
                    "a new deal over %d earnings: %.2f s, %.2f times the writer's time for those sales",
                    SALES * none.selling.size(),
                    takingOver / 1e9,
                    takingOver
                            / none.selling.stream().mapToLong(Long::longValue).sum());
            for (Contender each : List.of(none, own)) {
                assertThat(Reconciler.checkBooks(each.store).findings()).isEmpty();
            }
        }
    }

    /** The median, over the rounds after the warm-up. */
    private static double ratio(List<Long> times, List<Long> base) {
        return IntStream.range(WARM_UP_ROUNDS, times.size())
                .mapToDouble(round -> (double) times.get(round) / base.get(round))
                .sorted()
                .toArray()[ROUNDS / 2];
    }
}
