package prorata.simulation;

import static prorata.simulation.Documents.object;
import static prorata.simulation.Documents.requireMatch;

import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import prorata.support.Client;
import tools.jackson.databind.JsonNode;

/** Compares balances, their history, earnings and the leaderboard with the model's. */
final class Reads {
    private static final List<String> POCKETS = List.of("pending", "available", "escrow", "debt", "credits");
    private static final List<String> OTHER_ACCOUNTS = Stream.concat(
                    Dice.ACCOUNTS.stream(), Stream.of("world:payouts", "world:payout-fees", "world:adjustments"))
            .toList();

    private final Dice dice;
    private final Books books;
    private final Wire wire;
    private final EarningModel earnings;

    Reads(Dice dice, Books books, Wire wire, EarningModel earnings) {
        this.dice = dice;
        this.books = books;
        this.wire = wire;
        this.earnings = earnings;
    }

    void everyBalance() {
        dice.everyone.forEach(this::payee);
        OTHER_ACCOUNTS.forEach(account -> account(account, "", coin -> books.balance(account, coin)));
    }

    void payee(String payee) {
        JsonNode answer =
                wire.get("/payees/" + Client.encode(payee)).expect(200).json();
        requireMatch(
                object(
                        "frozen",
                        books.frozen.contains(payee),
                        "merged_into",
                        Documents.orAbsent(books.mergedInto.get(payee))),
                answer);
        for (Coin coin : Coin.values()) {
            JsonNode balances = answer.get("balances").path(coin.name());
            for (String pocket : POCKETS) {
                compare(
                        payee + " " + pocket,
                        coin,
                        Math.abs(pocket(payee, pocket, coin, Instant.MAX)),
                        balances.path(pocket));
            }
            compare(payee + " paid_out", coin, pocket(payee, "paid_out", coin, Instant.MAX), balances.path("paid_out"));
        }
    }

    void balanceAsOf() {
        Instant time = past().plus(dice.below(3) - 1, ChronoUnit.MICROS);
        String query = "?as_of="
                + Client.encode(DateTimeFormatter.ISO_OFFSET_DATE_TIME.format(
                        time.atOffset(ZoneOffset.ofHours(dice.below(25) - 12))));
        if (dice.percent(40)) {
            String account = dice.pick(OTHER_ACCOUNTS);
            account(account, query, coin -> books.balanceAsOf(account, coin, time));
        } else {
            String payee = dice.payee();
            String pocket = dice.pick(POCKETS);
            account(Books.pocket(payee, pocket), query, coin -> pocket(payee, pocket, coin, time));
        }
    }

    void earnings() {
        String payee = dice.payee();
        Instant from = past();
        Instant to = from.plus(dice.span());
        int limit = 1 + dice.below(30);
        requireMatch(
                object("data", earnings.history(payee, from, to, limit)),
                wire.get("/payees/" + Client.encode(payee) + "/earnings?from=" + from + "&to=" + to + "&limit=" + limit)
                        .json());
    }

    void leaderboard() {
        Coin coin = dice.coin();
        boolean allTime = dice.percent(5);
        Instant from = allTime ? Instant.MIN : past().truncatedTo(ChronoUnit.DAYS);
        Instant to = allTime ? Instant.MAX : from.plus(1 + dice.below(10), ChronoUnit.DAYS);
        requireMatch(
                object("data", earnings.leaderboard(coin, from, to)),
                wire.get("/leaderboard?asset=" + coin + (allTime ? "" : "&from=" + from + "&to=" + to))
                        .json());
    }

    private Instant past() {
        return books.now.minus(dice.span().multipliedBy(dice.below(dice.percent(10) ? 200 : 3)));
    }

    private long pocket(String payee, String pocket, Coin coin, Instant time) {
        return switch (pocket) {
            case "available" -> Math.max(0, books.balanceAsOf(Books.net(payee), coin, time));
            case "debt" -> Math.min(0, books.balanceAsOf(Books.net(payee), coin, time));
            default -> books.balanceAsOf(Books.pocket(payee, pocket), coin, time);
        };
    }

    /** An account that has never been used is not found, which counts as zero. */
    private void account(String name, String query, ToLongFunction<Coin> expected) {
        Wire.Response response = wire.get("/accounts/" + Client.encode(name) + query);
        JsonNode balances = (response.status() == 404 ? response : response.expect(200))
                .json()
                .path("balances");
        for (Coin coin : Coin.values()) {
            compare(name, coin, expected.applyAsLong(coin), balances.path(coin.name()));
        }
    }

    private static void compare(String what, Coin coin, long expected, JsonNode shown) {
        if (!shown.asString(coin.text(0)).equals(coin.text(expected))) {
            throw new AssertionError(
                    "The model expects " + coin.text(expected) + " " + coin + " for " + what + ", not " + shown);
        }
    }
}
