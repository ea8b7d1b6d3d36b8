package prorata.simulation;

import static prorata.simulation.Documents.object;

import java.math.BigInteger;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import tools.jackson.databind.node.ObjectNode;

/** Transfers and their reversals. */
final class TransferModel {
    private record Leg(String from, String to, Amount amount) {
        ObjectNode json() {
            return object("from", from, "to", to, "amount", amount);
        }
    }

    private static final class Transfer extends Thing {
        final Coin coin;
        final List<Leg> legs;
        final Transfer reverses;
        Transfer reversedBy;

        Transfer(Coin coin, List<Leg> legs, Transfer reverses) {
            super("/transfers");
            this.coin = coin;
            this.legs = legs;
            this.reverses = reverses;
        }

        @Override
        ObjectNode expected() {
            return object(
                    "asset",
                    coin,
                    "legs",
                    legs.stream().map(Leg::json).toList(),
                    "reverses",
                    reverses == null ? null : reverses.id,
                    "reversed_by",
                    reversedBy == null ? null : reversedBy.id);
        }
    }

    private final Dice dice;
    private final Books books;
    private final Sample<Transfer> transfers;

    TransferModel(Dice dice, Books books) {
        this.dice = dice;
        this.books = books;
        this.transfers = new Sample<>(dice);
    }

    Request transfer() {
        Coin coin = dice.percent(15) ? Coin.GEM : dice.coin();
        List<Leg> legs = Stream.generate(() -> leg(coin))
                .limit(dice.pick(List.of(1, 1, 1, 2, 3)))
                .toList();
        Instant at = dice.occurredAt(books.now);
        return Request.creating(
                "/transfers",
                object("asset", coin, "legs", legs.stream().map(Leg::json).toList(), "occurred_at", at),
                () -> plan(books.planAt(at), new Transfer(coin, legs, null)));
    }

    Optional<Request> reversal() {
        return transfers
                .pick()
                .map(original -> Request.creating(original.path() + "/reversal", object(), () -> {
                    List<Leg> back = new ArrayList<>(original.legs.stream()
                            .map(leg -> new Leg(leg.to, leg.from, leg.amount))
                            .toList());
                    Collections.reverse(back);
                    return plan(
                            new Plan()
                                    .refuseIf(
                                            original.reversedBy != null || original.reverses != null, "invalid_state"),
                            new Transfer(original.coin, back, original));
                }));
    }

    private Leg leg(Coin coin) {
        String from = dice.account();
        long held = books.balance(from, coin);
        Amount amount = coin == Coin.GEM
                ? Amount.of(coin, dice.upTo(Long.MAX_VALUE))
                : held > 0 && dice.percent(40) ? dice.near(coin, held) : dice.amount(coin);
        String to = dice.account();
        return new Leg(from, to.equals(from) ? dice.account() : to, amount);
    }

    private Plan plan(Plan plan, Transfer transfer) {
        Map<String, BigInteger> moved = new HashMap<>();
        for (Leg leg : transfer.legs) {
            plan.check(leg.amount)
                    .checkNamed(leg.from)
                    .checkNamed(leg.to)
                    .refuseIf(leg.from.equals(leg.to), "same_account");
            checkPosting(plan, moved, leg.from, transfer.coin, -leg.amount.units());
            checkPosting(plan, moved, leg.to, transfer.coin, leg.amount.units());
        }
        return plan.then(transfer, () -> {
            transfer.legs.forEach(leg -> books.move(leg.from, leg.to, transfer.coin, leg.amount.units()));
            if (transfer.reverses != null) {
                transfer.reverses.reversedBy = transfer;
            }
            transfers.add(transfer);
        });
    }

    private void checkPosting(Plan plan, Map<String, BigInteger> moved, String account, Coin coin, long units) {
        BigInteger after = moved.merge(account, BigInteger.valueOf(units), BigInteger::add)
                .add(BigInteger.valueOf(books.balance(account, coin)));
        plan.refuseIf(after.signum() < 0 && !Books.mayGoNegative(account), "insufficient_funds")
                .refuseIf(after.abs().bitLength() >= Long.SIZE, "amount_overflow");
    }
}
