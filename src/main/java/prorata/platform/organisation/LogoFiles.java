package prorata.platform.organisation;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import javax.imageio.ImageIO;
import javax.imageio.ImageReadParam;
import javax.imageio.ImageReader;
import javax.imageio.stream.ImageInputStream;
import javax.imageio.stream.MemoryCacheImageInputStream;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/** Decodes an upload before it is kept, since a closed period could never be rid of a logo that cannot be drawn. */
final class LogoFiles {
    private static final byte[] PNG_START = {(byte) 0x89, 'P', 'N', 'G', '\r', '\n', 0x1a, '\n'};
    private static final byte[] JPEG_START = {(byte) 0xff, (byte) 0xd8, (byte) 0xff};
    /** Every pixel is decoded, but only one in so many of a row or column is kept. */
    private static final int SAMPLING = 8;

    private LogoFiles() {}

    static Logo read(InputStream upload) {
        byte[] content;
        try {
            content = upload.readNBytes(Logo.MAX_BYTES + 1);
        } catch (IOException e) {
            throw Refusal.malformed("The upload broke off before its end; send it again.");
        }
        if (content.length > Logo.MAX_BYTES) {
            throw new Refusal(
                    Code.TOO_LARGE, "The logo is larger than " + (Logo.MAX_BYTES >> 10) + " KiB; save it smaller.");
        }
        if (!startsWith(content, PNG_START) && !startsWith(content, JPEG_START)) {
            throw new Refusal(Code.INVALID_FILE, "The logo is not a PNG or a JPEG; save it as one of those.");
        }
        Logo logo = new Logo(startsWith(content, PNG_START) ? Logo.PNG : Logo.JPEG, content);
        decode(logo);
        return logo;
    }

    private static void decode(Logo logo) {
        ImageReader reader = ImageIO.getImageReadersByMIMEType(logo.mediaType()).next();
        // A JPEG that is cut short is only warned about, and drawn half grey.
        List<String> warnings = new ArrayList<>();
        reader.addIIOReadWarningListener((source, warning) -> warnings.add(warning));
        try (ImageInputStream input = new MemoryCacheImageInputStream(new ByteArrayInputStream(logo.content()))) {
            reader.setInput(input, true, true);
            if (Math.max(reader.getWidth(0), reader.getHeight(0)) > Logo.MAX_PIXELS) {
                throw new Refusal(
                        Code.INVALID_FILE,
                        "The logo is " + reader.getWidth(0) + " by " + reader.getHeight(0)
                                + " pixels; save it with at most " + Logo.MAX_PIXELS + " each way.");
            }
            ImageReadParam sampled = reader.getDefaultReadParam();
            sampled.setSourceSubsampling(SAMPLING, SAMPLING, 0, 0);
            reader.read(0, sampled);
        } catch (Refusal tooLarge) {
            throw tooLarge;
        } catch (IOException | RuntimeException e) {
            throw damaged(String.valueOf(e.getMessage()));
        } finally {
            reader.dispose();
        }
        if (!warnings.isEmpty()) {
            throw damaged(warnings.get(0));
        }
    }

    private static Refusal damaged(String cause) {
        return new Refusal(
                Code.INVALID_FILE,
                "The logo cannot be read as a picture (" + cause + "). Save it again, as a PNG or an RGB JPEG.");
    }

    private static boolean startsWith(byte[] content, byte[] start) {
        return content.length >= start.length && Arrays.equals(content, 0, start.length, start, 0, start.length);
    }
}
