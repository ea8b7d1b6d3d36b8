package prorata.ledger.distribution;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import prorata.ledger.earning.Earnings;
import prorata.ledger.earning.Part;
import prorata.ledger.governance.Roles;
import prorata.ledger.governance.RuleVersion;
import prorata.ledger.governance.Rules;
import prorata.ledger.journal.Assets;
import prorata.ledger.payee.Payees;
import prorata.money.Asset;
import prorata.money.Proportions;
import prorata.platform.store.ListFilter;
import prorata.platform.store.Paging;
import prorata.platform.store.Store;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.platform.value.Name;
import prorata.refusal.Refusal;

/** Replays past sales under a version, newest first, a page to each read. */
@Service
public class Impacts {
    public static final int MAX_SALES = 200_000;

    /** @param kept what each payee has not given back */
    private record Past(Asset asset, Distribution sale, List<Part> kept) {}

    private record Recipient(Name payee, String asset) {}

    private final Store store;
    private final Assets assets;
    private final Rules rules;
    private final Distributions distributions;
    private final Earnings earnings;
    private final Payees payees;

    Impacts(Store store, Assets assets, Rules rules, Distributions distributions, Earnings earnings, Payees payees) {
        this.store = store;
        this.assets = assets;
        this.rules = rules;
        this.distributions = distributions;
        this.earnings = earnings;
        this.payees = payees;
    }

    public Impact of(Id rule, @Nullable Instant from, @Nullable Instant to) {
        Replay replay = new Replay(store.read(view -> rules.version(view, rule)));
        ListFilter filter = new ListFilter(null, from, to);
        Iterator<Past> sales = store.walk(
                        Paging.first(Paging.MAX_LIMIT).newestFirst(),
                        (view, paging) -> distributions
                                .list(view, replay.version.name(), null, filter, paging)
                                .map(sale -> new Past(assets.get(view, sale.asset()), sale, kept(view, sale))))
                .iterator();
        for (int seen = 0; seen < MAX_SALES && sales.hasNext(); seen++) {
            replay.add(sales.next());
        }
        boolean truncated = sales.hasNext();
        return store.read(view -> replay.result(truncated, payee -> payees.current(view, payee)));
    }

    private List<Part> kept(View view, Distribution sale) {
        return earnings.holdingsOf(view, sale.id(), earnings.partsOf(view, sale.id())).stream()
                .map(earning -> new Part(
                        earning.part().payee(),
                        earning.remaining(),
                        earning.part().kind(),
                        earning.part().role()))
                .toList();
    }

    private static final class Replay {
        private final RuleVersion version;
        private final Map<String, List<BigInteger>> carries = new HashMap<>();
        private final Map<Recipient, Impact.PayeeImpact> totals = new HashMap<>();
        private long sales;
        private long refused;

        Replay(RuleVersion version) {
            this.version = version;
        }

        void add(Past past) {
            Asset asset = past.asset();
            Distribution sale = past.sale();
            if (sale.clawedBack().compareTo(sale.amount()) == 0) {
                return;
            }
            Split split;
            try {
                split = Split.of(
                        version,
                        Splitter.Flow.SALES,
                        new Sale(sale.rule(), asset, asset.units("amount", sale.amount()), Roles.orNone(sale.roles())),
                        Split.Rounder.byShare(version, carries.getOrDefault(asset.code(), List.of())));
            } catch (Refusal e) {
                refused++;
                return;
            }
            sales++;
            carries.put(asset.code(), split.carry());
            past.kept().forEach(part -> count(part.payee(), asset.code(), asset.amount(part.units()), asset.amount(0)));
            Iterator<Long> refunded = Proportions.ofUnits(
                            split.parts().stream().map(Part::units).toList())
                    .divide(asset.units("amount", sale.clawedBack()))
                    .iterator();
            split.parts()
                    .forEach(part -> count(
                            part.payee(), asset.code(), asset.amount(0), asset.amount(part.units() - refunded.next())));
        }

        /** Those who lose most come first. Merged names count as one payee. */
        Impact result(boolean truncated, UnaryOperator<Name> current) {
            List<Impact.PayeeImpact> byName = List.copyOf(totals.values());
            totals.clear();
            byName.forEach(name -> count(current.apply(name.payee()), name.asset(), name.paid(), name.wouldPay()));
            return new Impact(
                    version.id(),
                    sales,
                    refused,
                    truncated,
                    totals.values().stream()
                            .sorted(Comparator.comparing(Impact.PayeeImpact::asset)
                                    .thenComparing(Impact.PayeeImpact::difference)
                                    .thenComparing(Impact.PayeeImpact::payee))
                            .toList());
        }

        private void count(Name payee, String asset, BigDecimal paid, BigDecimal wouldPay) {
            totals.merge(
                    new Recipient(payee, asset),
                    new Impact.PayeeImpact(payee, asset, paid, wouldPay, wouldPay.subtract(paid), null),
                    (a, b) -> new Impact.PayeeImpact(
                            payee,
                            a.asset(),
                            a.paid().add(b.paid()),
                            a.wouldPay().add(b.wouldPay()),
                            a.difference().add(b.difference()),
                            null));
        }
    }
}
