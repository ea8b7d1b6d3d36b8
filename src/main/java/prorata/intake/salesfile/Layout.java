package prorata.intake.salesfile;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import prorata.platform.table.Header;
import prorata.platform.table.HeaderSearch;
import prorata.platform.table.Scratch;
import prorata.platform.table.Table;
import prorata.platform.table.TableRow;
import prorata.platform.table.Upload;
import prorata.platform.table.WrittenDate;
import prorata.platform.value.Name;
import prorata.refusal.Refusal;

/** The options and the preset applied to a header: which column holds what. An absent one is {@link Header#NONE}. */
public final class Layout {
    record Filter(int column, Condition condition) {
        boolean admits(TableRow row) {
            return condition.admits(row.value(column));
        }
    }

    final Header header;
    final FileOptions options;
    final @Nullable Preset preset;
    final List<Integer> amount;
    final int asset;
    final int date;
    final int time;
    final int zone;
    final int id;
    final int reference;
    final int refundOf;
    final int link;
    final int channel;
    final int country;
    final int quantity;
    final Map<Name, Integer> roles = new TreeMap<>();
    final List<Filter> filters;
    final Preset.@Nullable Kinds kinds;
    final int kind;
    private final String amountColumn;

    Layout(Header header, FileOptions options) {
        this.header = header;
        this.options = options;
        preset = Preset.of(options, header).orElse(null);
        if (preset != null && !preset.fits(header)) {
            throw Table.invalid("The preset " + preset.name() + " needs the columns "
                    + String.join(", ", preset.recognisedBy()) + ". " + header.describe());
        }
        Preset.Columns usual = preset == null ? Preset.Columns.NONE : preset.columns();
        amount = amountColumns(header, options.amount(), usual);
        amountColumn = amount.stream().map(header.row()::cell).collect(Collectors.joining("*"));
        asset = column(header, "asset_column", options.assetColumn(), usual.asset());
        date = column(header, "date", options.date(), usual.date());
        // The preset's time and zone belong to its own date column, and to no other.
        boolean usualDate = date == column(header, "date", null, usual.date());
        time = column(header, "date", null, usualDate ? usual.time() : null);
        zone = column(header, "date", null, usualDate ? usual.zone() : null);
        id = column(header, "id", options.id(), usual.id());
        reference = column(header, "reference", options.reference(), usual.reference());
        refundOf = column(header, "refund_of", options.refundOf(), usual.refundOf());
        link = column(header, "preset", null, refundOf == Header.NONE ? usual.link() : null);
        channel = column(header, "channel", options.channel(), null);
        country = column(header, "country", options.country(), null);
        quantity = column(header, "quantity", options.quantity(), null);
        if (options.period() != null && date != Header.NONE) {
            throw Refusal.malformed("The option period is for a file whose rows have no date, but these have theirs in "
                    + Refusal.quote(header.row().cell(date)) + ". Leave out period.");
        }
        options.roles().forEach((role, name) -> roles.put(role, header.require("role." + role, name)));
        if (asset == Header.NONE && options.asset() == null && (preset == null || preset.currency() == null)) {
            throw Refusal.malformed("The option asset or asset_column is required, such as asset=USD.");
        }

        filters = filters(header, options, preset);
        Preset.Kinds usualKinds = preset == null ? null : preset.kinds();
        kind = usualKinds == null ? Header.NONE : header.require("preset", usualKinds.column());
        kinds = choosesBy(kind, header, options) ? null : usualKinds;
    }

    /** Opens the file at the row that has the columns that the options ask for. */
    static Table openTable(Upload upload, Scratch scratch, FileOptions options) {
        Predicate<Header> wanted = header -> {
            String amount = options.amount();
            return Preset.of(options, header).map(preset -> preset.fits(header)).orElse(amount != null)
                    && (amount == null || factors(amount, header).stream().allMatch(header::has))
                    && Stream.concat(
                                    Stream.of(options.assetColumn(), options.date(), options.id(), options.reference()),
                                    options.roles().values().stream())
                            .allMatch(name -> name == null || header.has(name));
        };
        HeaderSearch search = options.header() == null ? HeaderSearch.forRow(wanted) : HeaderSearch.numbering(wanted);
        return Table.open(upload, scratch, options.encoding(), options.sheet(), search);
    }

