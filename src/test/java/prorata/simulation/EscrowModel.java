package prorata.simulation;

import static prorata.simulation.Documents.object;

import java.time.Instant;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.PriorityQueue;
import tools.jackson.databind.node.ObjectNode;

/** Escrows: held, then released to an account or through a rule, cancelled or expired. */
final class EscrowModel {
    private static final String HELD = "in escrow";

    /** Either {@code to} or {@code subject} is null. */
    private record Terms(Coin coin, Amount amount, String from, String to, Subject subject, Instant expiresAt) {}

    private static final class Escrow extends Thing {
        final Terms terms;
        final Instant heldAt;
        String state = "held";
        long released;

        Escrow(Terms terms, Instant heldAt) {
            super("/escrows");
            this.terms = terms;
            this.heldAt = heldAt;
        }

        @Override
        ObjectNode expected() {
            return object("state", state, "amount", terms.amount, "released", terms.coin.text(released));
        }
    }

    private final Dice dice;
    private final Books books;
    private final Wire wire;
    private final RuleModel rules;
    private final SaleModel sales;
    private final Sample<Escrow> escrows;
    private final PriorityQueue<Escrow> expiring =
            new PriorityQueue<>(Comparator.comparing(escrow -> escrow.terms.expiresAt));

    EscrowModel(Dice dice, Books books, Wire wire, RuleModel rules, SaleModel sales) {
        this.dice = dice;
        this.books = books;
        this.wire = wire;
        this.rules = rules;
        this.sales = sales;
        this.escrows = new Sample<>(dice);
    }

    Request hold() {
        Coin coin = dice.coin();
        Subject subject = dice.maybe(50, rules.anySubject());
        Terms terms = new Terms(
                coin,
                dice.amount(coin),
                dice.account(),
                subject == null ? dice.account() : null,
                subject,
                dice.expiry(books.now));
        ObjectNode body = object(
                "asset",
                coin,
                "amount",
                terms.amount,
                "from",
                terms.from,
                "to",
                terms.to,
                "expires_at",
                terms.expiresAt);
        return Request.creating("/escrows", subject == null ? body : subject.addTo(body), () -> {
            Plan plan = books.checkFunds(new Plan().check(terms.amount), terms.from, coin, terms.amount.units())
                    .checkNamed(terms.to)
                    .refuseIf(terms.from.equals(terms.to), "same_account")
                    .refuseIf(books.hasCome(terms.expiresAt), "invalid_time");
            if (subject != null) {
                subject.place(plan, books.now);
            }
            Escrow escrow = new Escrow(terms, books.now);
            return plan.then(escrow, () -> {
                books.move(terms.from, HELD, coin, terms.amount.units());
                escrows.add(escrow);
                if (terms.expiresAt != null) {
                    expiring.add(escrow);
                }
            });
        });
    }

    Optional<Request> release() {
        return escrows.pickMostly(escrow -> !ifHeld(escrow).isRefused()).map(escrow -> {
            long held = escrow.terms.amount.units();
            Amount amount = dice.maybe(60, dice.near(escrow.terms.coin, held));
            long units = amount == null ? held : amount.units();
            return Request.action(
                    escrow.path() + "/release",
                    object("amount", amount),
                    () -> ifHeld(escrow)
                            .refuseIf(units > held, "exceeds_escrow")
                            .then(escrow, () -> {
                                pay(escrow, units);
                                end(escrow, "released", units);
                            }));
        });
    }

    Optional<Request> cancel() {
        return escrows.pickMostly(escrow -> !ifHeld(escrow).isRefused())
                .map(escrow -> Request.action(
                        escrow.path() + "/cancel",
                        object(),
                        () -> ifHeld(escrow).then(escrow, () -> end(escrow, "cancelled", 0))));
    }

    void timersRan() {
        while (!expiring.isEmpty() && books.hasCome(expiring.peek().terms.expiresAt)) {
            Escrow escrow = expiring.remove();
            if (escrow.state.equals("held")) {
                end(escrow, "expired", 0);
            }
        }
    }

    private Plan ifHeld(Escrow escrow) {
        return new Plan()
                .refuseIf(!escrow.state.equals("held") || books.hasCome(escrow.terms.expiresAt), "invalid_state");
    }

    private void pay(Escrow escrow, long units) {
        Terms terms = escrow.terms;
        if (terms.subject == null) {
            books.move(HELD, terms.to, terms.coin, units);
            return;
        }
        Subject.Placement placed = terms.subject.place(new Plan(), books.now);
        Instant occurredAt = Collections.max(List.of(books.now, escrow.heldAt));
        Sale sale = sales.draft(placed, terms.coin, units, null, occurredAt, terms.from);
        books.name(sale, wire.get(escrow.path()).json().get("distribution").asString());
        sales.post(sale, HELD);
        Documents.requireMatch(sale.expected(), wire.get(sale.path()).json());
    }

    private void end(Escrow escrow, String state, long released) {
        books.move(HELD, escrow.terms.from, escrow.terms.coin, escrow.terms.amount.units() - released);
        escrow.state = state;
        escrow.released = released;
    }
}
