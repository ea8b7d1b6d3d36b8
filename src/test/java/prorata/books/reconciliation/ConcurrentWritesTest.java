package prorata.books.reconciliation;

import static org.assertj.core.api.Assertions.assertThat;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.time.Clock;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import prorata.platform.store.ChainHead;
import prorata.platform.store.Engine;
import prorata.platform.store.Store;
import prorata.support.Behaviour;
import prorata.support.Client;
import prorata.support.Shop;
import prorata.support.TestLedger;
import prorata.support.Together;

@Behaviour
class ConcurrentWritesTest {
    @RegisterExtension
    static final TestLedger LEDGER = new TestLedger();

    private final Client api = LEDGER.admin();
    private final Shop shop = new Shop(api);

    @Test
    void writesOfEveryKindDuringARunRaiseNoFalseAlarm() {
        String rule = shop.rule("ida", "1/3", "jo", "1/3", "ida", "1/3");
        // So that a run is always part of the way through.
        List<String> sales = sellMany(rule);
        int writers = 3;
        AtomicInteger writing = new AtomicInteger(writers);
        Set<ChainHead> heads = new HashSet<>();
        Together.run(writers + 1, thread -> {
            if (thread < writers) {
                try {
                    Random random = new Random(thread);
                    IntStream.range(0, 12)
                            .forEach(round -> writeEverything(rule, sales.get(random.nextInt(sales.size())), round));
                } finally {
                    writing.decrementAndGet();
                }
            }
            while (thread == writers && writing.get() > 0) {
                Report report = Reconciler.checkAll(LEDGER.bean(Store.class), NotedHeads.NONE);
                assertThat(report.findings()).isEmpty();
                heads.add(report.head());
            }
            return thread;
        });
        assertThat(heads).isNotEmpty();
        assertThat(api.post("/reconciliations").expect(201).at("/status")).isEqualTo("ok");
    }

    /** The same, without luck: the writes come between every two reads of one run. */
    @Test
    void writesBetweenAnyTwoReadsRaiseNoFalseAlarm() {
        String rule = shop.rule("kim", "1/3", "lu", "1/3", "kim", "1/3");
        String sale = shop.sell(rule, "900.00").id();
        shop.sell(rule, "1.00");
        String payout = api.post("/payouts", "{'payee':'" + shop.payeeWith("5.00") + "','asset':'USD'}")
                .expect(201)
                .id();
        String pending = shop.sell(rule, "900.00").id();
        AtomicInteger reads = new AtomicInteger();
        Clock meddling = new MeddlingClock(LEDGER.clock, () -> {
            int read = reads.incrementAndGet();
            // The first reads fix the heads.
            if (read == 4) {
                api.post("/payouts/" + payout + "/complete").expect(200);
            }
            if (read >= 4) {
                writeEverything(rule, read % 2 == 0 ? pending : sale, read);
            }
        });
        try (Store store = new Store(LEDGER.bean(Engine.class), meddling, new SimpleMeterRegistry(), 1)) {
            assertThat(Reconciler.checkAll(store, NotedHeads.NONE).findings()).isEmpty();
        }
        assertThat(reads.get()).isGreaterThan(15);
    }

    /** Each rest lets in more entries than one read replays, so a run that rested between reads would never be level. */
    @Test
    void aRunThatHasFallenBehindCatchesUpWithoutRestingWhileWritesGoOn() {
        String rule = shop.ruleWith("'hold':'P30D'", "max", "100%");
        AtomicInteger rests = new AtomicInteger();
        Runnable rest = () -> {
            assertThat(rests.incrementAndGet()).as("rests").isOne();
            sellMany(rule);
        };
        AtomicInteger reads = new AtomicInteger();
        Clock meddling = new MeddlingClock(LEDGER.clock, () -> {
            assertThat(reads.incrementAndGet()).as("reads").isLessThan(50);
            shop.sell(rule, "1.00");
        });
        Findings findings = new Findings();
        try (Store store = new Store(LEDGER.bean(Engine.class), meddling, new SimpleMeterRegistry(), 1)) {
            Run run = new Run(store, rest, findings, 0);
            new TotalCheck(run, new Totals(run)).examineTurnover();
        }
        assertThat(reads.get()).isGreaterThan(2);
        assertThat(findings.of(Check.TURNOVER).findings()).isEmpty();
    }

    /** More than two reads take. */
    private List<String> sellMany(String rule) {
        List<String> sales = new ArrayList<>();
        for (int batch = 0; batch < 3; batch++) {
            String items = Stream.generate(() -> "{'idempotency_key':'" + Shop.unique("sale") + "',"
                            + Shop.sale(rule, "1.00").substring(1))
                    .limit(700)
                    .collect(Collectors.joining(","));
            sales.addAll(api.post("/distributions/batch", "{'items':[" + items + "]}")
                    .each("/results", "id"));
        }
        return sales;
    }

    private void writeEverything(String rule, String sale, int round) {
        String payee = Shop.unique("new");
        String money = "'payee':'" + payee + "','asset':'USD','amount':'2.00'";
        api.post("/clawbacks", "{'distribution':'" + sale + "','amount':'0.07','reason':'r'}")
                .expect(201);
        shop.sell(rule, "3.01");
        if (round % 3 == 2) {
            shop.settle();
        }
        api.post("/adjustments", "{" + money + ",'reason':'r'}").expect(201);
        String payout = "/payouts/"
                + api.post("/payouts", "{" + money + "}").expect(201).id();
        api.post(payout + (round % 2 == 0 ? "/complete" : "/fail"), round % 2 == 0 ? "" : "{'reason':'r'}")
                .expect(200);
        api.post("/adjustments", "{" + money + ",'reason':'r','kind':'advance'}")
                .expect(201);
        api.post("/credits", "{" + money + "}").expect(201);
        api.post("/distributions", "{'rule':'" + rule + "','asset':'USD','amount':'1.00','payer':'" + payee + "'}")
                .expect(201);
        api.post("/escrows/"
                        + api.post("/escrows", "{'asset':'USD','amount':'1.00','from':'world','rule':'" + rule + "'}")
                                .expect(201)
                                .id()
                        + "/release")
                .expect(200);
        api.post(
                        "/rewards",
                        "{'program':'" + payee + "','period':'1','asset':'USD','amount':'1.00','scores':[{'payee':'"
                                + payee + "','score':1}]}")
                .expect(201);
    }
}
