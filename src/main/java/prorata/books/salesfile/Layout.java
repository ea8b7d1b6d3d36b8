package prorata.books.salesfile;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import prorata.books.table.Header;
import prorata.books.table.Scratch;
import prorata.books.table.Table;
import prorata.books.table.TableRow;
import prorata.books.table.Upload;
import prorata.platform.value.Name;
import prorata.refusal.Refusal;

/** The options and the preset applied to a header: which column holds what. An absent one is {@link Header#NONE}. */
public final class Layout {
    record Filter(int column, Condition condition) {}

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
    final Map<Name, Integer> roles = new TreeMap<>();
    final List<Filter> filters = new ArrayList<>();
    final Preset.@Nullable Kinds kinds;
    final int kind;

    Layout(Header header, FileOptions options) {
        this.header = header;
        this.options = options;
        preset = Preset.of(options, header).orElse(null);
        if (preset != null && !preset.fits(header)) {
            throw Table.invalid("The preset " + preset.name() + " needs the columns "
                    + String.join(", ", preset.recognisedBy()) + ". " + header.describe());
        }
        Preset.Columns usual = preset == null
                ? new Preset.Columns(List.of(), null, null, null, null, null, null, null)
                : preset.columns();
        String product = options.amount() != null
                ? options.amount()
                : usual.amount().stream()
                        .findFirst()
                        .orElseThrow(() ->
                                Refusal.malformed("The option amount is required, since the file has no known layout. "
                                        + header.describe()));
        amount = FileOptions.factors(product, header).stream()
                .map(name -> header.require("amount", name))
                .toList();
        asset = column(header, "asset_column", options.assetColumn(), usual.asset());
        date = column(header, "date", options.date(), usual.date());
        boolean usualDate = date == column(header, "date", null, usual.date());
        time = column(header, "date", null, usualDate ? usual.time() : null);
        zone = column(header, "date", null, usualDate ? usual.zone() : null);
        id = column(header, "id", options.id(), usual.id());
        reference = column(header, "reference", options.reference(), usual.reference());
        refundOf = column(header, "refund_of", options.refundOf(), usual.refundOf());
        options.roles().forEach((role, name) -> roles.put(role, header.require("role." + role, name)));
        if (asset == Header.NONE && options.asset() == null && (preset == null || preset.currency() == null)) {
            throw Refusal.malformed("The option asset or asset_column is required, such as asset=USD.");
        }

        // A condition on a column replaces the preset's own choice of rows by that column.
        options.where().forEach(text -> filters.add(filter(header, text)));
        Set<Integer> chosen = filters.stream()
                .filter(filter -> !filter.condition().negated())
                .map(Filter::column)
                .collect(Collectors.toSet());
        if (preset != null && preset.where() != null) {
            preset.where().stream()
                    .map(text -> filter(header, text))
                    .filter(filter -> !chosen.contains(filter.column()))
                    .forEach(filters::add);
        }
        Preset.Kinds usualKinds = preset == null ? null : preset.kinds();
        kind = usualKinds == null ? Header.NONE : header.require("preset", usualKinds.column());
        kinds = chosen.contains(kind) ? null : usualKinds;
    }

    /** Opens the file at the row that has the columns that the options ask for. */
    static Table open(Upload upload, Scratch scratch, FileOptions options) {
        return Table.open(upload, scratch, options.encoding(), options.sheet(), header -> {
            String amount = options.amount();
            return Preset.of(options, header).map(preset -> preset.fits(header)).orElse(amount != null)
                    && (amount == null
                            || FileOptions.factors(amount, header).stream().allMatch(header::has))
                    && Stream.concat(
                                    Stream.of(options.assetColumn(), options.date(), options.id(), options.reference()),
                                    options.roles().values().stream())
                            .allMatch(name -> name == null || header.has(name));
        });
    }

    public Header header() {
        return header;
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
        return amount.stream().map(header.row()::cell).collect(Collectors.joining("*"));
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

    public @Nullable String roleColumn(Name role) {
        return nameOf(roles.getOrDefault(role, Header.NONE));
    }

    /** The id as it counts for identity, even of a row that is skipped. */
    public String idOf(TableRow row) {
        return Labels.tidy(row.value(id));
    }

    /** Every column that is read. */
    IntStream used() {
        return Stream.of(
                        amount.stream(),
                        Stream.of(asset, date, time, zone, id, reference, refundOf, kind),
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

    private static Filter filter(Header header, String text) {
        Condition condition = Condition.parse(text);
        return new Filter(header.require("where", condition.column()), condition);
    }
}
