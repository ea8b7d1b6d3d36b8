package prorata.intake.salesfile;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import prorata.platform.table.TableRow;
import prorata.platform.value.Name;

/** Reads the cells that say what was sold. */
final class ItemCells {
    /** The headers of titles, for a file whose preset has none. */
    static final List<String> USUAL_TITLES = List.of("Title", "Track Title", "Song Title", "Track", "Product", "Name");

    /** What a row with no identifier and no title waits under. */
    private static final String BLANK = "(blank)";

    private static final Set<String> STANDS_FOR_NOTHING =
            Set.of("", "-", "--", ".", "..", "n/a", "N/A", "null", "NULL", "None");
    private static final int REMEMBERED = 20_000;

    private final Layout layout;
    private final RowTexts texts;
    private final Map<String, WrittenItem> seen = new HashMap<>();
    private final StringBuilder key = new StringBuilder();

    ItemCells(Layout layout, RowTexts texts) {
        this.layout = layout;
        this.texts = texts;
    }

    /** Null if rows are not matched to items. */
    @Nullable
    WrittenItem read(TableRow row) {
        if (layout.options.item() == null) {
            return null;
        }
        key.setLength(0);
        for (int column : layout.item) {
            key.append(row.cell(column).length()).append(':').append(row.cell(column));
        }
        key.append(row.cell(layout.title));
        if (seen.size() == REMEMBERED) {
            seen.clear();
        }
        return seen.computeIfAbsent(key.toString(), unused -> understand(row));
    }

    /** Two works can share a title, so it identifies only a row that has nothing better. */
    private WrittenItem understand(TableRow row) {
        List<String> identifiers = new ArrayList<>();
        for (int column : layout.item) {
            String cell = texts.text(row, column);
            // A barcode that a spreadsheet has rounded does no harm behind an ISRC.
            boolean isSpare = !identifiers.isEmpty() && Identifiers.hasLostDigits(cell);
            String identifier = isSpare ? null : fit(requireNonNullElse(Identifiers.read(cell), ""));
            if (identifier != null) {
                identifiers.add(identifier);
            }
        }
        String title = fit(row.value(layout.title));
        return new WrittenItem(
                identifiers.isEmpty() ? List.of(requireNonNullElse(title, BLANK)) : List.copyOf(identifiers), title);
    }

    private static @Nullable String fit(String cell) {
        String text = Name.fit(cell);
        return STANDS_FOR_NOTHING.contains(text) ? null : text;
    }
}
