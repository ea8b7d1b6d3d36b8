package prorata.intake.salesfile;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import prorata.platform.json.Json;
import prorata.platform.table.Header;
import prorata.refusal.Refusal;

/**
 * A provider's layout, from presets.json. Its name is also the feed of its rows.
 *
 * @param currency that of every row, where no column says
 * @param dateOrder for a file that does not show its own
 * @param keepsFees whether a refund can be more than its sale brought in, because the provider keeps its fee
 */
public record Preset(
        String name,
        String title,
        List<String> recognisedBy,
        Columns columns,
        @Nullable String currency,
        FileOptions.@Nullable DateOrder dateOrder,
        @Nullable List<String> where,
        @Nullable Kinds kinds,
        @Nullable Boolean keepsFees) {
    /** The value of the option that turns recognition off. */
    public static final String NONE = "none";

    public static final List<Preset> ALL = load();

    /** For each field the headers that it may have, in order of preference. */
    public record Columns(
            List<String> amount,
            @Nullable List<String> asset,
            @Nullable List<String> date,
            @Nullable List<String> time,
            @Nullable List<String> zone,
            @Nullable List<String> id,
            @Nullable List<String> reference,
            @Nullable List<String> refundOf,
            @Nullable List<String> link) {
        static final Columns NONE = new Columns(List.of(), null, null, null, null, null, null, null, null);
    }

    /** The values of a column under which money coming in is a sale, and money going out is a refund. */
    public record Kinds(String column, List<String> sales, List<String> refunds) {
        boolean isSale(String kind) {
            return sales.stream().anyMatch(kind::equalsIgnoreCase);
        }

        boolean isRefund(String kind) {
            return refunds.stream().anyMatch(kind::equalsIgnoreCase);
        }
    }

    static Preset named(String name) {
        return ALL.stream()
                .filter(preset -> preset.name.equalsIgnoreCase(name))
                .findFirst()
                .orElseThrow(() -> Refusal.malformed("preset " + Refusal.quote(name) + " is not one of "
                        + ALL.stream().map(Preset::name).collect(Collectors.joining(", ")) + ", " + NONE + "."));
    }

    /** The one that the options name, or else the one that fits the header. */
    static Optional<Preset> of(FileOptions options, Header header) {
        String name = options.preset();
        if (name == null) {
            return ALL.stream().filter(preset -> preset.fits(header)).findFirst();
        }
        return name.equalsIgnoreCase(NONE) ? Optional.empty() : Optional.of(named(name));
    }

    boolean fits(Header header) {
        return recognisedBy.stream().allMatch(header::has);
    }

    private static List<Preset> load() {
        try (InputStream json = requireNonNull(Preset.class.getResourceAsStream("/presets.json"))) {
            return List.of(Json.stored(new String(json.readAllBytes(), UTF_8), Preset[].class));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
