package prorata.books.reports;

import jakarta.servlet.http.HttpServletResponse;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import prorata.platform.value.Id;
import prorata.platform.web.Attachment;

/**
 * A report whose request has been checked, and whose rows are read as it is written.
 *
 * @param name Prorata's own, never a caller's text, since it goes in a header
 * @param lastEntry the newest entry that it counts
 */
public record Document(String name, ReportFormat format, Id lastEntry, Body body) {
    private static final int BUFFER_BYTES = 32 * 1024;

    public interface Body {
        void writeTo(OutputStream out) throws IOException;
    }

    public void writeTo(OutputStream out) throws IOException {
        OutputStream buffered = new BufferedOutputStream(out, BUFFER_BYTES);
        try {
            body.writeTo(buffered);
        } catch (UncheckedIOException e) {
            throw e.getCause();
        }
        buffered.flush();
    }

    public void send(HttpServletResponse response) throws IOException {
        if (format == ReportFormat.HTML) {
            response.setHeader("Content-Security-Policy", StatementHtml.POLICY + "; frame-ancestors 'none'");
        }
        if (format == ReportFormat.HTML || format == ReportFormat.JSON) {
            response.setContentType(format.mediaType);
            writeTo(response.getOutputStream());
        } else {
            writeTo(Attachment.open(response, format.mediaType, name + "." + format.extension));
        }
    }
}
