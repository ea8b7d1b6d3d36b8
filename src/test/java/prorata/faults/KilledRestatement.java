package prorata.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import prorata.platform.store.OperationClass;
import prorata.platform.value.Pause;
import prorata.platform.workflow.WorkflowQueue;
import prorata.support.Answer;
import prorata.support.Jar;
import prorata.support.Shop;

/**
 * Sales are settled under a wrong version and then restated, while more come in, by a server that is killed half-way. The
 * same sales then go to other payees under a rule that was right all along.
 */
public final class KilledRestatement implements AutoCloseable {
    private static final String RESTATED = "restated";
    private static final String RIGHT = "right";
    private static final int SELLERS = 25;
    private static final Duration BETWEEN_LIVE_SALES = Duration.ofMillis(20);

    /**
     * @param beforeKill how many sales were restated when last seen before the kill
     * @param took without the restart and the wait after it
     * @param liveSales how long each took, shortest first
     * @param worstUnits the largest difference between a payee of one rule and their twin under the other
     */
    public record Result(long beforeKill, Duration took, List<Duration> liveSales, long worstUnits) {}

    private record Sale(int seller, BigDecimal amount) {
        String fieldsUnder(String rule) {
            return "'rule':'%s','asset':'USD','amount':'%s','roles':{'seller':'%s-%d'}"
                    .formatted(rule, amount, rule, seller);
        }
    }

    private final Server server;
    private final Random random = new Random(1);
    private final List<Sale> sales = new ArrayList<>();
    private final List<Duration> liveSales = new ArrayList<>();
    private Duration took = Duration.ZERO;

    public KilledRestatement(Jar jar) {
        server = new Server(jar.with("PRORATA_SETTLEMENT_INTERVAL", "0").with("PRORATA_RULE_COOLDOWN", "0"));
    }

    /** Fails unless each sale was restated once, the books reconcile, and every payee is within 2 units of their twin. */
    public Result run(int count) {
        server.start();
        propose(RESTATED, "'shares':[{'role':'seller','share':'17%'},{'payee':'stranger','share':'83%'}]");
        Stream.generate(this::nextSale).limit(count).forEach(sales::add);
        postSales(RESTATED);
        new Shop(server.admin()).settle();

        propose(RESTATED, "'restate_from':'2000-01-01T00:00:00Z'," + rightTerms(RESTATED));
        long beforeKill = restatedBy(sellUntilRestated(count / 2));
        server.kill();
        Instant killed = Instant.now();
        server.start();
        long kept = restatedBy(restatement());
        assertThat(kept).isGreaterThanOrEqualTo(beforeKill);
        // It may have to wait for the dead worker's lock to run out.
        await().atMost(WorkflowQueue.LOCK.multipliedBy(4))
                .until(() -> kept == count || restatedBy(restatement()) > kept);
        Answer ended = sellUntilRestated(Long.MAX_VALUE);
        assertThat(Instant.parse(ended.at("/finished_at"))).isAfter(killed);
        assertThat(List.of(ended.at("/restated"), ended.at("/corrections"), ended.at("/refused")))
                .containsExactly(Integer.toString(count), Integer.toString(count), "0");

        propose(RIGHT, rightTerms(RIGHT));
        postSales(RIGHT);
        long worst = Stream.concat(
                        Stream.of("house", "fund"), IntStream.range(0, SELLERS).mapToObj(Integer::toString))
                .mapToLong(payee -> Math.abs(netUnits(RESTATED + "-" + payee) - netUnits(RIGHT + "-" + payee)))
                .max()
                .orElseThrow();
        assertThat(worst).as("the largest difference, in units").isLessThanOrEqualTo(2);
        assertThat(netUnits("stranger")).isZero();
        assertThat(server.admin().post("/reconciliations").expect(201).at("/status"))
                .isEqualTo("ok");
        return new Result(beforeKill, took, liveSales.stream().sorted().toList(), worst);
    }

    private static String rightTerms(String rule) {
        return "'fees':[{'payee':'" + rule + "-house','asset':'USD','amount':'0.03'}],"
                + "'shares':[{'role':'seller','share':'1/3'},{'payee':'" + rule + "-house','share':'3/7'},{'payee':'"
                + rule + "-fund','share':'5/21'}]";
    }

    private void propose(String rule, String terms) {
        server.admin()
                .post("/rules", "{'name':'" + rule + "','hold':'PT0S','rounding':'payee'," + terms + "}")
                .expect(201);
    }

    private Sale nextSale() {
        return new Sale(random.nextInt(SELLERS), BigDecimal.valueOf(100L + random.nextInt(9_900), 2));
    }

    private void postSales(String rule) {
        for (List<Integer> batch : OperationClass.inBatches(
                IntStream.range(0, sales.size()).boxed().toList())) {
            String items = batch.stream()
                    .map(i -> "{'idempotency_key':'" + rule + i + "',"
                            + sales.get(i).fieldsUnder(rule) + "}")
                    .collect(Collectors.joining(",", "{'items':[", "]}"));
            assertThat(server.admin()
                            .send("POST", "/distributions/batch", items)
                            .each("/results", "status"))
                    .hasSameSizeAs(batch)
                    .containsOnly("201");
        }
    }

    /** Gives the restatement once it has done so many, or has ended. */
    private Answer sellUntilRestated(long enough) {
        long start = System.nanoTime();
        long deadline = start + Duration.ofMinutes(20).toNanos();
        Answer now;
        do {
            assertThat(deadline - System.nanoTime()).as("time left").isPositive();
            Pause.of(BETWEEN_LIVE_SALES);
            Sale sale = nextSale();
            long sent = System.nanoTime();
            server.admin()
                    .post("/distributions", "{" + sale.fieldsUnder(RESTATED) + "}")
                    .expect(201);
            liveSales.add(Duration.ofNanos(System.nanoTime() - sent));
            sales.add(sale);
            now = restatement();
        } while (now.at("/state").equals("running") && restatedBy(now) < enough);
        took = took.plusNanos(System.nanoTime() - start);
        return now;
    }

    private Answer restatement() {
        return server.admin().get("/restatements/1").expect(200);
    }

    private static long restatedBy(Answer restatement) {
        return Long.parseLong(restatement.at("/restated"));
    }

    private long netUnits(String payee) {
        List<Long> pockets = new Shop(server.admin())
                .balances(payee, "pending", "available", "debt").stream()
                        .map(amount -> new BigDecimal(amount).unscaledValue().longValueExact())
                        .toList();
        return pockets.get(0) + pockets.get(1) - pockets.get(2);
    }

    @Override
    public void close() {
        server.close();
    }
}
