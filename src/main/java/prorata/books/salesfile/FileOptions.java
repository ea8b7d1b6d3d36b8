package prorata.books.salesfile;

import java.nio.charset.Charset;
import java.time.ZoneId;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import prorata.books.table.Header;
import prorata.platform.value.Name;
import prorata.refusal.Limits;
import prorata.refusal.Refusal;

/**
 * How to read a file. A column is named by its header, and what is left out comes from the preset, if there is one.
 *
 * @param preset a preset's name, or "none"; by default it is recognised from the header
 * @param amount a column, or two with a star between them
 * @param where conditions such as {@code Status=paid|sent}, all of which a row must meet
 */
public record FileOptions(
        @Nullable String preset,
        @Nullable String amount,
        @Nullable String asset,
        @Nullable String assetColumn,
        @Nullable String date,
        @Nullable DateOrder dateOrder,
        @Nullable ZoneId timezone,
        @Nullable String id,
        @Nullable String reference,
        @Nullable String refundOf,
        Map<Name, String> roles,
        List<String> where,
        @Nullable Round round,
        @Nullable DecimalMark decimal,
        @Nullable Charset encoding,
        @Nullable String sheet) {
    private static final int MAX_REPEATS = 100;

    public static final FileOptions NONE = take(new GivenOptions(Map.of()));

    public enum DateOrder {
        DMY,
        MDY
    }

    public enum DecimalMark {
        POINT,
        COMMA
    }

    public enum Round {
        HALF_EVEN
    }

    public FileOptions {
        if (asset != null && assetColumn != null) {
            throw Refusal.malformed("Give asset or asset_column, not both.");
        }
        Limits.count("role", roles.keySet(), 0, MAX_REPEATS);
        Limits.count("where", where, 0, MAX_REPEATS);
        where.forEach(Condition::parse);
        if (preset != null && !preset.equalsIgnoreCase(Preset.NONE)) {
            preset = Preset.named(preset).name();
        }
    }

    public static FileOptions take(GivenOptions given) {
        return new FileOptions(
                given.text("preset"),
                given.text("amount"),
                given.read("asset", code -> code.toUpperCase(Locale.ROOT)),
                given.text("asset_column"),
                given.text("date"),
                given.word("date_order", DateOrder.class),
                given.read("timezone", Zones::ofOption),
                given.text("id"),
                given.text("reference"),
                given.text("refund_of"),
                given.withPrefix("role."),
                given.all("where"),
                given.word("round", Round.class),
                given.word("decimal", DecimalMark.class),
                given.read("encoding", FileOptions::charset),
                given.text("sheet"));
    }

    /** The columns that the amount multiplies. A header may itself hold a star. */
    static List<String> factors(String amount, Header header) {
        return header.has(amount)
                ? List.of(amount)
                : Stream.of(amount.split("\\*", 2)).map(String::strip).toList();
    }

    private static Charset charset(String name) {
        try {
            return Charset.forName(name);
        } catch (IllegalArgumentException e) {
            throw Refusal.malformed(
                    Refusal.quote(name) + " is not an encoding such as windows-1250, windows-1251, Shift_JIS or GBK.");
        }
    }
}
