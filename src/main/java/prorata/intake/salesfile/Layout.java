package prorata.intake.salesfile;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import prorata.intake.salesfile.Preset.Columns;
import prorata.platform.table.CellMemo;
import prorata.platform.table.Header;
import prorata.platform.table.HeaderSearch;
import prorata.platform.table.Scratch;
import prorata.platform.table.Table;
import prorata.platform.table.TableRow;
import prorata.platform.table.Upload;
import prorata.platform.table.WrittenDate;
import prorata.platform.table.WrittenPeriod;
import prorata.platform.value.Name;
import prorata.refusal.Refusal;

/** The options and the preset applied to a header: which column holds what. An absent one is {@link Header#NONE}. */
public final class Layout {
    final Header header;
    final FileOptions options;
    final @Nullable Preset preset;
    final Formula formula;

    /** The columns of the formula. */
    final List<Integer> amount;

    final int order;
    final int orderTotal;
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
    final List<Integer> item;
    final int title;
    final Map<Name, Integer> roles = new TreeMap<>();
    final List<Integer> filledDown;
    final List<Integer> knownBy;
    final RowChoice choice;
    private final String amountColumn;
    private final CellMemo<Optional<WrittenDate>> dates;

    Layout(Header header, FileOptions options) {
        this.header = header;
        this.options = options;
        preset = Preset.require(options, header);
        String amountText = options.amount() == null ? usualAmount() : options.amount();
        formula = FormulaParser.parse(amountText, header);
        amount = formula.columns().toList();
        amountColumn = formula.hasSum()
                ? amountText
                : amount.stream().map(header.row()::cell).collect(Collectors.joining("*"));
        order = usual(Columns::reference);
        orderTotal = options.amount() == null ? usual(Columns::orderTotal) : Header.NONE;
        asset = column("asset_column", options.assetColumn(), Columns::asset);
        date = column("date", options.date(), Columns::date);
        dates = new CellMemo<>(header, Layout::dateIn);
        // The preset's time and zone belong to its own date column, and to no other.
        time = date == usual(Columns::date) ? usual(Columns::time) : Header.NONE;
        zone = date == usual(Columns::date) ? usual(Columns::zone) : Header.NONE;
        id = column("id", options.id(), Columns::id);
        reference = column("reference", options.reference(), Columns::reference);
        refundOf = column("refund_of", options.refundOf(), Columns::refundOf);
        link = refundOf == Header.NONE ? usual(Columns::link) : Header.NONE;
        channel = column("channel", options.channel(), Columns::channel);
        country = column("country", options.country(), Columns::country);
        quantity = column("quantity", options.quantity(), Columns::quantity);
        item = itemColumns();
        title = options.item() == null ? Header.NONE : titleColumn();
        options.roles().forEach((role, name) -> roles.put(role, header.require("role." + role, name)));
        filledDown = Stream.concat(
                        requireNonNullElse(options.fillDown(), List.<String>of()).stream()
                                .map(name -> header.require("fill_down", name)),
                        allUsual(Columns::fillDown))
                .distinct()
                .toList();
        knownBy = id == Header.NONE ? allUsual(Columns::knownBy).toList() : List.of();
        choice = new RowChoice(header, options, preset, usual(Columns::kind));
        if (asset == Header.NONE && options.asset() == null && (preset == null || preset.currency() == null)) {
            throw Refusal.malformed("The option asset or asset_column is required, such as asset=USD.");
        }
        if (options.period() != null && date != Header.NONE) {
            throw Refusal.malformed("The option period is for a file whose rows have no date, but these have theirs in "
                    + Refusal.quote(header.row().cell(date)) + ". Leave out period.");
        }
    }

