package prorata.ledger.distribution;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import prorata.ledger.governance.Roles;
import prorata.ledger.governance.RuleVersion;
import prorata.ledger.governance.Rules;
import prorata.ledger.journal.Assets;
import prorata.money.Asset;
import prorata.platform.store.ListFilter;
import prorata.platform.store.Paging;
import prorata.platform.store.Store;
import prorata.platform.value.Id;
import prorata.platform.value.Name;
import prorata.refusal.Refusal;

/** Replays past sales under a version, newest first, a page to each read. */
@Service
public class Impacts {
    public static final int MAX_SALES = 200_000;

    private record Past(Asset asset, Distribution sale) {}

    private record Recipient(Name payee, String asset) {}

    private final Store store;
    private final Assets assets;
    private final Rules rules;
    private final Distributions distributions;

    Impacts(Store store, Assets assets, Rules rules, Distributions distributions) {
        this.store = store;
        this.assets = assets;
        this.rules = rules;
        this.distributions = distributions;
    }

    public Impact of(Id rule, @Nullable Instant from, @Nullable Instant to) {
        Replay replay = new Replay(store.read(view -> rules.version(view, rule)));
        ListFilter filter = new ListFilter(null, from, to);
        Iterator<Past> sales = store.walk(
                        Paging.first(Paging.MAX_LIMIT).newestFirst(),
                        (view, paging) -> distributions
                                .list(view, replay.version.name(), filter, paging)
                                .map(sale -> new Past(assets.get(view, sale.asset()), sale)))
                .iterator();
        for (int seen = 0; seen < MAX_SALES && sales.hasNext(); seen++) {
            Past past = sales.next();
            replay.add(past.asset(), past.sale());
        }
        return replay.result(sales.hasNext());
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

        void add(Asset asset, Distribution sale) {
            Split split;
            try {
                split = Split.ofSale(
                        version,
                        new Sale(sale.rule(), asset, asset.units("amount", sale.amount()), Roles.orNone(sale.roles())),
                        carries.getOrDefault(asset.code(), List.of()));
            } catch (Refusal e) {
                refused++;
                return;
            }
            sales++;
            carries.put(asset.code(), split.carry());
            sale.parts().forEach(part -> count(part.payee(), asset, part.amount(), asset.amount(0)));
            split.parts().forEach(part -> count(part.payee(), asset, asset.amount(0), asset.amount(part.units())));
        }

        /** Those who lose most come first. */
        Impact result(boolean truncated) {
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

        private void count(Name payee, Asset asset, BigDecimal paid, BigDecimal wouldPay) {
            totals.merge(
                    new Recipient(payee, asset.code()),
                    new Impact.PayeeImpact(payee, asset.code(), paid, wouldPay, wouldPay.subtract(paid)),
                    (a, b) -> new Impact.PayeeImpact(
                            payee,
                            a.asset(),
                            a.paid().add(b.paid()),
                            a.wouldPay().add(b.wouldPay()),
                            a.difference().add(b.difference())));
        }
    }
}
