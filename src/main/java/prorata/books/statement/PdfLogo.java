package prorata.books.statement;

import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.Iterator;
import javax.imageio.ImageIO;
import javax.imageio.ImageReadParam;
import javax.imageio.ImageReader;
import javax.imageio.stream.ImageInputStream;
import javax.imageio.stream.MemoryCacheImageInputStream;
import org.apache.pdfbox.cos.COSName;
import org.apache.pdfbox.cos.COSStream;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import prorata.platform.organisation.Logo;

/** A logo on white, no larger than print needs. The last one is remembered, since every statement has the same. */
final class PdfLogo {
    private static final int MAX_DECODED_SIDE = 1800;
    private static final int MAX_SIDE = 600;

    @SuppressWarnings("ArrayRecordComponent")
    private record Remembered(byte[] file, @Nullable PdfLogo logo) {}

    private static @Nullable Remembered last;

    final int width;
    final int height;
    private final byte[] deflated;

    private PdfLogo(BufferedImage image) throws IOException {
        int step = ceilDiv(Math.max(image.getWidth(), image.getHeight()), MAX_SIDE);
        width = ceilDiv(image.getWidth(), step);
        height = ceilDiv(image.getHeight(), step);
        byte[] samples = new byte[width * height * 3];
        int at = 0;
        for (int y = 0; y < image.getHeight(); y += step) {
            for (int x = 0; x < image.getWidth(); x += step) {
                int across = Math.min(step, image.getWidth() - x);
                int[] pixels = image.getRGB(x, y, across, Math.min(step, image.getHeight() - y), null, 0, across);
                for (int shift = 16; shift >= 0; shift -= 8) {
                    samples[at++] = averageOnWhite(pixels, shift);
                }
            }
        }
        deflated = PdfStreams.deflate(samples);
    }

    /** Null if it cannot be decoded: that must not keep anyone from their statement. */
    static synchronized @Nullable PdfLogo of(Logo logo) {
        if (last == null || !Arrays.equals(last.file(), logo.content())) {
            last = new Remembered(logo.content(), decode(logo.content()));
        }
        return last.logo();
    }

    COSStream embed(PDDocument document) throws IOException {
        COSStream image = PdfStreams.alreadyDeflated(document, deflated);
        image.setItem(COSName.TYPE, COSName.XOBJECT);
        image.setItem(COSName.SUBTYPE, COSName.IMAGE);
        image.setInt(COSName.WIDTH, width);
        image.setInt(COSName.HEIGHT, height);
        image.setInt(COSName.BITS_PER_COMPONENT, 8);
        image.setItem(COSName.COLORSPACE, COSName.DEVICERGB);
        return image;
    }

    private static @Nullable PdfLogo decode(byte[] file) {
        try (ImageInputStream in = new MemoryCacheImageInputStream(new ByteArrayInputStream(file))) {
            Iterator<ImageReader> readers = ImageIO.getImageReaders(in);
            if (!readers.hasNext()) {
                throw new IOException("it is neither a PNG nor a JPEG");
            }
            ImageReader reader = readers.next();
            try {
                reader.setInput(in, true, true);
                // A small file can hold more pixels than the heap.
                int step = ceilDiv(Math.max(reader.getWidth(0), reader.getHeight(0)), MAX_DECODED_SIDE);
                ImageReadParam sparsely = reader.getDefaultReadParam();
                sparsely.setSourceSubsampling(step, step, 0, 0);
                return new PdfLogo(reader.read(0, sparsely));
            } finally {
                reader.dispose();
            }
        } catch (IOException | RuntimeException e) {
            LoggerFactory.getLogger(PdfLogo.class).warn("Statements go without the logo: {}", e.getMessage());
            return null;
        }
    }

    private static byte averageOnWhite(int[] pixels, int shift) {
        int sum = 0;
        for (int pixel : pixels) {
            sum += 255 - (255 - ((pixel >> shift) & 255)) * (pixel >>> 24) / 255;
        }
        return (byte) (sum / pixels.length);
    }

    private static int ceilDiv(int dividend, int divisor) {
        return (dividend + divisor - 1) / divisor;
    }
}
