package prorata.ledger;

import static org.assertj.core.api.Assertions.assertThat;
import static prorata.support.Shop.transfer;
import static prorata.support.Shop.unique;

import io.micrometer.core.instrument.MeterRegistry;
import java.text.Normalizer;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import prorata.platform.value.Times;
import prorata.support.Answer;
import prorata.support.Behaviour;
import prorata.support.Client;
import prorata.support.Shop;
import prorata.support.TestLedger;
import prorata.support.Together;
import tools.jackson.databind.JsonNode;

@Behaviour
class TransferTest {
    @RegisterExtension
    static final TestLedger LEDGER = new TestLedger().reconciled();

    private final Client api = LEDGER.admin();
    private final Shop shop = new Shop(api);

    @Test
    void legsGoThroughTogetherOrNotAtAll() {
        String a = shop.accountWith("10.00");
        String b = unique("b");
        String legs = "{'asset':'USD','legs':[{'from':'" + a + "','to':'" + b + "','amount':'10'},{'from':'" + b
                + "','to':'world:out','amount':";

        api.post("/transfers", legs + "'10.01'}]}").refused(422, "insufficient_funds");
        assertThat(shop.balance(a)).isEqualTo("10.00");
        api.get("/accounts/" + b).refused(404, "not_found");

        String id = api.post("/transfers", legs + "4}]}").expect(201).id();
        assertThat(api.get("/accounts/" + b + "/postings").each("/data", "balance"))
                .containsExactly("10.00", "6.00");
        api.post("/transfers/" + id + "/reversal").expect(201);
        assertThat(List.of(shop.balance(a), shop.balance(b))).containsExactly("10.00", "0.00");
    }

    @Test
    void aReversalHappensOnceAndLeavesThePastAsItWas() {
        String account = unique("account");
        String id = api.post("/transfers", transfer("world", account, "5")).id();
        Instant yesterday = LEDGER.clock.instant();
        LEDGER.clock.advance(Duration.ofDays(1));

        List<Answer> reversals = Together.run(8, i -> api.post("/transfers/" + id + "/reversal"));
        assertThat(reversals).extracting(Answer::status).containsOnly(201, 409).containsOnlyOnce(201);
        assertThat(shop.balance(account)).isEqualTo("0.00");
        assertThat(api.get("/accounts/" + account + "?as_of=" + yesterday).at("/balances/USD"))
                .isEqualTo("5.00");
        api.post("/transfers/" + api.get("/transfers/" + id).at("/reversed_by") + "/reversal")
                .refused(409, "invalid_state");
    }

    @Test
    void anOffsetIsNotDropped() {
        LocalDate day = Times.day(LEDGER.clock.instant()).plusDays(2);
        LEDGER.clock.set(Instant.parse(day + "T12:00:00Z"));
        String path = "/accounts/" + shop.accountWith("1.00") + "?as_of=" + day;

        assertThat(api.get(path + "T14:00:00%2B04:00").at("/balances/USD")).isEqualTo("0.00");
        assertThat(api.get(path + "T16:00:00+04:00").at("/balances/USD")).isEqualTo("1.00");
    }

    @Test
    void recordedTimeNeverFallsWhenTheClockDoes() {
        String first = api.post("/transfers", transfer("world", "a", "1")).at("/recorded_at");
        LEDGER.clock.advance(Duration.ofHours(-1));
        assertThat(api.post("/transfers", transfer("world", "a", "1")).at("/recorded_at"))
                .isEqualTo(first);
        LEDGER.clock.advance(Duration.ofHours(1));
    }

