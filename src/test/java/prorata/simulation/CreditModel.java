package prorata.simulation;

import static prorata.simulation.Documents.object;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Lots of credits: minted, spent soonest expiry first, refunded last spent first, voided and expired. */
final class CreditModel {
    /** What one lot gave to one sale. */
    static final class Draw {
        final Lot lot;
        final long units;
        long refunded;

        Draw(Lot lot, long units) {
            this.lot = lot;
            this.units = units;
        }
    }

    private record Redraw(Draw draw, long fromLot, long fromSource) {}

    private static final Comparator<Lot> SOONEST =
            Comparator.<Lot, Instant>comparing(lot -> lot.expiresAt).thenComparingLong(lot -> Long.parseLong(lot.id));

    private final Dice dice;
    private final Books books;
    private final TreeSet<Lot> unspent = new TreeSet<>(SOONEST);
    private final TreeSet<Lot> expiring = new TreeSet<>(SOONEST);
    /** Lots as they are minted, spent and refilled. */
    private final Sample<Lot> used;

    CreditModel(Dice dice, Books books) {
        this.dice = dice;
        this.books = books;
        this.used = new Sample<>(dice);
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
                    Lot lot = new Lot(
                            books, payee, coin, source, expiresAt == null ? Instant.MAX : expiresAt, amount.units());
                    return books.checkFunds(new Plan().check(amount), source, coin, amount.units())
                            .refuseIf(books.hasCome(expiresAt), "invalid_time")
                            .then(lot, () -> {
                                books.move(source, lot.account(), coin, amount.units());
                                change(lot, 0);
                                if (expiresAt != null) {
                                    expiring.add(lot);
                                }
                            });
                });
    }

    Optional<Request> voidLot() {
        return used.pick()
                .map(lot -> Request.moving(
                        lot.path() + "/void",
                        object("reason", "mistake"),
                        () -> new Plan()
                                .refuseIf(lot.hasEnded(), "invalid_state")
                                .previewing(object(
                                        "remaining",
                                        lot.coin.text(0),
                                        "voided",
                                        lot.coin.text(lot.lapsed + lot.remaining)))
                                .then(lot, () -> {
                                    lot.voided = true;
                                    close(lot);
                                })));
    }

    /** Mostly one with something to spend. */
    Optional<Lot> anyLot() {
        return unspent.stream().skip(dice.below(unspent.size() + 1)).findFirst();
    }

    long spendable(String payer, Coin coin) {
        return live(payer, coin).mapToLong(lot -> lot.remaining).sum();
    }

    List<Draw> spend(String payer, Coin coin, long units) {
        List<Draw> draws = new ArrayList<>();
        long left = units;
        for (Lot lot : live(payer, coin).toList()) {
            long drawn = Math.min(left, lot.remaining);
            if (drawn > 0) {
                draws.add(new Draw(lot, drawn));
                change(lot, -drawn);
                left -= drawn;
            }
        }
        return draws;
    }

    void refund(String from, List<Draw> draws, long units) {
        long left = units;
        for (int i = draws.size() - 1; left > 0; i--) {
            Draw draw = draws.get(i);
            Lot lot = draw.lot;
            long back = Math.min(left, draw.units - draw.refunded);
            books.reached.addIf(lot.voided && back > 0, Milestone.REFUND_TO_A_VOIDED_LOT);
            if (lot.hasEnded()) {
                books.move(from, lot.source, lot.coin, back);
                lot.lapsed += back;
            } else {
                books.move(from, lot.account(), lot.coin, back);
                change(lot, back);
            }
            draw.refunded += back;
            left -= back;
        }
    }

    boolean canSpendAgain(List<Draw> draws, long units) {
        Map<String, Long> bySource = new HashMap<>();
        long found = 0;
        for (Redraw redraw : redraws(draws, units)) {
            Lot lot = redraw.draw.lot;
            if (!books.covers(lot.source, lot.coin, bySource.merge(lot.source, redraw.fromSource, Long::sum))) {
                return false;
            }
            found += redraw.fromLot + redraw.fromSource;
        }
        return found == units;
    }

    void spendAgain(String to, List<Draw> draws, long units) {
        for (Redraw redraw : redraws(draws, units)) {
            Lot lot = redraw.draw.lot;
            books.reached.addIf(redraw.fromLot > 0, Milestone.REVERSAL_FROM_A_LOT);
            books.reached.addIf(redraw.fromSource > 0, Milestone.REVERSAL_FROM_A_LOTS_SOURCE);
            books.move(lot.account(), to, lot.coin, redraw.fromLot);
            books.move(lot.source, to, lot.coin, redraw.fromSource);
            change(lot, -redraw.fromLot);
            lot.lapsed -= redraw.fromSource;
            redraw.draw.refunded -= redraw.fromLot + redraw.fromSource;
        }
    }

    void timersRan() {
        while (!expiring.isEmpty() && books.hasCome(expiring.first().expiresAt)) {
            close(expiring.first());
        }
    }

    /** The refilled lots in the sale's order; from a lot's source, what has gone there. */
    private static List<Redraw> redraws(List<Draw> draws, long units) {
        List<Redraw> redraws = new ArrayList<>();
        long left = units;
        for (Draw draw : draws) {
            long piece = Math.min(Math.min(left, draw.refunded), draw.lot.remaining + draw.lot.lapsed);
            long lacking = Math.max(0, piece - draw.lot.remaining);
            redraws.add(new Redraw(draw, piece - lacking, lacking));
            left -= piece;
        }
        return redraws;
    }

    private void close(Lot lot) {
        books.move(lot.account(), lot.source, lot.coin, lot.remaining);
        lot.lapsed += lot.remaining;
        lot.remaining = 0;
        lot.closed = true;
        unspent.remove(lot);
        expiring.remove(lot);
    }

    private void change(Lot lot, long units) {
        lot.remaining += units;
        if (lot.remaining == 0) {
            unspent.remove(lot);
        } else {
            unspent.add(lot);
        }
        used.add(lot);
    }

    private Stream<Lot> live(String payer, Coin coin) {
        return unspent.stream().filter(lot -> lot.coin == coin && lot.payee().equals(payer) && !lot.hasEnded());
    }
}
