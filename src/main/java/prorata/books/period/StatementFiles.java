package prorata.books.period;

import jakarta.servlet.http.HttpServletResponse;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Iterator;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.io.output.CloseShieldOutputStream;
import org.springframework.stereotype.Service;
import prorata.books.statement.Letterhead;
import prorata.books.statement.PeriodStatement;
import prorata.books.statement.StatementPage;
import prorata.platform.value.Name;
import prorata.platform.value.Words;
import prorata.platform.web.Attachment;
import prorata.platform.web.DownloadTurns;

/** Sends a statement, or a zip of a period's, as a download. The caller has checked who may see them. */
@Service
public class StatementFiles {
    private static final int LONGEST_STEM = 60;
    private static final Pattern UNSAFE = Pattern.compile("[^\\p{L}\\p{M}\\p{N}_-]+");

    private final DownloadTurns singles = new DownloadTurns(4, "downloads of statements");
    private final DownloadTurns archives = new DownloadTurns(2, "downloads of archives");
    private final PeriodStatements statements;

    StatementFiles(PeriodStatements statements) {
        this.statements = statements;
    }

    public void send(String period, Name payee, StatementFormat format, HttpServletResponse response)
            throws IOException {
        singles.inTurn(() -> {
            PeriodStatements.Found found = statements.get(period, payee);
            Letterhead letterhead = statements.letterhead(period).orElse(null);
            format.write(found, letterhead, open(response, format, fileName(found.statement(), format)));
        });
    }

    public void sendArchive(String period, Set<StatementFormat> formats, HttpServletResponse response)
            throws IOException {
        archives.inTurn(() -> {
            Stream<ListedStatement> all = statements.all(period);
            writeArchive(
                    period,
                    all,
                    formats,
                    Attachment.open(response, "application/zip", "statements-" + period + ".zip"));
        });
    }

    public void writeArchive(String period, Set<StatementFormat> formats, OutputStream out) throws IOException {
        writeArchive(period, statements.all(period), formats, out);
    }

    /** Letters, digits and hyphens alone, so that it is safe in a header, a zip and a folder. */
    public static String fileName(PeriodStatement statement, StatementFormat format) {
        return safe(statement.payee().value()) + "-" + safe(statement.period().name()) + "." + Words.of(format);
    }

    /** The zip is finished only after its last statement, so that a failure does not leave one that looks whole. */
    private void writeArchive(
            String period, Stream<ListedStatement> all, Set<StatementFormat> formats, OutputStream out)
            throws IOException {
        Letterhead letterhead = statements.letterhead(period).orElse(null);
        OutputStream buffered = new BufferedOutputStream(out, 1 << 16);
        ZipOutputStream zip = new ZipOutputStream(buffered);
        zip.setLevel(Deflater.BEST_SPEED);

        // Two payees' names may differ only in case, or in what a file's name cannot hold. So each has a number.
        int number = 0;
        for (Iterator<ListedStatement> each = all.iterator(); each.hasNext(); ) {
            Optional<PeriodStatements.Found> found =
                    statements.find(period, each.next().summary().payee());
            number++;
            for (StatementFormat format : found.isPresent() ? formats : Set.<StatementFormat>of()) {
                PeriodStatement statement = found.orElseThrow().statement();
                ZipEntry entry =
                        new ZipEntry(String.format(Locale.ROOT, "%04d-%s", number, fileName(statement, format)));
                entry.setTimeLocal(LocalDateTime.ofInstant(statement.period().to(), ZoneOffset.UTC));
                zip.putNextEntry(entry);
                format.write(found.orElseThrow(), letterhead, CloseShieldOutputStream.wrap(zip));
                zip.closeEntry();
            }
        }
        zip.finish();
        buffered.flush();
    }

    private static OutputStream open(HttpServletResponse response, StatementFormat format, String fileName)
            throws IOException {
        if (format == StatementFormat.HTML) {
            response.setHeader("Content-Security-Policy", StatementPage.POLICY + "; frame-ancestors 'none'");
        }
        if (format == StatementFormat.HTML || format == StatementFormat.JSON) {
            response.setContentType(format.mediaType);
            return response.getOutputStream();
        }
        return Attachment.open(response, format.mediaType, fileName);
    }

    private static String safe(String text) {
        return UNSAFE.matcher(text)
                .replaceAll("-")
                .codePoints()
                .limit(LONGEST_STEM)
                .collect(StringBuilder::new, StringBuilder::appendCodePoint, StringBuilder::append)
                .toString();
    }
}
