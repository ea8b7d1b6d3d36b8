package prorata.intake.salesfile;

import org.jspecify.annotations.Nullable;
import prorata.platform.table.EncodingGuess;
import prorata.platform.table.TableRow;
import prorata.refusal.Refusal;

/** Watches a file whose encoding had to be guessed, for the first cell that does not fit the guess. */
final class EncodingCheck {
    private final Layout layout;
    private final @Nullable EncodingGuess guess;
    private @Nullable Refusal illegible;
    private boolean usesMoreThanAscii;

    EncodingCheck(Layout layout, @Nullable EncodingGuess guess) {
        this.layout = layout;
        this.guess = guess;
    }

    void survey(TableRow row) {
        if (guess == null) {
            return;
        }
        usesMoreThanAscii = usesMoreThanAscii || layout.used().anyMatch(column -> !TableRow.isAscii(row.cell(column)));
        for (String cell : row.cells()) {
            if (illegible == null && !guess.fits(cell)) {
                illegible = guess.refusal(row.number(), cell);
            }
        }
    }

    /** ASCII is the same in every code page, so a wrong one does no harm to columns that have nothing else. */
    void requireUsedColumnsLegible() {
        if (usesMoreThanAscii) {
            requireAllLegible();
        }
    }

    void requireAllLegible() {
        if (illegible != null) {
            throw illegible;
        }
    }
}
