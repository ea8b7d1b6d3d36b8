package prorata.platform.table;

import org.jspecify.annotations.Nullable;
import prorata.refusal.Refusal;

/** What a text file is read as when it has no mark, is not sound UTF-8, and no option names its encoding. */
public sealed interface EncodingGuess {
    boolean fits(String cell);

    /** For a cell that does not fit. */
    Refusal refusal(long row, String cell);

    /** Windows-1252. */
    final class Western implements EncodingGuess {
        private final @Nullable Utf8Passage utf8;

        Western(@Nullable Utf8Passage utf8) {
            this.utf8 = utf8;
        }

        @Override
        public boolean fits(String cell) {
            return WesternText.isPlausible(cell) && (utf8 == null || !utf8.isIn(cell));
        }

        @Override
        public Refusal refusal(long row, String cell) {
            if (utf8 != null && utf8.isIn(cell)) {
                return Table.invalid(
                        "The file seems to mix UTF-8 with a code page: " + place(row, cell)
                                + ", where UTF-8 has " + Refusal.quote(utf8.meant())
                                + ". Type such cells again; or, if the whole file is in one code page, name it with the option encoding.");
            }
            return Table.invalid(
                    "The file is not UTF-8, and does not look like Windows-1252 either: " + place(row, cell)
                            + ". Save it as UTF-8, or name its code page with the option encoding,"
                            + " such as windows-1250, windows-1251, Shift_JIS or GBK.");
        }
    }

    /** UTF-8 with stray bytes. */
    final class DamagedUtf8 implements EncodingGuess {
        @Override
        public boolean fits(String cell) {
            return cell.indexOf(Encoding.UNDECODABLE) < 0;
        }

        @Override
        public Refusal refusal(long row, String cell) {
            return Table.invalid(
                    "The file looks like UTF-8, but has a byte that is not: " + place(row, cell)
                            + ". Type that cell again; or, if the whole file is in a code page, name it with the option encoding.");
        }
    }

    private static String place(long row, String cell) {
        return "row " + row + " would read " + Refusal.quote(cell);
    }
}
