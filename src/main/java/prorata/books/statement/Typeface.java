package prorata.books.statement;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import org.apache.fontbox.ttf.CmapLookup;
import org.apache.fontbox.ttf.HorizontalMetricsTable;
import org.apache.fontbox.ttf.TTFParser;
import org.apache.fontbox.ttf.TrueTypeFont;
import org.apache.pdfbox.io.RandomAccessReadBuffer;
import org.jspecify.annotations.Nullable;
import org.springframework.core.io.ClassPathResource;

/** The fonts in the jar. Each is parsed when a letter first needs it, and is then only read, by any thread. */
enum Typeface {
    REGULAR("fonts/ttf/OpenSans/OpenSans-Regular.ttf"),
    BOLD("fonts/ttf/OpenSans/OpenSans-SemiBold.ttf"),
    /** Arabic, Armenian, Georgian, rarer Latin letters, and symbols. */
    WIDE("net/sf/jasperreports/fonts/dejavu/DejaVuSans.ttf"),
    /** Chinese and Japanese. It takes 10 MB of the heap. */
    HAN("fonts/ttf/NotoSansSC/NotoSansSC-Regular.ttf");

    private record Parsed(TrueTypeFont font, CmapLookup glyphs, HorizontalMetricsTable metrics, int unitsPerEm) {}

    private final String resource;

    @SuppressWarnings("ImmutableEnumChecker") // Set once.
    private volatile @Nullable Parsed parsed;

    Typeface(String resource) {
        this.resource = resource;
    }

    /** The first that has the letter, if any has. */
    static @Nullable Typeface having(int letter, boolean bold) {
        Typeface usual = bold ? BOLD : REGULAR;
        if (usual.glyph(letter) != 0) {
            return usual;
        }
        if (WIDE.glyph(letter) != 0) {
            return WIDE;
        }
        return HAN.glyph(letter) != 0 ? HAN : null;
    }

    TrueTypeFont font() {
        return parsed().font();
    }

    int glyph(int letter) {
        return parsed().glyphs().getGlyphId(letter);
    }

    /** In thousandths of the font's size. */
    int width(int letter) {
        return thousandths(parsed().metrics().getAdvanceWidth(glyph(letter)));
    }

    int thousandths(int units) {
        return Math.round(units * 1000f / parsed().unitsPerEm());
    }

    private Parsed parsed() {
        Parsed known = parsed;
        return known == null ? parse() : known;
    }

    private synchronized Parsed parse() {
        Parsed known = parsed;
        if (known == null) {
            try (InputStream in = new ClassPathResource(resource, Typeface.class.getClassLoader()).getInputStream()) {
                TrueTypeFont font = new TTFParser().parse(new RandomAccessReadBuffer(in));
                known = new Parsed(
                        font, font.getUnicodeCmapLookup(), font.getHorizontalMetrics(), font.getUnitsPerEm());
                parsed = known;
            } catch (IOException e) {
                throw new UncheckedIOException("The font " + resource + " cannot be read from the jar", e);
            }
        }
        return known;
    }
}
