package prorata.intake.importing;

import java.math.BigDecimal;
import java.util.Locale;
import java.util.Map;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;
import prorata.intake.salesfile.FileOptions;
import prorata.intake.salesfile.GivenOptions;
import prorata.refusal.Refusal;

/**
 * @param to the asset that every row is posted in
 * @param rates what 1 of each currency is worth in that asset
 * @param received what arrived in that asset for all of each currency's rows
 */
public record ConversionOptions(
        String to, SortedMap<String, BigDecimal> rates, SortedMap<String, BigDecimal> received) {
    public ConversionOptions {
        for (Map.Entry<String, BigDecimal> rate : rates.entrySet()) {
            String asset = rate.getKey();
            if (received.containsKey(asset)) {
                throw Refusal.malformed("Give rate." + asset + " or received." + asset + ", not both.");
            }
            if (rate.getValue().signum() <= 0) {
                throw Refusal.malformed("rate." + asset + " must be greater than zero.");
            }
        }
    }

    /** Null if nothing is to be converted. */
    static @Nullable ConversionOptions take(GivenOptions given, FileOptions.@Nullable Round round) {
        String to = given.read("convert_to", code -> code.toUpperCase(Locale.ROOT));
        SortedMap<String, BigDecimal> rates = ImportOptions.byAsset(given, "rate");
        SortedMap<String, BigDecimal> received = ImportOptions.byAsset(given, "received");
        if (to == null && !(rates.isEmpty() && received.isEmpty())) {
            throw Refusal.malformed(
                    "A rate or an amount received needs convert_to, the asset to post in, such as convert_to=USD.");
        }
        if (round == FileOptions.Round.HALF_EVEN && !received.isEmpty()) {
            throw Refusal.malformed(
                    "An amount received is divided exactly, which round=half_even cannot do. Leave out round.");
        }
        return to == null ? null : new ConversionOptions(to, rates, received);
    }
}
