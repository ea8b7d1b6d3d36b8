package prorata.simulation;

import static prorata.simulation.Documents.object;

import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import prorata.support.Client;
import tools.jackson.databind.node.ObjectNode;

/** Freezing and merging payees. A newcomer joins for each name that is merged away. */
final class PayeeModel {
    /** With what a path, an account's name and the order of code points must each get right. */
    private static final List<String> NAMES =
            List.of("AC/DC", "Björk", "J. R.", "ada", "bo", "cy:debt", "platform", "東京");

    private static final List<String> MOVED = List.of("pending", "net", "credits");

    private final Dice dice;
    private final Books books;
    private final Wire wire;

    PayeeModel(Dice dice, Books books, Wire wire) {
        this.dice = dice;
        this.books = books;
        this.wire = wire;
    }

    /** Has the ledger know every name, also those that a restore has lost, and keeps enough of them unmerged. */
    void enrol() {
        while (unmerged().size() < NAMES.size()) {
            int count = dice.everyone.size();
            dice.everyone.add(NAMES.get(count % NAMES.size()) + (count < NAMES.size() ? "" : " " + count));
        }
        unmerged().forEach(payee -> setFrozen(payee, books.frozen.contains(payee)));
        dice.favour(unmerged());
    }

    List<String> unmerged() {
        return dice.everyone.stream().filter(name -> !books.isMerged(name)).toList();
    }

    String setFrozen(String payee, boolean frozen) {
        Wire.Response response = wire.send("PATCH", "/payees/" + Client.encode(payee), object("frozen", frozen));
        if (books.isMerged(payee)) {
            return Referee.refused(new Plan().refuseIf(true, "invalid_state"), response.status(), response.json());
        }
        response.expect(200);
        if (frozen) {
            books.frozen.add(payee);
        } else {
            books.frozen.remove(payee);
        }
        return Referee.DONE;
    }

    /** @param prepare is mostly given the chance to end a name's payouts first */
    Request merge(Consumer<String> prepare) {
        List<String> heirs =
                books.mergedInto.keySet().stream().sorted().map(books::current).toList();
        String old = !heirs.isEmpty() && dice.percent(30) ? dice.pick(heirs) : dice.payee();
        // Deals would in time refuse nearly every pair.
        List<String> free = unmerged().stream()
                .filter(name -> !name.equals(old)
                        && !books.deals.checkMerge(new Plan(), old, name).isRefused())
                .toList();
        String into = free.isEmpty() || dice.percent(30) ? dice.payee() : dice.pick(free);
        if (dice.percent(85)) {
            Stream.of(old, into).forEach(prepare);
        }
        return Request.moving(
                "/payees/" + Client.encode(old) + "/merge", object("into", into, "reason", "typo"), () -> {
                    Thing merge =
                            Thing.unchanging("/merges", object("payee", old, "into", into, "moved", holdings(old)));
                    return books.deals
                            .checkMerge(new Plan(), old, into)
                            .refuseIf(old.equals(into), "same_account")
                            .refuseIf(
                                    Stream.of(old, into)
                                            .anyMatch(name -> books.isMerged(name) || hasPayoutUnderWay(name)),
                                    "invalid_state")
                            .refuseIf(books.frozen.contains(old), "payee_frozen")
                            .then(merge, () -> handOver(old, into));
                });
    }

    private void handOver(String old, String into) {
        books.reached.addIf(books.mergedInto.containsValue(old), Milestone.CHAIN_OF_MERGES);
        for (Coin coin : Coin.values()) {
            books.reached.addIf(held(old, "net", coin) < 0, Milestone.MERGE_OF_DEBT);
            books.reached.addIf(held(old, "pending", coin) > 0, Milestone.MERGE_OF_PENDING_EARNINGS);
            books.reached.addIf(held(old, "credits", coin) > 0, Milestone.MERGE_OF_CREDITS);
            MOVED.forEach(pocket ->
                    books.move(Books.pocket(old, pocket), Books.pocket(into, pocket), coin, held(old, pocket, coin)));
        }
        books.rounding.merge(old, into);
        books.mergedInto.put(old, into);
        books.deals.merge(old, into);
        books.endEntry(null);
        enrol();
    }

    private ObjectNode holdings(String payee) {
        ObjectNode holdings = object();
        for (Coin coin : Coin.values()) {
            if (MOVED.stream().anyMatch(pocket -> held(payee, pocket, coin) != 0)) {
                long net = held(payee, "net", coin);
                holdings.set(
                        coin.name(),
                        object(
                                "pending", coin.text(held(payee, "pending", coin)),
                                "available", coin.text(Math.max(0, net)),
                                "debt", coin.text(Math.max(0, -net)),
                                "credits", coin.text(held(payee, "credits", coin))));
            }
        }
        return holdings;
    }

    private boolean hasPayoutUnderWay(String payee) {
        return Stream.of(Coin.values()).anyMatch(coin -> held(payee, "escrow", coin) > 0);
    }

    private long held(String payee, String pocket, Coin coin) {
        return books.balance(Books.pocket(payee, pocket), coin);
    }
}
