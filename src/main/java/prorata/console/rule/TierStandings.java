package prorata.console.rule;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;
import prorata.ledger.distribution.RuleTotals;
import prorata.ledger.governance.RuleVersion;
import prorata.ledger.governance.Tiers;
import prorata.ledger.journal.Assets;
import prorata.money.Asset;
import prorata.platform.store.View;

/** Says how far a rule's total has come among a version's tiers. */
@Component
public class TierStandings {
    /**
     * @param asset null if copies are counted, or nothing has been sold and no currency is named
     * @param tier how many steps it has reached
     * @param next where the next step begins, if there is one
     */
    public record Standing(
            BigDecimal reached,
            @Nullable String asset,
            int tier,
            @Nullable BigDecimal next) {}

    private final RuleTotals totals;
    private final Assets assets;

    TierStandings(RuleTotals totals, Assets assets) {
        this.totals = totals;
        this.assets = assets;
    }

    /** One for each total that the version goes by; none if it has no tiers. */
    public List<Standing> of(View view, RuleVersion version) {
        Tiers tiers = version.terms().tiers();
        if (tiers == null) {
            return List.of();
        }
        List<Asset> counted = new ArrayList<>();
        boolean byAmount = tiers.by() == Tiers.By.AMOUNT;
        Stream<String> codes = tiers.asset() == null
                ? totals.get(view, RuleTotals.LIVE, version.name()).byAsset().keySet().stream()
                        .sorted()
                : Stream.of(tiers.asset());
        codes.map(code -> assets.get(view, code)).forEach(asset -> {
            if (counted.stream().noneMatch(other -> !byAmount || other.paysOutLike(asset))) {
                counted.add(asset);
            }
        });
        return counted.isEmpty()
                ? List.of(standing(tiers, requireNonNullElse(tiers.opening(), BigDecimal.ZERO), null))
                : counted.stream()
                        .map(asset -> standing(
                                tiers,
                                requireNonNull(totals.reached(view, version, asset)),
                                byAmount ? asset.code() : null))
                        .toList();
    }

    private static Standing standing(Tiers tiers, BigDecimal reached, @Nullable String asset) {
        List<BigDecimal> ahead = tiers.steps().stream()
                .map(Tiers.TierStep::from)
                .filter(from -> from.compareTo(reached) > 0)
                .toList();
        return new Standing(reached, asset, tiers.steps().size() - ahead.size(), ahead.isEmpty() ? null : ahead.get(0));
    }
}
