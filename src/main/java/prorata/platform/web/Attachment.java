package prorata.platform.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.OutputStream;
import org.springframework.http.ContentDisposition;
import org.springframework.http.HttpHeaders;

/** An answer that a browser saves as a file. */
public final class Attachment {
    private Attachment() {}

    /** Sets the headers and gives the body. A caller's text in the file name must have been cut down to letters and digits. */
    public static OutputStream open(HttpServletResponse response, String mediaType, String fileName)
            throws IOException {
        response.setContentType(mediaType);
        boolean isAscii = fileName.chars().allMatch(c -> c < 128);
        response.setHeader(
                HttpHeaders.CONTENT_DISPOSITION,
                ContentDisposition.attachment()
                        .filename(fileName, isAscii ? null : UTF_8)
                        .build()
                        .toString());
        return response.getOutputStream();
    }
}
