package prorata.intake.salesfile;

import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import prorata.ledger.governance.Roles;
import prorata.platform.table.CellMemo;
import prorata.platform.table.Table;
import prorata.platform.table.TableRow;
import prorata.platform.value.Name;
import prorata.refusal.Code;
import prorata.refusal.Limits;
import prorata.refusal.Refusal;

/** Reads the cells that hold ids, references and names. */
final class RowTexts {
    private static final int MAX_LABEL = 200;

    /** What a failed formula leaves, such as #N/A or #REF!, in the languages of Excel, LibreOffice and Sheets. */
    private static final Pattern ERROR_VALUE =
            Pattern.compile("#(?:N/[ABD]|NV|Н/Д|GETTING_DATA|[¡¿]?\\p{Lu}[\\p{Lu}/0_]+[!?]|##+)|Err:[0-9]{3}");

    private final Layout layout;
    private final Consumer<@Nullable String> reading;
    private final @Nullable Pattern referenceInText;
    private final CellMemo<String> labels;

    /** @param reading is told the name of each column that is read, which a refusal is then about */
    RowTexts(Layout layout, Consumer<@Nullable String> reading) {
        this.layout = layout;
        this.reading = reading;
        this.labels = new CellMemo<>(layout.header, this::readLabel);
        String pattern = layout.preset == null ? null : layout.preset.referenceInText();
        this.referenceInText = pattern == null ? null : Pattern.compile(pattern);
    }

    String text(TableRow row, int column) {
        reading.accept(layout.nameOf(column));
        String text = row.value(column);
        if (text.indexOf('\uFFFD') >= 0) {
            throw Table.invalid(
                    Refusal.quote(text)
                            + " has a character that was lost or is in another encoding; save the file as UTF-8, or correct the option encoding.");
        }
        if ((text.startsWith("#") || text.startsWith("Err:"))
                && ERROR_VALUE.matcher(text).matches()) {
            throw Table.invalid(Refusal.quote(text)
                    + " is a spreadsheet's error, not a value; mend the formula or fill in the cell.");
        }
        return text;
    }

    @Nullable
    String identifier(TableRow row, int column) {
        return Identifiers.read(text(row, column));
    }

    /** A channel or a country. */
    @Nullable
    String label(TableRow row, int column) {
        return row.value(column).isEmpty() ? null : labels.of(row, column);
    }

    private String readLabel(TableRow row, int column) {
        String label = text(row, column);
        Limits.text("The value", label, MAX_LABEL);
        return label;
    }

    @Nullable
    String reference(TableRow row, @Nullable String id) {
        String reference = identifier(row, layout.reference);
        if (reference != null || layout.preset == null || layout.options.reference() != null) {
            return reference;
        }
        return referenceInText == null
                ? id
                : row.cells().stream()
                        .map(referenceInText::matcher)
                        .filter(Matcher::find)
                        .map(found -> found.group(1))
                        .findFirst()
                        .orElse(id);
    }

    @Nullable
    String refundOf(TableRow row, boolean isRefund) {
        String sale = text(row, layout.refundOf);
        if (isRefund) {
            return layout.choice.isFee(row) ? null : Identifiers.read(sale);
        }
        // Providers fill the same column for sales, and some shops repeat a sale's own id there.
        if (!sale.isEmpty() && layout.preset == null && !Identifiers.tidy(sale).equals(layout.idOf(row))) {
            throw new Refusal(
                    Code.INVALID_AMOUNT,
                    "The row names a sale to refund, but its amount is positive; a refund must be negative."
                            + " Or say which rows are refunds with the option refund_when.");
        }
        return null;
    }

    Roles roles(TableRow row) {
        SortedMap<Name, Name> payees = new TreeMap<>();
        layout.roles.forEach((role, column) -> {
            String payee = text(row, column);
            if (!payee.isEmpty()) {
                payees.put(role, new Name(Identifiers.withoutEmptyFraction(payee)));
            }
        });
        return new Roles(payees);
    }
}
