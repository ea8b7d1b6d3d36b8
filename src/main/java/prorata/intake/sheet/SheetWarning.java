package prorata.intake.sheet;

/**
 * Something that was not read just as it was typed, or that may be a mistake.
 *
 * @param count of the items, columns or names that it is about, of which the detail gives the first
 */
public record SheetWarning(SheetWarningCode code, int count, String detail) {
    public enum SheetWarningCode {
        IGNORED_COLUMNS("These columns were not read"),
        IGNORED_ROWS("These rows have no identifier and no shares, and were not read"),
        ROUNDED_SHARES("Shares that miss 100% only by rounding, as three of 33.33 do, were read as exact fractions"),
        SHARES_OF_ONE("No plain number in the sheet is above 1, so 0.5 was read as 50% before the rest was worked out"),
        ALBUMS("A barcode that several items share names their album, which pays the mean of their shares"),
        BARCODE_LEFT_BLANK(
                "These items have no barcode, and so are not on the album in the row above. If they are on it, fill the barcode down"),
        NEW_PAYEES("These payees are new, so check their spelling"),
        SIMILAR_PAYEES("These are different payees, though their names differ only in case, accents or spacing"),
        SKIPPED_PAYEES("These are not among the payees, and their rows were left out"),
        REPLACED_ACCOUNTS("These payees had other payment details. Confirm each change with them before you pay"),
        SHARED_ACCOUNTS("These payees are paid to the same account, so check that no row was copied by mistake"),
        BANK_FIELDS(
                "For the rail bank, these columns will be in the file that the bank gets. Remove any that it should not see"),
        ZEROS_UNPROVEN(
                "No number in these columns begins with 0. A spreadsheet drops such zeros as it opens a CSV file, so compare them with what your payees gave you");

        private final String meaning;

        SheetWarningCode(String meaning) {
            this.meaning = meaning;
        }

        String meaning() {
            return meaning;
        }
    }
}
