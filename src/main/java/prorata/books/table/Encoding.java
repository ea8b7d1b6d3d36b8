package prorata.books.table;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.Writer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * How a text file's bytes become characters. What the file shows of itself wins over the option.
 *
 * @param markLength the bytes of its byte-order mark
 * @param assumed whether nothing settled it
 */
record Encoding(Charset charset, int markLength, boolean assumed) {
    private static final Charset WESTERN = Charset.forName("windows-1252");

    /** UTF-32 is first, because its little-endian mark begins with that of UTF-16. */
    private static final List<Charset> MARKED = List.of(
            Charset.forName("UTF-32LE"),
            Charset.forName("UTF-32BE"),
            StandardCharsets.UTF_8,
            StandardCharsets.UTF_16LE,
            StandardCharsets.UTF_16BE);

    /** @param start the first bytes, one to a character */
    static Encoding of(Upload upload, String start, @Nullable Charset given) throws IOException {
        for (Charset charset : MARKED) {
            String mark = new String("\uFEFF".getBytes(charset), StandardCharsets.ISO_8859_1);
            if (start.startsWith(mark)) {
                return new Encoding(charset, mark.length(), false);
            }
        }
        long evenZeros = zeros(start, 0);
        long oddZeros = zeros(start, 1);
        if (Math.abs(evenZeros - oddZeros) * 8 > start.length()) {
            return new Encoding(evenZeros > oddZeros ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE, 0, false);
        }
        if (isUtf8(upload)) {
            return new Encoding(StandardCharsets.UTF_8, 0, false);
        }
        return new Encoding(given == null ? WESTERN : given, 0, given == null);
    }

    private static long zeros(String start, int parity) {
        return IntStream.range(0, start.length())
                .filter(i -> i % 2 == parity && start.charAt(i) == 0)
                .count();
    }

    private static boolean isUtf8(Upload upload) throws IOException {
        try (InputStream bytes = upload.stream(0);
                Reader text = new InputStreamReader(bytes, StandardCharsets.UTF_8.newDecoder())) {
            text.transferTo(Writer.nullWriter());
            return true;
        } catch (CharacterCodingException e) {
            return false;
        }
    }
}
