package prorata.platform.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import prorata.support.Behaviour;
import prorata.support.Client;
import prorata.support.Shop;
import prorata.support.TestLedger;
import tools.jackson.databind.JsonNode;

/** A page ends early whatever makes its items heavy, and the pages together still hold every item once. */
@Behaviour
class HeavyListsTest {
    @RegisterExtension
    static final TestLedger LEDGER = new TestLedger();

    private final Client api = LEDGER.admin();

    @Test
    void payeesWithManyAssets() {
        String shares = IntStream.range(0, 250)
                .mapToObj(i -> "{'payee':'" + "long".repeat(30) + i + "','share':'1/250'}")
                .collect(Collectors.joining(","));
        api.post("/rules", "{'name':'wide','shares':[" + shares + "]}").expect(201);
        for (int i = 0; i < 50; i++) {
            api.send("PUT", "/assets/PT" + i, "{'scale':0}").expect(200);
            api.post("/distributions", "{'rule':'wide','asset':'PT" + i + "','amount':'250'}")
                    .expect(201);
        }

        assertThat(inShortPages("/payees?search=long&limit=1000", 250))
                .allMatch(payee -> payee.get("balances").size() == 50);
    }

    @Test
    void importsWithTheirFaults() {
        String rule = new Shop(api).rule("house", "100%");
        String column = "Total".repeat(40);
        byte[] file = (column + "\n" + "twelve\n".repeat(100)).getBytes(UTF_8);
        for (int i = 0; i < 80; i++) {
            api.send("POST", "/imports?wait=true&asset=USD&rule=" + rule + "&amount=" + column, file)
                    .expect(422);
        }

        assertThat(inShortPages("/imports?limit=1000", 80))
                .allMatch(rejected -> rejected.get("faults").size() == 100);
    }

    @Test
    void butAThousandOrdinaryItemsAreOnePage() {
        String items = IntStream.range(0, 1000)
                .mapToObj(i -> "{'idempotency_key':'" + i + "',"
                        + Shop.transfer("world", "till", "1.00").substring(1))
                .collect(Collectors.joining(","));
        api.post("/transfers/batch", "{'items':[" + items + "]}").expect(200);

        assertThat(api.get("/transfers?limit=1000").each("/data", "id")).hasSize(1000);
    }

    private List<JsonNode> inShortPages(String list, int count) {
        assertThat(api.get(list).each("/data", "id")).hasSizeBetween(50, count - 1);
        List<JsonNode> items = api.all(list);
        assertThat(items).extracting(item -> item.get("id")).hasSize(count).doesNotHaveDuplicates();
        return items;
    }
}
