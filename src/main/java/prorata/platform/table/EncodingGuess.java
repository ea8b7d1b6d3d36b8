package prorata.platform.table;

import prorata.refusal.Refusal;

/** What a text file is read as when it has no mark, is not sound UTF-8, and no option names its encoding. */
public enum EncodingGuess {
    WINDOWS_1252,
    DAMAGED_UTF_8;

    public boolean fits(String cell) {
        return switch (this) {
            case WINDOWS_1252 -> WesternText.isPlausible(cell);
            case DAMAGED_UTF_8 -> cell.indexOf(Encoding.UNDECODABLE) < 0;
        };
    }

    /** For a cell that does not fit. */
    public Refusal refusal(long row, String cell) {
        String place = "row " + row + " would read " + Refusal.quote(cell);
        return Table.invalid(
                switch (this) {
                    case WINDOWS_1252 ->
                        "The file is not UTF-8, and does not look like Windows-1252 either: " + place
                                + ". Save it as UTF-8, or name its code page with the option encoding,"
                                + " such as windows-1250, windows-1251, Shift_JIS or GBK.";
                    case DAMAGED_UTF_8 ->
                        "The file looks like UTF-8, but has a byte that is not: " + place
                                + ". Type that cell again; or, if the whole file is in a code page, name it with the option encoding.";
                });
    }
}
