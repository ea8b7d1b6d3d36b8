package prorata.ledger.payout;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.springframework.stereotype.Component;
import prorata.money.Asset;
import prorata.platform.settings.Settings;
import prorata.platform.settings.SetupException;
import prorata.refusal.Refusal;

/** The least that is paid out in each asset, from a setting such as {@code USD=10,GBP=7.50}. */
@Component
public class PayoutMinimums {
    private static final String SETTING = "PRORATA_PAYOUT_MINIMUM";
    private static final Pattern ITEM = Pattern.compile("\\s*([^=\\s]+)=([0-9]{1,18}(?:\\.[0-9]{1,10})?)\\s*");

    private final Map<String, BigDecimal> minimums = new HashMap<>();

    PayoutMinimums(Settings settings) {
        for (String item :
                settings.text(SETTING).map(list -> List.of(list.split(",", -1))).orElse(List.of())) {
            Matcher matcher = ITEM.matcher(item);
            if (!matcher.matches() || !Asset.isCode(matcher.group(1))) {
                throw new SetupException(
                        SETTING + " has " + Refusal.quote(item) + "; it must be a list such as USD=10,GBP=7.50.");
            }
            minimums.put(matcher.group(1), new BigDecimal(matcher.group(2)));
        }
    }

    /** In units; a twin takes its currency's unless it has its own. */
    public long of(Asset asset) {
        BigDecimal minimum =
                minimums.getOrDefault(asset.code(), minimums.getOrDefault(asset.currency(), BigDecimal.ZERO));
        return asset.units(SETTING, minimum.setScale(asset.scale(), RoundingMode.UP));
    }
}
