package prorata.ledger;

import static org.assertj.core.api.Assertions.assertThat;
import static prorata.support.Shop.sale;
import static prorata.support.Shop.transfer;
import static prorata.support.Shop.unique;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import prorata.support.Answer;
import prorata.support.Behaviour;
import prorata.support.Client;
import prorata.support.Shop;
import prorata.support.TestLedger;
import prorata.support.Together;

@Behaviour
class IdempotencyTest {
    @RegisterExtension
    static final TestLedger LEDGER = new TestLedger().reconciled();

    private final Client api = LEDGER.admin();
    private final Shop shop = new Shop(api);
    private final String payee = unique("payee");
    private final String key = unique("key");

    @Test
    void oneKeyPostsOnceInParallelAfterARestartAndAYearLater() {
        Client writer = api.as("shop", "write");
        String body = "{'occurred_at':'" + LEDGER.clock.instant() + "',"
                + sale(shop.rule(payee, "100%"), "10.00").substring(1);
        List<Answer> answers = new ArrayList<>(Together.run(20, i -> writer.post("/distributions", body, key)));
        LEDGER.restart();
        LEDGER.clock.advance(Duration.ofDays(365));
        answers.add(LEDGER.admin().withKey(writer.key()).post("/distributions", body, key));

        assertThat(answers.stream().map(answer -> answer.expect(201).id()).distinct())
                .hasSize(1);
        assertThat(answers)
                .filteredOn(answer -> "true".equals(answer.header("Idempotent-Replayed")))
                .hasSize(20);
        assertThat(new Shop(LEDGER.admin()).balance(payee, "pending")).isEqualTo("10.00");
    }

    @Test
    void aKeyMatchesTheRequestAndNotItsSpelling() {
        String rule = shop.rule(payee, "100%");
        String id = api.post("/distributions", sale(rule, "10.00"), key).id();

        assertThat(api.post(
                                "/distributions",
                                "{ 'amount': 10, 'memo': null, 'asset': 'USD', 'rule': '" + rule + "' }",
                                '"' + key + '"')
                        .id())
                .isEqualTo(id);
        api.post("/distributions", sale(rule, "10.01"), key).refused(422, "idempotency_mismatch");
        api.post("/transfers", transfer("world", "a", "1"), key).refused(422, "idempotency_mismatch");
        api.post("/settlements", "", key).refused(422, "idempotency_mismatch");
        api.as("reader", "read")
                .post("/distributions", sale(rule, "10.00"), key)
                .refused(403, "forbidden");
    }

    @Test
    void aRepeatShowsTheResourceAsItNowStands() {
        String body = "{'payee':'" + shop.payeeWith("5.00") + "','asset':'USD'}";
        api.post("/payouts/" + api.post("/payouts", body, key).id() + "/complete")
                .expect(200);

        assertThat(api.post("/payouts", body, key).expect(201).at("/state")).isEqualTo("completed");
    }

    @Test
    void aRefusalAndADryRunUseUpNoKeyAndNoCarry() {
        String account = shop.accountWith("1.00");
        api.post("/transfers", transfer(account, "a", "2"), key).refused(422, "insufficient_funds");
        String cent = sale(shop.rule(payee, "50%", "other", "50%"), "0.01");
        String head = shop.head();

        Answer dry = api.post("/distributions?dry_run=true", cent, key).expect(200);
        assertThat(dry.json().has("id")).isFalse();
        assertThat(shop.head()).isEqualTo(head);
        assertThat(api.post("/distributions", cent, key).expect(201).at("/parts"))
                .isEqualTo(dry.at("/parts"));
    }

    @Test
    void itemsOfABatchSucceedOrFailSinglyAndShareKeysWithSingleRequests() {
        String account = shop.accountWith("100.00");
        BiFunction<String, String, String> item = (itemKey, amount) -> "{'idempotency_key':'" + itemKey + "',"
                + transfer(account, "a", amount).substring(1);
        String single = api.post("/transfers", transfer(account, "a", "1"), key).id();
        List<String> items = new ArrayList<>(List.of(
                item.apply(key, "1"),
                item.apply(key, "2"),
                item.apply(key + "x", "nonsense"),
                transfer(account, "a", "1"),
                "7",
                item.apply(key + "twice", "1"),
                item.apply(key + "twice", "1")));
        IntStream.range(0, 99).forEach(i -> items.add(item.apply(key + ":" + i, "1")));

        Answer answer = api.post("/transfers/batch", "{'items':" + items + "}").expect(200);
        assertThat(answer.each("/results", "code"))
                .startsWith("", "idempotency_mismatch", "malformed", "idempotency_key_required", "malformed", "", "")
                .endsWith("", "insufficient_funds");
        assertThat(answer.at("/results/0/id")).isEqualTo(single);
        assertThat(answer.at("/results/5/id")).isEqualTo(answer.at("/results/6/id"));
        assertThat(shop.balance(account)).isEqualTo("0.00");
        api.post("/transfers/batch", "{'items':" + Collections.nCopies(1001, item.apply(key, "1")) + "}")
                .refused(400, "malformed");
    }
}
