package prorata.simulation;

import static prorata.simulation.Documents.object;

import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.Optional;
import java.util.TreeSet;
import java.util.stream.Stream;
import tools.jackson.databind.node.ObjectNode;

/** Lots of credits: minted, spent soonest expiry first, refunded last spent first, and expired. */
final class CreditModel {
    static final class Lot extends Thing {
        final String payee;
        final Coin coin;
        final String source;
        final Instant expiresAt;
        long remaining;
        long expired;
        /** Its timer has fired, which no change of the clock undoes. */
        boolean closed;

        Lot(String payee, Coin coin, String source, Instant expiresAt, long units) {
            super("/credits");
            this.payee = payee;
            this.coin = coin;
            this.source = source;
            this.expiresAt = expiresAt;
            this.remaining = units;
        }

        @Override
        ObjectNode expected() {
            return object(
                    "payee", payee, "source", source, "remaining", coin.text(remaining), "expired", coin.text(expired));
        }

        String account() {
            return Books.pocket(payee, "credits");
        }
    }

    record Draw(Lot lot, long units) {}

    private static final Comparator<Lot> SOONEST =
            Comparator.<Lot, Instant>comparing(lot -> lot.expiresAt).thenComparingLong(lot -> Long.parseLong(lot.id));

    private final Dice dice;
    private final Books books;
    private final TreeSet<Lot> unspent = new TreeSet<>(SOONEST);
    private final TreeSet<Lot> expiring = new TreeSet<>(SOONEST);

    CreditModel(Dice dice, Books books) {
        this.dice = dice;
        this.books = books;
    }

    Request mint() {
        String payee = dice.payee();
        Coin coin = dice.coin();
        Amount amount = dice.amount(coin);
        String source = dice.account();
        Instant expiresAt = dice.expiry(books.now);
        return Request.creating(
                "/credits",
                object("payee", payee, "asset", coin, "amount", amount, "source", source, "expires_at", expiresAt),
                () -> {
                    Lot lot = new Lot(payee, coin, source, expiresAt == null ? Instant.MAX : expiresAt, amount.units());
                    return books.checkFunds(new Plan().check(amount), source, coin, amount.units())
                            .refuseIf(books.hasCome(expiresAt), "invalid_time")
                            .then(lot, () -> {
                                books.move(source, lot.account(), coin, amount.units());
                                unspent.add(lot);
                                if (expiresAt != null) {
                                    expiring.add(lot);
                                }
                            });
                });
    }

    /** Mostly one with something to spend. */
    Optional<Lot> anyLot() {
        return unspent.stream().skip(dice.below(unspent.size() + 1)).findFirst();
    }

    long spendable(String payer, Coin coin) {
        return live(payer, coin).mapToLong(lot -> lot.remaining).sum();
    }

    /** @return the draws, last first */
    Deque<Draw> spend(String payer, Coin coin, long units) {
        Deque<Draw> draws = new ArrayDeque<>();
        long left = units;
        for (Lot lot : live(payer, coin).toList()) {
            long drawn = Math.min(left, lot.remaining);
            draws.push(new Draw(lot, drawn));
            left -= drawn;
            lot.remaining -= drawn;
            if (lot.remaining == 0) {
                unspent.remove(lot);
            }
        }
        return draws;
    }

    void refund(String from, Deque<Draw> draws, long units) {
        for (long left = units; left > 0; ) {
            Draw draw = draws.pop();
            Lot lot = draw.lot;
            long back = Math.min(left, draw.units);
            if (back < draw.units) {
                draws.push(new Draw(lot, draw.units - back));
            }
            if (lot.closed || books.hasCome(lot.expiresAt)) {
                books.move(from, lot.source, lot.coin, back);
                lot.expired += back;
            } else {
                books.move(from, lot.account(), lot.coin, back);
                lot.remaining += back;
                unspent.add(lot);
            }
            left -= back;
        }
    }

    void timersRan() {
        while (!expiring.isEmpty() && books.hasCome(expiring.first().expiresAt)) {
            Lot lot = expiring.pollFirst();
            books.move(lot.account(), lot.source, lot.coin, lot.remaining);
            lot.expired += lot.remaining;
            lot.remaining = 0;
            lot.closed = true;
            unspent.remove(lot);
        }
    }

    private Stream<Lot> live(String payer, Coin coin) {
        return unspent.stream()
                .filter(lot -> lot.payee.equals(payer) && lot.coin == coin && !books.hasCome(lot.expiresAt));
    }
}
