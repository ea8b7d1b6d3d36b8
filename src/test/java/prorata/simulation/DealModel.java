package prorata.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static prorata.simulation.Documents.object;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Making deals, charging and forgiving them, and comparing them with the server's. */
final class DealModel {
    private static final List<Deal.Rate> RATES = List.of(
            new Deal.Rate(1, 1), new Deal.Rate(1, 1), new Deal.Rate(1, 2), new Deal.Rate(1, 3), new Deal.Rate(6, 7));

    private final Dice dice;
    private final Books books;
    private final Wire wire;
    private final RuleModel rules;
    private final ItemModel items;

    DealModel(Model model) {
        dice = model.dice;
        books = model.books;
        wire = model.wire;
        rules = model.rules;
        items = model.items;
    }

    /** Mostly the same payee, as a label would be. */
    String lender() {
        return dice.percent(80) ? "platform" : dice.payee();
    }

    Optional<String> make() {
        Deal.Scope scope = dice.pick(List.of(Deal.Scope.values()));
        if (scope == Deal.Scope.ITEMS && items.items.isEmpty()) {
            return Optional.empty();
        }
        List<String> listed = Stream.generate(() -> switch (scope) {
                    case RULES -> dice.pick(RuleModel.NAMES);
                    case GROUPS -> dice.pick(Item.GROUPS);
                    default -> dice.pick(items.items).id.toString();
                })
                .limit(scope == Deal.Scope.EVERYTHING ? 0 : 1 + dice.below(2))
                .distinct()
                .toList();
        String payee = dice.payee();
        String to = lender();
        Deal deal = new Deal(books.current(payee), books.current(to), dice.coin(), scope, listed, dice.pick(RATES));
        if (scope == Deal.Scope.RULES && listed.stream().anyMatch(rule -> rules.inForce(rule, books.now) == null)) {
            return Optional.empty();
        }
        Plan plan = new Plan()
                .refuseIf(deal.payee.equals(deal.to), "invalid_deal")
                .refuseIf(
                        scope == Deal.Scope.GROUPS
                                && listed.stream()
                                        .anyMatch(group -> items.inGroup(group).isEmpty()),
                        "invalid_deal")
                .refuseIf(books.deals.of(deal.payee).stream().anyMatch(deal::wouldTieWith), "overlapping_deal");
        Wire.Response response = wire.send(
                "POST",
                "/deals",
                object(
                        "name",
                        "album",
                        "payee",
                        payee,
                        "to",
                        to,
                        "asset",
                        deal.coin,
                        "rate",
                        deal.rate.part() + "/" + deal.rate.whole(),
                        scope.name().toLowerCase(Locale.ROOT),
                        listed.isEmpty() ? null : listed));
        if (plan.isRefused() || response.status() != 201) {
            return Optional.of(Referee.refused(plan, response.status(), response.json()));
        }
        books.name(deal, response.json().get("id").asString());
        books.deals.add(deal);
        deal.requireShown(response.json());
        return Optional.of(Referee.DONE);
    }

    Optional<Request> charge() {
        List<Deal> all = books.deals.all;
        if (all.isEmpty()) {
            return Optional.empty();
        }
        Deal deal = dice.pick(dice.percent(50) ? all : books.deals.of(dice.pick(all).payee));
        long charged = deal.charged / deal.coin.inFinest();
        long units = dice.percent(25)
                ? -dice.near(deal.coin, charged).units()
                : dice.amount(deal.coin).units();
        ObjectNode charge = object(
                "amount", deal.coin.text(units), "kind", dice.pick(List.of("advance", "cost", "opening_balance")));
        return Optional.of(Request.creating(
                deal.path() + "/charges",
                charge.deepCopy().put("reason", "contract"),
                () -> new Plan()
                        .refuseIf(units == 0 || charged + units < 0, "invalid_amount")
                        .then(Thing.unchanging(null, charge), () -> books.deals.charge(deal, units))));
    }

    /** Call it after each operation. */
    void checkChanged() {
        if (books.deals.unchecked.size() > 2 + books.deals.all.size() / 10) {
            checkAll();
        }
        books.deals.unchecked.forEach(
                deal -> deal.requireShown(wire.get(deal.path()).expect(200).json()));
        books.deals.unchecked.clear();
    }

    void checkAll() {
        List<JsonNode> shown = wire.list("/deals?limit=1000");
        assertThat(shown).as("the deals").hasSameSizeAs(books.deals.all);
        for (int i = 0; i < shown.size(); i++) {
            books.deals.all.get(i).requireShown(shown.get(i));
        }
        books.deals.unchecked.clear();
    }
}
