package prorata.platform.table;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Text in UTF-8 within a file that is otherwise Windows-1252, as when two exports have been joined. It is sought among
 * the bytes, because trimming a cell can drop the half of a letter that would give it away.
 *
 * @param garbled as Windows-1252 reads it
 * @param meant as UTF-8 does
 */
record Utf8Passage(String garbled, String meant) {
    private static final String BOUNDARIES = "\t,;|\"\r\n";
    private static final int MAX_BYTES = 8192;

    /** A word's last letter and the sign after it, as in CAFÉ® or Fuß…, are UTF-8 only by chance. */
    private static final Pattern BY_CHANCE =
            Pattern.compile("(?<![a-z](?=[Æ-ÖØ-Þ]))[Æ-áã-ô](?:[’”“»«…–—°²½\\u00A0]|[®™](?!\\p{L}))++");

    /** The first stretch between delimiters, quotes or line breaks that is UTF-8 throughout, and not by chance. */
    static @Nullable Utf8Passage firstIn(Upload upload) throws IOException {
        byte[] stretch = new byte[MAX_BYTES];
        int length = 0;
        boolean beyondAscii = false;
        try (InputStream content = upload.stream(0)) {
            for (byte[] piece = content.readNBytes(MAX_BYTES);
                    piece.length > 0;
                    piece = content.readNBytes(MAX_BYTES)) {
                for (byte next : piece) {
                    boolean boundary = BOUNDARIES.indexOf(next) >= 0;
                    if (boundary || length == MAX_BYTES) {
                        Utf8Passage found = beyondAscii ? of(Arrays.copyOf(stretch, length)) : null;
                        if (found != null) {
                            return found;
                        }
                        length = 0;
                        beyondAscii = false;
                    }
                    if (!boundary) {
                        stretch[length++] = next;
                        beyondAscii |= next < 0;
                    }
                }
            }
        }
        return of(Arrays.copyOf(stretch, length));
    }

    boolean isIn(String cell) {
        return cell.contains(garbled);
    }

    private static @Nullable Utf8Passage of(byte[] bytes) {
        String meant = new String(bytes, StandardCharsets.UTF_8);
        String garbled = new String(bytes, Encoding.WESTERN);
        return meant.indexOf(Encoding.UNDECODABLE) >= 0
                        || TableRow.isAscii(BY_CHANCE.matcher(garbled).replaceAll(""))
                ? null
                : new Utf8Passage(TableRow.clean(garbled), TableRow.clean(meant));
    }
}
