package prorata.books.salesfile;

import static java.util.Objects.requireNonNullElse;

import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.io.InputStream;
import java.util.Locale;
import prorata.books.table.Table;
import prorata.books.table.Upload;
import prorata.refusal.Refusal;

/** A request whose body is a file. */
public final class FileRequest {
    private FileRequest() {}

    public static Upload receive(HttpServletRequest request) {
        if (requireNonNullElse(request.getHeader("Content-Type"), "")
                .toLowerCase(Locale.ROOT)
                .startsWith("multipart/")) {
            throw Table.multipart();
        }
        Upload.requireWithinLimit(request.getContentLengthLong());
        try (InputStream body = request.getInputStream()) {
            return Upload.receive(body);
        } catch (IOException e) {
            throw Refusal.malformed(
                    "The upload broke off before its end, and nothing was taken from it; send it again.");
        }
    }
}
