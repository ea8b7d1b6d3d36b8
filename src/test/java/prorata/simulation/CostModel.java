package prorata.simulation;

import static prorata.simulation.Documents.object;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Costs, which are divided as income is and charged to the deals that cover it. */
final class CostModel {
    /** A payee's share in one item of the cost, or in its rule, where {@code item} is null. */
    private record Interest(String payee, Item item, String rule, long weight) {}

    /** @param deal null if one must be made */
    private record Charge(String payee, Deal deal, long units) {}

    private final Dice dice;
    private final Books books;
    private final Wire wire;
    private final RuleModel rules;
    private final ItemModel items;
    private final DealModel deals;

    CostModel(Model model) {
        dice = model.dice;
        books = model.books;
        wire = model.wire;
        rules = model.rules;
        items = model.items;
        deals = model.deals;
    }

    Optional<Request> share() {
        Deal.Scope scope = dice.pick(List.of(Deal.Scope.RULES, Deal.Scope.GROUPS, Deal.Scope.ITEMS));
        if (items.items.isEmpty()) {
            return Optional.empty();
        }
        Item item = dice.pick(items.items);
        String name = scope == Deal.Scope.RULES
                ? dice.pick(RuleModel.NAMES)
                : scope == Deal.Scope.GROUPS ? item.group : item.id.toString();
        if (name == null) {
            return Optional.empty();
        }
        Coin coin = dice.coin();
        Amount amount = dice.amount(coin);
        String to = deals.lender();
        String field = scope.name().toLowerCase(Locale.ROOT).replaceFirst("s$", "");
        ObjectNode body = object(field, name, "asset", coin, "amount", amount, "to", to, "reason", "mastering");
        return Optional.of(Request.creating("/costs", body, () -> {
            Plan plan = new Plan().check(amount);
            List<Subject> subjects = scope == Deal.Scope.RULES
                    ? List.of(rules.subject(name, Map.of()))
                    : (scope == Deal.Scope.GROUPS ? items.inGroup(name) : List.of(item))
                            .stream()
                                    .map(each -> items.subject(each.id, Map.of()))
                                    .toList();
            List<Subject.Placement> placed = subjects.stream()
                    .map(subject -> subject.place(plan, books.now))
                    .toList();
            if (plan.isRefused()) {
                return plan;
            }
            String lender = books.current(to);
            List<Charge> charges = divide(interests(placed), coin, amount.units(), lender);
            List<Charge> posted =
                    charges.stream().filter(charge -> charge.units > 0).toList();
            Thing cost = Thing.unchanging(
                    "/costs",
                    object(
                            "amount",
                            amount,
                            "charges",
                            posted.stream()
                                    .map(charge -> object(
                                            "deal",
                                            charge.deal == null ? null : charge.deal.id,
                                            "amount",
                                            (charge.deal == null ? coin : charge.deal.coin).text(charge.units)))
                                    .toList()));
            return plan.refuseIf(
                            charges.stream().anyMatch(charge -> charge.deal != null && !charge.deal.to.equals(lender)),
                            "invalid_deal")
                    .then(
                            cost,
                            () -> post(
                                    cost,
                                    posted,
                                    payee -> new Deal(payee, lender, coin, scope, List.of(name), new Deal.Rate(1, 1))));
        }));
    }

    private void post(Thing cost, List<Charge> charges, Function<String, Deal> newDeal) {
        JsonNode shown = wire.get(cost.path()).expect(200).json();
        Documents.requireMatch(cost.expected(), shown);
        for (int i = 0; i < charges.size(); i++) {
            Charge charge = charges.get(i);
            Deal deal = charge.deal;
            books.reached.add(deal == null ? Milestone.COST_MADE_A_DEAL : Milestone.COST_FOUND_A_DEAL);
            if (deal == null) {
                deal = newDeal.apply(charge.payee);
                books.name(deal, shown.get("charges").get(i).get("deal").asString());
                books.deals.add(deal);
            }
            books.deals.charge(deal, charge.units);
        }
    }

    private List<Interest> interests(List<Subject.Placement> placed) {
        long common = Version.Terms.commonTotal(
                placed.stream().map(each -> each.version().terms).toList());
        List<Interest> interests = new ArrayList<>();
        for (Subject.Placement each : placed) {
            Version.Terms terms = each.version().terms.filledBy(each.roles());
            terms.shares()
                    .forEach(share -> interests.add(new Interest(
                            books.current(share.payee()),
                            each.item(),
                            each.version().name,
                            share.weight() * (common / terms.total()))));
        }
        return interests;
    }

    /** Among the payees first, and then among each one's deals. A charge is in its deal's asset. */
    private List<Charge> divide(List<Interest> interests, Coin coin, long units, String lender) {
        Map<String, Long> weights = new LinkedHashMap<>();
        interests.forEach(interest -> weights.merge(interest.payee, interest.weight, Long::sum));
        List<Charge> charges = new ArrayList<>();
        Division.among(weights, units).forEach((payee, part) -> {
            Map<Deal, Long> byDeal = new LinkedHashMap<>();
            interests.stream()
                    .filter(interest -> interest.payee.equals(payee))
                    .forEach(interest -> byDeal.merge(
                            books.deals.covering(payee, coin, interest.item, interest.rule),
                            interest.weight,
                            Long::sum));
            Division.among(byDeal, part).forEach((deal, piece) -> {
                if (piece > 0 && !payee.equals(lender)) {
                    charges.add(new Charge(
                            payee, deal, deal == null ? piece : piece * coin.inFinest() / deal.coin.inFinest()));
                }
            });
        });
        return charges;
    }
}
