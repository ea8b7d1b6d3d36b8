package prorata.faults;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import prorata.support.Answer;
import prorata.support.Client;
import prorata.support.Jar;
import prorata.support.Postgres;
import prorata.support.Shop;
import prorata.support.Together;

/** The heaviest requests that the limits allow, side by side, in the image's heap. Running out of it ends the process. */
class SmallHeapIT {
    private static final int SHARES = 250;
    private static final int FULL = 1000;
    private static final int RULES = 150;
    private static final int CLIENTS = 20;
    private static final int READERS = 8;
    private static final int FULL_BATCHES = 4;
    private static final int PATIENCE = 30;

    @TempDir
    Path directory;

    private Jar.Running server;
    private Client api;

    @AfterEach
    void stop() {
        try (Jar.Running ended = server) {
            assertThat(ended.out() + ended.err()).doesNotContain("OutOfMemoryError");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"sqlite", "postgres"})
    void aThousandSalesUnderTheWidestRuleWithTheirClawbacks(String engine) throws IOException {
        serve(engine);
        rule("wide", "payee-");

        // A batch is written 50 sales at a time, so a longer one would only take longer.
        List<Answer> batches = Together.run(CLIENTS, client -> {
            String sales = items(
                    FULL / CLIENTS,
                    i -> "{'idempotency_key':'" + client + "-" + i + "',"
                            + Shop.sale("wide", "25.00").substring(1));
            return served(() -> api.post("/distributions/batch", sales));
        });
        assertThat(new Shop(api).balance("payee-7", "pending")).isEqualTo("100.00");
        Together.run(
                CLIENTS,
                client -> batches.get(client).each("/results", "id").stream()
                        .map(sale -> "{'distribution':'" + sale + "','amount':'2.50','reason':'Returned'}")
                        .map(refund ->
                                api.post("/clawbacks", refund).expect(201).id())
                        .toList());

        assertThat(api.all("/clawbacks?limit=1000"))
                .hasSize(FULL)
                .allMatch(clawback -> clawback.get("parts").size() == SHARES);
        listSideBySide("/clawbacks", "/distributions", "/entries");
    }

    /** On PostgreSQL, whose driver would fetch a whole page before any of it could be weighed. */
    @Test
    void manyOfTheWidestRulesWithTheirSalesAndAuditRecords() throws IOException {
        serve("postgres");
        for (int i = 0; i < RULES; i++) {
            rule("wide-" + i, "a-long-name-".repeat(10));
        }
        String sales = items(
                RULES,
                i -> "{'idempotency_key':'" + i + "',"
                        + Shop.sale("wide-" + i, "0.01").substring(1));
        assertThat(api.post("/distributions/batch", sales).each("/results", "status"))
                .containsOnly("201");

        assertThat(api.all("/rules?limit=1000").stream()
                        .map(rule -> rule.get("name").asString()))
                .isEqualTo(IntStream.range(0, RULES).mapToObj(i -> "wide-" + i).toList());
        listSideBySide("/rules", "/audit", "/distributions");
    }

    @Test
    void fullBatchesWhoseEveryRefusalNamesTheRulesRoles() throws IOException {
        serve("sqlite");
        String roles = joined(SHARES, i -> "{'role':'" + "a-long-name-".repeat(10) + i + "','share':'1/250'}");
        api.post("/rules", "{'name':'roles','shares':[" + roles + "]}").expect(201);
        String sales = items(
                FULL,
                i -> "{'idempotency_key':'" + i + "','roles':{'typo':'x'},"
                        + Shop.sale("roles", "1.00").substring(1));

        Together.run(FULL_BATCHES, client -> {
            Answer answer = served(() -> api.post("/distributions/batch", sales));
            assertThat(answer.each("/results", "code")).hasSize(FULL).containsOnly("unknown_role");
            return answer;
        });
    }

    private void serve(String engine) throws IOException {
        server = new Jar(directory)
                .withTheImagesOptions()
                .with("PRORATA_DATABASE_URL", engine.equals("postgres") ? Postgres.newDatabase() : "")
                .start();
        api = server.admin();
    }

    private void rule(String name, String payees) {
        String shares = joined(SHARES, i -> "{'payee':'" + payees + i + "','share':'1/250'}");
        api.post("/rules", "{'name':'" + name + "','shares':[" + shares + "]}").expect(201);
    }

    private void listSideBySide(String... lists) {
        for (String list : lists) {
            Together.run(
                    READERS,
                    reader -> served(() -> api.get(list + "?limit=1000")).status());
        }
    }

    /** Repeats a request that is turned away for now, as a client must. */
    private static Answer served(Supplier<Answer> request) {
        Answer answer = request.get();
        for (int i = 0; i < PATIENCE && answer.status() == 503; i++) {
            answer = request.get();
        }
        return answer.expect(200);
    }

    private static String items(int count, IntFunction<String> item) {
        return "{'items':[" + joined(count, item) + "]}";
    }

    private static String joined(int count, IntFunction<String> part) {
        return IntStream.range(0, count).mapToObj(part).collect(Collectors.joining(","));
    }
}
