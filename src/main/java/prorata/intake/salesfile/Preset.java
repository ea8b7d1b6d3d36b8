package prorata.intake.salesfile;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import prorata.platform.json.Json;
import prorata.platform.table.Header;
import prorata.platform.table.Table;
import prorata.refusal.Refusal;

/**
 * A provider's layout, from presets.json. Its name is also the feed of its rows, and a provider's several layouts or
 * languages share it.
 *
 * @param recognisedBy headers that the file must have; {@code a|b} is either
 * @param despiteAmount headers that choose it even for a request that gives {@code amount}. A new layout has none, or
 *     it would move such requests to another feed, and their rows would be posted again
 * @param currency that of every row, where no column says
 * @param dateOrder for a file that does not show its own
 * @param where conditions, each of which applies if the file has its column
 * @param streams whether its rows are many and finer than a cent, and so are best summarised and carried
 * @param keepsFees whether a refund can be more than its sale brought in, because the provider keeps its fee
 * @param needsPeriod whether a file with no column of dates must have a period, because its rows recur
 * @param referenceInText a pattern whose group is the reference, in whichever cell has it
 * @param footer first cells that begin a summary below the data
 */
public record Preset(
        String name,
        String title,
        List<String> recognisedBy,
        @Nullable List<String> despiteAmount,
        Columns columns,
        @Nullable String currency,
        FileOptions.@Nullable DateOrder dateOrder,
        @Nullable List<String> where,
        @Nullable Kinds kinds,
        @Nullable Boolean streams,
        @Nullable Boolean keepsFees,
        @Nullable Boolean needsPeriod,
        @Nullable String referenceInText,
        @Nullable List<String> footer) {
    /** The value of the option that turns recognition off. */
    public static final String NONE = "none";

    private static final List<Preset> LAYOUTS = load();

    /** The first layout of each name. */
    public static final List<Preset> ALL =
            LAYOUTS.stream().map(Preset::name).distinct().map(Preset::named).toList();

    /**
     * For each field the headers that it may have, in order of preference; for the amount, formulas.
     *
     * @param kind what the {@link Kinds} are values of
     * @param item all of these identify what was sold, and are tried in this order
     * @param orderTotal what the rows of one reference come to, which their amounts only divide
     * @param fillDown all of these are filled down
     * @param knownBy all that identifies a row with no id, where other columns change from one export to the next.
     *     Rows' identities depend on it, so it must never change
     */
    public record Columns(
            List<String> amount,
            @Nullable List<String> asset,
            @Nullable List<String> date,
            @Nullable List<String> time,
            @Nullable List<String> zone,
            @Nullable List<String> id,
            @Nullable List<String> reference,
            @Nullable List<String> refundOf,
            @Nullable List<String> link,
            @Nullable List<String> kind,
            @Nullable List<String> channel,
            @Nullable List<String> country,
            @Nullable List<String> quantity,
            @Nullable List<String> item,
            @Nullable List<String> title,
            @Nullable List<String> orderTotal,
            @Nullable List<String> fillDown,
            @Nullable List<String> knownBy) {}

    /**
     * The kinds of row under which money coming in is a sale, and money going out is a refund.
     *
     * @param fees taken with either sign, and never out of one sale, which may have nothing left
     */
    public record Kinds(
            List<String> sales,
            List<String> refunds,
            @Nullable List<String> fees) {
        boolean isSale(String kind) {
            return sales.stream().anyMatch(kind::equalsIgnoreCase) || isFee(kind);
        }

        boolean isRefund(String kind) {
            return refunds.stream().anyMatch(kind::equalsIgnoreCase) || isFee(kind);
        }

        boolean isFee(String kind) {
            return fees != null && fees.stream().anyMatch(kind::equalsIgnoreCase);
        }
    }

    static Preset named(String name) {
        return layoutsOf(name)
                .findFirst()
                .orElseThrow(() -> Refusal.malformed("preset " + Refusal.quote(name) + " is not one of "
                        + ALL.stream().map(Preset::name).collect(Collectors.joining(", ")) + ", " + NONE + "."));
    }

    /** The layout that fits the header, among those that the options allow. */
    static Optional<Preset> of(FileOptions options, Header header) {
        String name = options.preset();
        Stream<Preset> allowed = name != null
                ? layoutsOf(name)
                : LAYOUTS.stream()
                        .filter(layout -> options.amount() == null
                                || (layout.despiteAmount != null && hasAll(header, layout.despiteAmount)));
        return allowed.filter(layout -> hasAll(header, layout.recognisedBy)).findFirst();
    }

    /** As {@link #of}, but refuses a file that the preset named in the options does not fit. */
    static @Nullable Preset require(FileOptions options, Header header) {
        Optional<Preset> found = of(options, header);
        if (found.isEmpty() && options.namesPreset()) {
            throw Table.invalid("The preset " + options.preset() + " needs the columns "
                    + layoutsOf(requireNonNull(options.preset()))
                            .map(layout -> String.join(", ", layout.recognisedBy))
                            .collect(Collectors.joining("; or else "))
                    + ". " + header.describe());
        }
        return found.orElse(null);
    }

    private static Stream<Preset> layoutsOf(String name) {
        return LAYOUTS.stream().filter(layout -> layout.name.equalsIgnoreCase(name));
    }

    private static boolean hasAll(Header header, List<String> names) {
        return names.stream().allMatch(either -> Stream.of(either.split("\\|")).anyMatch(header::has));
    }

    private static List<Preset> load() {
        try (InputStream json = requireNonNull(Preset.class.getResourceAsStream("/presets.json"))) {
            return List.of(Json.stored(new String(json.readAllBytes(), UTF_8), Preset[].class));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
