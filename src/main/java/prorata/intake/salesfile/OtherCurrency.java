package prorata.intake.salesfile;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import prorata.money.Asset;
import prorata.platform.table.Header;
import prorata.platform.table.TableRow;
import prorata.refusal.Refusal;

/** Watches a column of currencies that no option names, for rows that the option asset contradicts. */
final class OtherCurrency {
    private static final Pattern HEADER =
            Pattern.compile("(?iu)currency(?:[ _-]?code)?|ccy|währung|devise|divisa|moneda|valuta|moeda");

    private final Layout layout;
    private final List<Integer> columns;
    private long rows;
    private @Nullable String first;

    OtherCurrency(Layout layout) {
        this.layout = layout;
        this.columns = IntStream.range(0, layout.asset == Header.NONE ? layout.header.width() : 0)
                .filter(column ->
                        HEADER.matcher(layout.header.row().cell(column)).matches())
                .boxed()
                .toList();
    }

    void check(TableRow row, Asset asset) {
        for (int column : columns) {
            String written = row.value(column).toUpperCase(Locale.ROOT);
            if (!CurrencySigns.fits(written, asset)) {
                if (rows++ == 0) {
                    String name = Refusal.quote(layout.header.row().cell(column));
                    first = "Row " + row.number() + " has " + Refusal.quote(written) + " under " + name
                            + ", but is read as " + asset.code() + ". If that is the amount's currency, give the option"
                            + " asset_column as " + name
                            + " in place of asset, and convert_to if you want one currency.";
                }
                return;
            }
        }
    }

    Optional<Warning> warning() {
        return Optional.ofNullable(first).map(detail -> new Warning(Warning.Code.OTHER_CURRENCY, rows, detail));
    }
}