    /** Opens the file at the row that has the columns that the options ask for. */
    static Table openTable(Upload upload, Scratch scratch, FileOptions options) {
        String amount = options.amount();
        Predicate<Header> wanted = header -> (Preset.of(options, header).isPresent()
                        || (amount != null && !options.namesPreset()))
                && (amount == null || FormulaParser.fits(amount, header))
                && Stream.concat(
                                Stream.of(options.assetColumn(), options.date(), options.id(), options.reference()),
                                options.roles().values().stream())
                        .allMatch(name -> name == null || header.has(name));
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

    /** Whether its preset can say which item a row is of. */
    public boolean hasUsualItems() {
        return preset != null && preset.columns().item() != null;
    }

    public @Nullable String presetName() {
        return preset == null ? null : preset.name();
    }

    /** Whether amounts are what a provider left after a fee that it does not give back. */
    public boolean isAfterKeptFees() {
        return preset != null
                && Boolean.TRUE.equals(preset.keepsFees())
                && preset.columns().amount().stream().anyMatch(amountColumn::equalsIgnoreCase);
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

    /** Whether rows have references, which a preset may take from their ids or their text. */
    public boolean hasReferences() {
        return reference != Header.NONE || (preset != null && (id != Header.NONE || preset.referenceInText() != null));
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

    /**
     * The cells that a row is known by. Those that a preset knows to change between exports are left out. Those that are
     * filled down count only for a row with no date or reference of its own, which could otherwise be any order's.
     */
    TableRow identifying(TableRow written, TableRow filled) {
        if (!knownBy.isEmpty()) {
            return written.withOnly(knownBy);
        }
        return (filledDown.isEmpty() || !written.value(reference).isEmpty() || written.hasAnyDate()) ? written : filled;
    }

    /** Whether any of the formula's columns passes the test. */
    boolean anyAmount(IntPredicate test) {
        for (int column : amount) {
            if (test.test(column)) {
                return true;
            }
        }
        return false;
    }

    /** In the column of dates, eight digits are a date too, and a month or quarter is its first day. */
    @Nullable
    WrittenDate dateOf(TableRow row) {
        return date == Header.NONE ? null : dates.of(row, date).orElse(null);
    }

    private static Optional<WrittenDate> dateIn(TableRow row, int column) {
        String cell = row.cell(column);
        WrittenDate compact = WrittenDate.readCompact(cell);
        WrittenDate day = compact == null ? WrittenDate.read(cell) : compact;
        WrittenPeriod period = day == null && !cell.isEmpty() ? WrittenPeriod.read(cell) : null;
        return Optional.ofNullable(period == null ? day : period.firstDay());
    }

    /** Every column that must be read right. A preset's columns for statements are not worth refusing a file for. */
    IntStream used() {
        return Stream.of(
                        amount.stream(),
                        Stream.of(orderTotal, asset, date, time, zone, id, reference, refundOf),
                        Stream.of(options.channel(), options.country(), options.quantity())
                                .filter(Objects::nonNull)
                                .map(name -> header.require("preset", name)),
                        roles.values().stream(),
                        item.stream(),
                        choice.columns())
                .flatMap(columns -> columns)
                .mapToInt(Integer::intValue)
                .filter(column -> column != Header.NONE);
    }

    @Nullable
    String nameOf(int column) {
        return column == Header.NONE ? null : header.row().cell(column);
    }

    private String usualAmount() {
        if (preset == null) {
            throw Refusal.malformed(
                    "The option amount is required, since the file has no known layout. " + header.describe());
        }
        List<String> formulas = preset.columns().amount();
        return formulas.stream()
                .filter(text -> FormulaParser.fits(text, header))
                .findFirst()
                .orElse(formulas.get(0));
    }

    private List<Integer> itemColumns() {
        List<String> given = options.item();
        if (given == null) {
            return List.of();
        }
        if (given.isEmpty() && (preset == null || preset.columns().item() == null)) {
            throw Refusal.malformed("The option rule is required: the name of the rule that splits each row."
                    + " Or give item, the column that says which item of the catalogue was sold.");
        }
        return given.isEmpty()
                ? allUsual(Columns::item).toList()
                : given.stream().map(name -> header.require("item", name)).toList();
    }

    /** No money depends on it, so of two columns with one name the first will do. */
    private int titleColumn() {
        List<String> names = header.names().stream()
                .map(name -> name.toLowerCase(Locale.ROOT))
                .toList();
        return Stream.concat(
                        Stream.ofNullable(
                                        preset == null ? null : preset.columns().title())
                                .flatMap(List::stream),
                        ItemCells.USUAL_TITLES.stream())
                .map(name -> names.indexOf(name.toLowerCase(Locale.ROOT)))
                .filter(column -> column >= 0)
                .findFirst()
                .orElse(Header.NONE);
    }

    private int column(String option, @Nullable String given, Function<Columns, @Nullable List<String>> field) {
        return given == null ? usual(field) : header.require(option, given);
    }

    private int usual(Function<Columns, @Nullable List<String>> field) {
        return allUsual(field).findFirst().orElse(Header.NONE);
    }

    /** Those of the preset's columns for a field that the file has. */
    private Stream<Integer> allUsual(Function<Columns, @Nullable List<String>> field) {
        List<String> names = preset == null ? null : field.apply(preset.columns());
        return names == null
                ? Stream.empty()
                : names.stream().filter(header::has).map(name -> header.require("preset", name));
    }
}
