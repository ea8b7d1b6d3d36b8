package prorata.books.statement;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.Objects.requireNonNull;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.fontbox.ttf.HeaderTable;
import org.apache.fontbox.ttf.TTFSubsetter;
import org.apache.fontbox.ttf.TrueTypeFont;
import org.apache.pdfbox.cos.COSArray;
import org.apache.pdfbox.cos.COSDictionary;
import org.apache.pdfbox.cos.COSInteger;
import org.apache.pdfbox.cos.COSName;
import org.apache.pdfbox.cos.COSStream;
import org.apache.pdfbox.pdmodel.PDDocument;

/**
 * The letters of a typeface that one PDF uses, numbered as they first appear.
 *
 * <p>PDFBox's own embedder goes through every glyph of the font for each document. It also names a glyph by the lowest
 * letter that shares it, so that 日 could be neither searched for nor copied.
 */
final class FontSubset {
    private static final List<String> TABLES =
            List.of("head", "hhea", "loca", "maxp", "cvt ", "prep", "glyf", "hmtx", "fpgm", "gasp");
    private static final int SYMBOLIC = 4;
    private static final int MAPPINGS_PER_BLOCK = 100;
    private static final HexFormat HEX = HexFormat.of();

    private final Typeface typeface;
    private final Map<Integer, Integer> codes = new LinkedHashMap<>();

    FontSubset(Typeface typeface) {
        this.typeface = typeface;
    }

    /** As four hexadecimal digits. */
    String code(int letter) {
        return HEX.toHexDigits(
                codes.computeIfAbsent(letter, unseen -> codes.size() + 1).shortValue());
    }

    COSDictionary embed(PDDocument document) throws IOException {
        TTFSubsetter subsetter = new TTFSubsetter(typeface.font(), TABLES);
        subsetter.addAll(codes.keySet());
        Map<Integer, Integer> renumbered = new HashMap<>();
        subsetter.getGIDMap().forEach((now, before) -> renumbered.put(before, now));
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        subsetter.writeToStream(file);

        ByteBuffer glyphs = ByteBuffer.allocate(2 * (codes.size() + 1)).putShort((short) 0);
        COSArray widths = new COSArray();
        for (int letter : codes.keySet()) {
            glyphs.putShort(
                    requireNonNull(renumbered.get(typeface.glyph(letter))).shortValue());
            widths.add(COSInteger.get(typeface.width(letter)));
        }
        String name = tag() + "+" + typeface.font().getName();

        COSDictionary system = new COSDictionary();
        system.setString(COSName.REGISTRY, "Adobe");
        system.setString(COSName.ORDERING, "Identity");
        system.setInt(COSName.SUPPLEMENT, 0);
        COSDictionary outlines = font(COSName.CID_FONT_TYPE2, name);
        outlines.setItem(COSName.CIDSYSTEMINFO, system);
        outlines.setItem(COSName.FONT_DESC, describe(document, name, file.toByteArray()));
        outlines.setItem(COSName.W, new COSArray(List.of(COSInteger.ONE, widths)));
        outlines.setItem(COSName.CID_TO_GID_MAP, PdfStreams.deflated(document, glyphs.array()));

        COSDictionary font = font(COSName.TYPE0, name);
        font.setItem(COSName.ENCODING, COSName.IDENTITY_H);
        font.setItem(COSName.DESCENDANT_FONTS, new COSArray(List.of(outlines)));
        font.setItem(
                COSName.TO_UNICODE, PdfStreams.deflated(document, meanings().getBytes(US_ASCII)));
        return font;
    }

    private static COSDictionary font(COSName subtype, String name) {
        COSDictionary font = new COSDictionary();
        font.setItem(COSName.TYPE, COSName.FONT);
        font.setItem(COSName.SUBTYPE, subtype);
        font.setName(COSName.BASE_FONT, name);
        return font;
    }

    private COSDictionary describe(PDDocument document, String name, byte[] file) throws IOException {
        TrueTypeFont font = typeface.font();
        HeaderTable header = font.getHeader();
        COSStream stream = PdfStreams.deflated(document, file);
        stream.setInt(COSName.LENGTH1, file.length);
        COSDictionary descriptor = new COSDictionary();
        descriptor.setItem(COSName.TYPE, COSName.FONT_DESC);
        descriptor.setName(COSName.FONT_NAME, name);
        descriptor.setInt(COSName.FLAGS, SYMBOLIC);
        descriptor.setItem(
                COSName.FONT_BBOX,
                COSArray.ofCOSIntegers(List.of(
                        typeface.thousandths(header.getXMin()),
                        typeface.thousandths(header.getYMin()),
                        typeface.thousandths(header.getXMax()),
                        typeface.thousandths(header.getYMax()))));
        descriptor.setInt(COSName.ITALIC_ANGLE, 0);
        descriptor.setInt(
                COSName.ASCENT, typeface.thousandths(font.getHorizontalHeader().getAscender()));
        descriptor.setInt(
                COSName.DESCENT, typeface.thousandths(font.getHorizontalHeader().getDescender()));
        // Both are required, but only guide a reader that has to do without the embedded file.
        descriptor.setInt(COSName.CAP_HEIGHT, 714);
        descriptor.setInt(COSName.STEM_V, 80);
        descriptor.setItem(COSName.FONT_FILE2, stream);
        return descriptor;
    }

    /** Six capitals that differ between subsets, so that statements can be merged into one file to print. */
    private String tag() {
        StringBuilder tag = new StringBuilder();
        long hash = Integer.toUnsignedLong(List.copyOf(codes.keySet()).hashCode());
        for (; tag.length() < 6; hash /= 26) {
            tag.append((char) ('A' + hash % 26));
        }
        return tag.toString();
    }

    /** What each code says, for searching and copying. */
    private String meanings() {
        StringBuilder map = new StringBuilder("""
                /CIDInit /ProcSet findresource begin 12 dict begin begincmap
                /CIDSystemInfo << /Registry (Adobe) /Ordering (UCS) /Supplement 0 >> def
                /CMapName /Adobe-Identity-UCS def /CMapType 2 def
                1 begincodespacerange <0000> <ffff> endcodespacerange
                """);
        List<Integer> letters = List.copyOf(codes.keySet());
        for (int from = 0; from < letters.size(); from += MAPPINGS_PER_BLOCK) {
            List<Integer> block = letters.subList(from, Math.min(letters.size(), from + MAPPINGS_PER_BLOCK));
            map.append(block.size()).append(" beginbfchar\n");
            for (int letter : block) {
                map.append('<').append(code(letter)).append("> <");
                for (char unit : Character.toChars(letter)) {
                    map.append(HEX.toHexDigits(unit));
                }
                map.append(">\n");
            }
            map.append("endbfchar\n");
        }
        return map.append("endcmap CMapName currentdict /CMap defineresource pop end end\n")
                .toString();
    }
}