    public Header header() {
        return header;
    }

    /** The index of the column that an option names, by its header or its number. Refuses unless there is just one. */
    public int columnOf(String option, String name) {
        return header.require(option, name);
    }

    public @Nullable String presetName() {
        return preset == null ? null : preset.name();
    }

    /** Whether amounts are what a provider left after a fee that it does not give back. */
    public boolean isAfterKeptFees() {
        return preset != null
                && Boolean.TRUE.equals(preset.keepsFees())
                && preset.columns().amount().contains(amountColumn());
    }

    public String amountColumn() {
        return amountColumn;
    }

    public @Nullable String idColumn() {
        return nameOf(id);
    }

    public @Nullable String dateColumn() {
        return nameOf(date);
    }

    public @Nullable String referenceColumn() {
        return nameOf(reference);
    }

    public @Nullable String refundOfColumn() {
        return nameOf(refundOf);
    }

    /** Where refunds do not name their sale's id, the column whose value a refund shares with its sale. */
    public @Nullable String linkColumn() {
        return nameOf(link);
    }

    public @Nullable String roleColumn(Name role) {
        return nameOf(roles.getOrDefault(role, Header.NONE));
    }

    /** The id as it counts for identity, even of a row that is skipped. */
    public String idOf(TableRow row) {
        return Identifiers.tidy(row.value(id));
    }

    /** In the column of dates, eight digits are a date too. */
    @Nullable
    WrittenDate dateOf(TableRow row) {
        WrittenDate compact = WrittenDate.readCompact(row.cell(date));
        return compact == null ? WrittenDate.read(row.cell(date)) : compact;
    }

    /** Every column that is read. */
    IntStream used() {
        return Stream.of(
                        amount.stream(),
                        Stream.of(asset, date, time, zone, id, reference, refundOf, kind, channel, country, quantity),
                        roles.values().stream(),
                        filters.stream().map(Filter::column))
                .flatMap(columns -> columns)
                .mapToInt(Integer::intValue)
                .filter(column -> column != Header.NONE);
    }

    @Nullable
    String nameOf(int column) {
        return column == Header.NONE ? null : header.row().cell(column);
    }

    private static int column(Header header, String option, @Nullable String given, @Nullable List<String> usual) {
        Optional<String> name = given != null || usual == null
                ? Optional.ofNullable(given)
                : usual.stream().filter(header::has).findFirst();
        return name.map(found -> header.require(option, found)).orElse(Header.NONE);
    }

    private static List<Integer> amountColumns(Header header, @Nullable String given, Preset.Columns usual) {
        if (given == null && usual.amount().isEmpty()) {
            throw Refusal.malformed(
                    "The option amount is required, since the file has no known layout. " + header.describe());
        }
        return factors(given == null ? usual.amount().get(0) : given, header).stream()
                .map(name -> header.require("amount", name))
                .toList();
    }

    /** The columns that the amount multiplies. A header may itself hold a star. */
    private static List<String> factors(String amount, Header header) {
        return header.has(amount)
                ? List.of(amount)
                : Stream.of(amount.split("\\*", 2)).map(String::strip).toList();
    }

    private static List<Filter> filters(Header header, FileOptions options, @Nullable Preset preset) {
        List<String> usual = preset == null || preset.where() == null ? List.of() : preset.where();
        return Stream.concat(
                        options.where().stream().map(condition -> filter(header, condition)),
                        usual.stream()
                                .map(text -> filter(header, Condition.parse(text)))
                                .filter(filter -> !choosesBy(filter.column(), header, options)))
                .toList();
    }

    /** Whether the options list the values to take of a column, which replaces the preset's own choice by that column. */
    private static boolean choosesBy(int column, Header header, FileOptions options) {
        return options.where().stream()
                .anyMatch(condition ->
                        !condition.negated() && filter(header, condition).column() == column);
    }

    private static Filter filter(Header header, Condition condition) {
        return new Filter(header.require("where", condition.column()), condition);
    }
}
