package prorata.platform.table;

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
 * @param guess null if the file or the option settled it
 */
record Encoding(Charset charset, int markLength, @Nullable EncodingGuess guess) {
    /** What a decoder gives for bytes that are no character. */
    static final char UNDECODABLE = '\uFFFD';

    static final Charset WESTERN = Charset.forName("windows-1252");

    private static final int SNIFFED_BYTES = 1024;
    private static final int BUFFER_CHARS = 8192;

    /** UTF-32 is first, because its little-endian mark begins with that of UTF-16. */
    private static final List<Charset> MARKED = List.of(
            Charset.forName("UTF-32LE"),
            Charset.forName("UTF-32BE"),
            StandardCharsets.UTF_8,
            StandardCharsets.UTF_16LE,
            StandardCharsets.UTF_16BE);

    static Encoding of(Upload upload, @Nullable Charset given) throws IOException {
        String start;
        try (InputStream bytes = upload.stream(0)) {
            start = new String(bytes.readNBytes(SNIFFED_BYTES), StandardCharsets.ISO_8859_1);
        }
        for (Charset charset : MARKED) {
            String mark = new String("\uFEFF".getBytes(charset), StandardCharsets.ISO_8859_1);
            if (start.startsWith(mark)) {
                return new Encoding(charset, mark.length(), null);
            }
        }
        long evenZeros = zeros(start, 0);
        long oddZeros = zeros(start, 1);
        if (Math.abs(evenZeros - oddZeros) * 8 > start.length()) {
            return new Encoding(evenZeros > oddZeros ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE, 0, null);
        }
        if (isUtf8(upload)) {
            return new Encoding(StandardCharsets.UTF_8, 0, null);
        }
        if (given != null) {
            return new Encoding(given, 0, null);
        }
        return isMostlyUtf8(upload)
                ? new Encoding(StandardCharsets.UTF_8, 0, new EncodingGuess.DamagedUtf8())
                : new Encoding(WESTERN, 0, new EncodingGuess.Western(Utf8Passage.firstIn(upload)));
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

    /** Beyond ASCII, text in a code page seldom makes a character of UTF-8, and mostly fails to. */
    private static boolean isMostlyUtf8(Upload upload) throws IOException {
        long soundLessStray = 0;
        char[] buffer = new char[BUFFER_CHARS];
        try (Reader text = new InputStreamReader(upload.stream(0), StandardCharsets.UTF_8)) {
            for (int length = text.read(buffer); length >= 0; length = text.read(buffer)) {
                for (int i = 0; i < length; i++) {
                    if (buffer[i] > 127) {
                        soundLessStray += buffer[i] == UNDECODABLE ? -1 : 1;
                    }
                }
            }
        }
        return soundLessStray >= 0;
    }
}
