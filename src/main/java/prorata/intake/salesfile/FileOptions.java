package prorata.intake.salesfile;

import java.nio.charset.Charset;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import prorata.platform.table.WrittenDate;
import prorata.platform.table.WrittenPeriod;
import prorata.platform.value.Name;
import prorata.refusal.Limits;
import prorata.refusal.Refusal;

/**
 * How to read a file. A column is named by its header or its number, and what is left out comes from the preset, if there is one.
 * The options are hashed for idempotency keys, so one that a release adds must be null when it is not given.
 *
 * @param preset a preset's name, or "none"; by default it is recognised from the header
 * @param amount a column, or a formula over columns
 * @param where conditions such as {@code Status=paid|sent}, all of which a row must meet
 * @param period in its canonical spelling
 * @param fileName only for people to know the file by
 * @param item the columns that identify what was sold. Empty for the preset's, and null if rows are not matched to items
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
        List<Condition> where,
        @Nullable Round round,
        @Nullable DecimalMark decimal,
        @Nullable Charset encoding,
        @Nullable String sheet,
        @Nullable String fileName,
        @Nullable HeaderRow header,
        @Nullable String period,
        @Nullable String channel,
        @Nullable String country,
        @Nullable String quantity,
        @Nullable Condition refundWhen,
        @Nullable List<String> fillDown,
        @Nullable List<String> item) {
    private static final int MAX_REPEATS = 100;

    /** All but the roles and the file's name, which the command and the API take in ways of their own. */
    public static final List<OptionHelp> HELP = List.of(
            new OptionHelp(
                    "amount",
                    "COLUMN",
                    "The column of amounts, or a formula such as Quantity*Price-[Fee (USD)]. A negative row is a refund. Any column may be given by number: #4 is the fourth."),
            new OptionHelp("refund_when", "COLUMN=a|b", "The rows that are refunds, whatever their sign."),
            new OptionHelp("asset", "CODE", "The asset of every row, such as USD."),
            new OptionHelp("asset_column", "COLUMN", "The column that holds each row's asset."),
            new OptionHelp("date", "COLUMN", "The column of dates. Without it, rows occur now."),
            new OptionHelp(
                    "period",
                    "PERIOD",
                    "For a file with no dates: its month, quarter or day, such as 2025-06, 2025-Q2 or 2025-06-30."),
            new OptionHelp("date_order", "dmy|mdy", "The order of day and month, where the file cannot tell."),
            new OptionHelp("timezone", "ZONE", "The zone of times that name none; UTC by default."),
            new OptionHelp(
                    "id", "COLUMN", "The column that identifies a row. Without it, a row is known by its values."),
            new OptionHelp("reference", "COLUMN", "The column of order numbers."),
            new OptionHelp("refund_of", "COLUMN", "The column with the id of the sale that a refund undoes."),
            new OptionHelp("channel", "COLUMN", "The column of shops or services, kept for statements."),
            new OptionHelp("country", "COLUMN", "The column of countries, kept for statements."),
            new OptionHelp("quantity", "COLUMN", "The column of units sold, kept for statements."),
            new OptionHelp(
                    "where",
                    "COLUMN=a|b",
                    "Take only the rows with one of these values, or with != the others. Repeatable."),
            new OptionHelp("fill_down", "COLUMN", "A column whose empty cells take the value above. Repeatable."),
            new OptionHelp(
                    "preset",
                    "NAME",
                    Preset.ALL.stream().map(Preset::name).collect(Collectors.joining(", "))
                            + " or none. By default the header decides."),
            new OptionHelp(
                    "round",
                    "carry|half_even",
                    "For amounts that are finer than their asset: carry the fractions forward, or round each row."),
            new OptionHelp(
                    "header", "none", "For a file with no header. Name its columns by number: #1, #2 and so on."),
            new OptionHelp("decimal", "point|comma", "The decimal mark, where the file cannot tell."),
            new OptionHelp("encoding", "NAME", "The code page of a file that is neither Unicode nor Windows-1252."),
            new OptionHelp("sheet", "NAME", "The sheet of a workbook, or the file in a zip, where there are several."));

    public enum DateOrder {
        DMY,
        MDY
    }

    public enum DecimalMark {
        POINT,
        COMMA
    }

    public enum Round {
        HALF_EVEN,
        CARRY
    }

    public enum HeaderRow {
        NONE
    }

    public FileOptions {
        if (asset != null && assetColumn != null) {
            throw Refusal.malformed("Give asset or asset_column, not both.");
        }
        Limits.count("role", roles.keySet(), 0, MAX_REPEATS);
        Limits.count("where", where, 0, MAX_REPEATS);
        fillDown = fillDown == null || fillDown.isEmpty() ? null : fillDown;
        if (fillDown != null) {
            Limits.count("fill_down", fillDown, 0, MAX_REPEATS);
        }

        if (preset != null && !preset.equalsIgnoreCase(Preset.NONE)) {
            preset = Preset.named(preset).name();
        }
    }

    public static FileOptions take(GivenOptions given) {
        return take(given, null);
    }

    /** @param item see {@link #item} */
    public static FileOptions take(GivenOptions given, @Nullable List<String> item) {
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
                given.all("where").stream().map(Condition::parse).toList(),
                given.word("round", Round.class),
                given.word("decimal", DecimalMark.class),
                given.read("encoding", FileOptions::charset),
                given.text("sheet"),
                given.text("file_name"),
                given.word("header", HeaderRow.class),
                given.read("period", text -> periodOf(text).canonical()),
                given.text("channel"),
                given.text("country"),
                given.text("quantity"),
                given.read("refund_when", Condition::parse),
                given.all("fill_down").stream().map(String::strip).toList(),
                item);
    }

    boolean namesPreset() {
        return preset != null && !preset.equalsIgnoreCase(Preset.NONE);
    }

    static WrittenPeriod periodOf(String text) {
        WrittenPeriod months = WrittenPeriod.read(text);
        if (months != null) {
            return months;
        }
        WrittenDate date = WrittenDate.read(text);
        LocalDate day = date == null ? null : date.dayFirst() == null ? date.monthFirst() : date.dayFirst();
        if (date == null || day == null || date.isAmbiguous()) {
            throw Refusal.malformed(
                    Refusal.quote(text) + " is not a month, quarter or day such as 2025-06, 2025-Q2 or 2025-06-30.");
        }
        return WrittenPeriod.ofDay(day);
    }

    public static Charset charset(String name) {
        try {
            return Charset.forName(name);
        } catch (IllegalArgumentException e) {
            throw Refusal.malformed(
                    Refusal.quote(name) + " is not an encoding such as windows-1250, windows-1251, Shift_JIS or GBK.");
        }
    }
}