    @Test
    void theLargestAmountFitsAndOneMoreIsRefused() {
        String largest = "{'asset':'JPY','legs':[{'from':'world:a','to':'big','amount':9223372036854775807.00}]}";
        api.post("/transfers", largest).expect(201);

        api.post("/transfers", transfer("world:b", "big", "1").replace("USD", "JPY"))
                .refused(422, "amount_overflow");
        api.post("/transfers", transfer("world:a", "small", "1").replace("USD", "JPY"))
                .refused(422, "amount_overflow");
        assertThat(api.get("/accounts/big").at("/balances/JPY")).isEqualTo("9223372036854775807");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "payees:ada:available",
                "payees:ada:debt",
                "world:payouts",
                "world:payout-fees",
                "world:adjustments",
                "escrows:1",
                "rewards:1",
                " world:payouts "
            })
    void managedAccountsCannotBeNamed(String account) {
        api.post("/transfers", transfer("world", account, "1")).refused(422, "managed_account");
        api.post("/transfers", transfer(account, "a", "1")).refused(422, "managed_account");
        api.post("/distributions", "{'rule':'r','asset':'USD','amount':'1','source':'" + account + "'}")
                .refused(422, "managed_account");
        api.post("/escrows", "{'asset':'USD','amount':'1','to':'a','from':'" + account + "'}")
                .refused(422, "managed_account");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Björk",
                "AC/DC",
                "J. R.",
                "a;b?c#d",
                "100% +1",
                "a//b/../c",
                "back\\slash",
                "東京 🎸",
                "x.json",
                "a:pending",
                "<b>&</b>",
                "%2F"
            })
    void anyPrintableNameWorksInAPath(String name) {
        String json = name.replace("\\", "\\\\");
        api.post("/transfers", transfer("world", " " + Normalizer.normalize(json, Normalizer.Form.NFD), "1"))
                .expect(201);
        shop.sell(shop.rule(json, "100%"), "2");

        assertThat(api.get("/accounts/" + Client.encode(name)).expect(200).at("/name"))
                .isEqualTo(name);
        assertThat(shop.balance(name, "pending")).isEqualTo("2.00");
    }

    @Test
    void namesAreCaseSensitiveAndSortByCodePoint() {
        List<String> names = List.of("sort:B", "sort:a", "sort:b", "sort:é", "sort:ｚ", "sort:🎸");
        names.forEach(
                name -> api.post("/transfers", transfer("world", name, "1")).expect(201));

        assertThat(api.all("/accounts?prefix=sort:&limit=2"))
                .map(account -> account.get("name").asString())
                .isEqualTo(names);
    }

    @Test
    void aScaleCanChangeOnlyBeforeFirstUse() {
        api.send("PUT", "/assets/CHF", "{'scale':8}").expect(200);
        assertThat(api.post("/transfers", transfer("world", "a", "0.00000001").replace("USD", "CHF"))
                        .at("/legs/0/amount"))
                .isEqualTo("0.00000001");

        api.send("PUT", "/assets/CHF", "{'scale':8}").expect(200);
        api.send("PUT", "/assets/CHF", "{'scale':2}").refused(409, "invalid_state");
        api.send("PUT", "/assets/FINE", "{'scale':11}").refused(400, "malformed");
        api.send("PUT", "/assets/FINE", "{'scale':1,'currency':'USD'}").refused(400, "malformed");
    }

    @Test
    void aCursorKeepsItsFilterAndGivesEachMatchOnceWhileWritesGoOn() {
        String reference = unique("order");
        Supplier<String> matching = () -> {
            api.post("/transfers", transfer("world", "a", "1")).expect(201);
            return api.post(
                            "/transfers",
                            "{'reference':'" + reference + "',"
                                    + transfer("world", "a", "1").substring(1))
                    .id();
        };
        List<String> expected =
                new ArrayList<>(Stream.generate(matching).limit(5).toList());

        Answer page = api.get("/transfers?limit=2&reference=" + reference);
        api.get("/transfers?reference=other&cursor=" + page.at("/next_cursor")).refused(400, "malformed");
        api.get("/entries?cursor=" + page.at("/next_cursor")).refused(400, "malformed");
        List<String> seen = new ArrayList<>(page.each("/data", "id"));
        while (!page.json().get("next_cursor").isNull()) {
            expected.add(matching.get());
            page = api.get("/transfers?cursor=" + page.at("/next_cursor"));
            seen.addAll(page.each("/data", "id"));
        }
        assertThat(seen).isEqualTo(expected);
        Collections.reverse(expected);
        assertThat(api.all("/entries?order=desc&limit=3&reference=" + reference))
                .map(entry -> entry.get("id").asString())
                .isEqualTo(expected);
    }

    @Test
    void twoHundredClientsSpendingFromTheSameAccountsNeitherOverdrawNorLoseAWrite() {
        List<String> sources = List.of(shop.accountWith("300.00"), shop.accountWith("300.00"));
        String sink = unique("sink");
        List<Answer> answers = Together.run(
                        200,
                        i -> IntStream.range(0, 5)
                                .mapToObj(n -> api.post("/transfers", transfer(sources.get(i % 2), sink, "1")))
                                .toList())
                .stream()
                .flatMap(List::stream)
                .toList();

        assertThat(answers).extracting(Answer::status).containsOnly(201, 422);
        assertThat(answers.stream()
                        .filter(answer -> answer.status() == 201)
                        .map(Answer::id)
                        .distinct())
                .hasSize(600);
        assertThat(sources).map(shop::balance).containsOnly("0.00");
        assertThat(shop.balance(sink)).isEqualTo("600.00");
        assertThat(LEDGER.bean(MeterRegistry.class)
                        .get("prorata.busy.retries")
                        .counter()
                        .count())
                .isZero();
        List<JsonNode> events = api.all("/events?limit=1000");
        assertThat(events.get(events.size() - 1).get("id").asString()).isEqualTo(String.valueOf(events.size()));
    }
}
