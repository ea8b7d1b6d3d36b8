package prorata.books.statement;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.apache.pdfbox.cos.COSArray;
import org.apache.pdfbox.cos.COSDictionary;
import org.apache.pdfbox.cos.COSName;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.PDPage;
import org.apache.pdfbox.pdmodel.common.PDRectangle;

/** A4 pages to draw on, from the top down. Distances are in points. A full page is kept compressed. */
final class PdfPages {
    static final float LEFT = 50;
    static final float RIGHT = PDRectangle.A4.getWidth() - LEFT;
    static final float WIDTH = RIGHT - LEFT;

    static final int INK = 0x17211d;
    static final int SOFT = 0x59655f;
    static final int RULE = 0xdde2de;

    private static final float TOP = 50;

    private static final float BOTTOM = 782;
    private static final float FOOT = 798;
    private static final Lettering FOOTER = new Lettering(7.5f, false, SOFT);

    private final PDDocument document;
    private final Map<Typeface, FontSubset> fonts = new EnumMap<>(Typeface.class);
    private final COSDictionary resources = new COSDictionary();
    private final List<COSArray> contents = new ArrayList<>();
    private final StringBuilder drawn = new StringBuilder();

    /** How far down the page has been used. */
    float y = TOP;

    PdfPages(PDDocument document) {
        this.document = document;
    }

    /** Turns the page unless that much fits on it, and says whether it did. */
    boolean makeRoom(float height) throws IOException {
        if (y + height <= BOTTOM || y == TOP) {
            return false;
        }
        endPage();
        return true;
    }

    /** Wraps it at {@code y}, and moves on. */
    void paragraph(String text, float x, float room, Lettering lettering) throws IOException {
        for (String line : lettering.wrap(text, room)) {
            makeRoom(lettering.lineHeight());
            text(line, x, y, lettering);
            y += lettering.lineHeight();
        }
    }

    void textEndingAt(String text, float right, float top, Lettering lettering) {
        text(text, right - lettering.width(text), top, lettering);
    }

    void text(String text, float x, float top, Lettering lettering) {
        int[] letters = lettering.letters(text);
        if (letters.length == 0) {
            return;
        }
        colour(lettering.colour());
        drawn.append("BT ");
        numbers(x, up(top + lettering.ascent())).append("Td ");
        for (int at = 0; at < letters.length; ) {
            Typeface typeface = lettering.typeface(letters[at]);
            FontSubset font = fonts.computeIfAbsent(typeface, FontSubset::new);
            drawn.append('/').append(typeface.name()).append(' ');
            numbers(lettering.size()).append("Tf <");
            for (; at < letters.length && lettering.typeface(letters[at]) == typeface; at++) {
                drawn.append(font.code(letters[at]));
            }
            drawn.append("> Tj ");
        }
        drawn.append("ET\n");
    }

    void fill(float x, float top, float width, float height, int colour) {
        colour(colour);
        numbers(x, up(top + height), width, height).append("re f\n");
    }

    void logo(PdfLogo logo, float x, float top, float width, float height) throws IOException {
        COSDictionary images = new COSDictionary();
        images.setItem("Logo", logo.embed(document));
        resources.setItem(COSName.XOBJECT, images);
        drawn.append("q ");
        numbers(width, 0, 0, height, x, up(top + height)).append("cm /Logo Do Q\n");
    }

    /** Numbers the pages, and embeds the letters that they used. */
    void finish(String footer) throws IOException {
        endPage();
        String brief = FOOTER.shorten(footer, WIDTH - 90);
        for (int page = 0; page < contents.size(); page++) {
            text(brief, LEFT, FOOT, FOOTER);
            textEndingAt("Page " + (page + 1) + " of " + contents.size(), RIGHT, FOOT, FOOTER);
            moveDrawnTo(contents.get(page));
        }
        COSDictionary embedded = new COSDictionary();
        for (Map.Entry<Typeface, FontSubset> font : fonts.entrySet()) {
            embedded.setItem(font.getKey().name(), font.getValue().embed(document));
        }
        resources.setItem(COSName.FONT, embedded);
    }

    private void endPage() throws IOException {
        COSArray content = new COSArray();
        moveDrawnTo(content);
        contents.add(content);
        PDPage page = new PDPage(PDRectangle.A4);
        page.getCOSObject().setItem(COSName.CONTENTS, content);
        page.getCOSObject().setItem(COSName.RESOURCES, resources);
        document.addPage(page);
        y = TOP;
    }

    private void moveDrawnTo(COSArray content) throws IOException {
        content.add(PdfStreams.deflated(document, drawn.toString().getBytes(US_ASCII)));
        drawn.setLength(0);
    }

    private void colour(int rgb) {
        numbers((rgb >> 16) / 255f, ((rgb >> 8) & 255) / 255f, (rgb & 255) / 255f)
                .append("rg ");
    }

    private StringBuilder numbers(float... numbers) {
        for (float number : numbers) {
            drawn.append(BigDecimal.valueOf(Math.round(number * 1000), 3)).append(' ');
        }
        return drawn;
    }

    private static float up(float down) {
        return PDRectangle.A4.getHeight() - down;
    }
}
