package prorata.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import prorata.support.Client;
import tools.jackson.databind.JsonNode;

/**
 * Closes a period now and then, and holds each statement to the model's balances. It waits until nothing is due, so a
 * close moves no money and throws no dice.
 */
final class PeriodModel {
    private static final int OPERATIONS_BETWEEN = 500;

    private record Whose(String name, Coin coin) {}

    /** @param earned net, from the beginning; likewise {@code paid} */
    private record Standing(long owed, long earned, long paid) {}

    private static final Standing NOTHING = new Standing(0, 0, 0);

    private final Model model;
    private final Books books;
    private final Map<Whose, Standing> atLastClose = new HashMap<>();

    /** The last period's statements and lines, by their paths. */
    private final Map<String, String> documents = new LinkedHashMap<>();

    private int sinceClose;
    private int closed;

    PeriodModel(Model model) {
        this.model = model;
        books = model.books;
    }

    void afterOperation() {
        if (++sinceClose >= OPERATIONS_BETWEEN
                && !model.items.hasGrown
                && !model.awaitsRestatement()
                && !model.earnings.isAnyDue()) {
            close();
        }
    }

    void close() {
        documents.forEach((path, body) -> assertThat(read(path)).as(path).isEqualTo(body));
        documents.clear();
        sinceClose = 0;

        JsonNode period = model.wire
                .send("POST", "/periods", Documents.object("name", "Period " + ++closed))
                .expect(201)
                .json();
        assertThat(period.get("state").asString()).as(period.toString()).isEqualTo("closed");
        for (String name : model.dice.everyone) {
            check("/periods/" + period.get("id").asString() + "/statements/" + Client.encode(name), name);
        }
        model.dice.everyone.forEach(name ->
                Stream.of(Coin.values()).forEach(coin -> atLastClose.put(new Whose(name, coin), now(name, coin))));
    }

    private void check(String path, String name) {
        Wire.Response response = model.wire.get(path);
        JsonNode balances = (response.status() == 404 ? response : response.expect(200))
                .json()
                .path("balances");
        if (response.status() == 200) {
            documents.put(path, response.body());
            // The server breaks these off unless they add up to the statement.
            documents.put(path + "?format=csv", read(path + "?format=csv"));
        }

        for (Coin coin : Coin.values()) {
            books.reached.addIf(before(name, coin).owed() != 0, Milestone.STATEMENT_WITH_AN_OPENING_BALANCE);
            JsonNode stated = balances.path(coin.name());
            ToLongFunction<String> figure = field -> stated.has(field) ? coin.units(stated.get(field)) : 0;
            assertThat(List.of(
                            figure.applyAsLong("opening"),
                            figure.applyAsLong("earned")
                                    - figure.applyAsLong("refunded")
                                    + figure.applyAsLong("corrected"),
                            figure.applyAsLong("paid"),
                            figure.applyAsLong("closing"),
                            figure.applyAsLong("pending"),
                            figure.applyAsLong("in_transit"),
                            figure.applyAsLong("payable")))
                    .as("opening, net earnings, paid, closing, pending, in transit and payable in %s of %s", coin, path)
                    .containsExactly(
                            before(name, coin).owed(),
                            sinceClose(name, coin, Standing::earned),
                            sinceClose(name, coin, Standing::paid),
                            now(name, coin).owed(),
                            pocket(name, "pending", coin),
                            pocket(name, "escrow", coin),
                            books.payable(name, coin));
        }
    }

    /** Under all the names that are now this payee's. */
    private long sinceClose(String payee, Coin coin, ToLongFunction<Standing> total) {
        return model.dice.everyone.stream()
                .filter(name -> books.current(name).equals(payee))
                .mapToLong(name -> total.applyAsLong(now(name, coin)) - total.applyAsLong(before(name, coin)))
                .sum();
    }

    private Standing before(String name, Coin coin) {
        return atLastClose.getOrDefault(new Whose(name, coin), NOTHING);
    }

    private Standing now(String name, Coin coin) {
        return new Standing(
                pocket(name, "pending", coin) + pocket(name, "net", coin) + pocket(name, "escrow", coin),
                model.earnings.total(name, coin),
                pocket(name, "paid_out", coin));
    }

    private long pocket(String name, String pocket, Coin coin) {
        return books.balance(Books.pocket(name, pocket), coin);
    }

    private String read(String path) {
        return model.wire.get(path).expect(200).body();
    }
}
