package prorata.books.reports;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import prorata.platform.csv.CsvOutput;
import prorata.platform.value.Words;
import prorata.refusal.Refusal;

public enum ReportFormat {
    JSON("application/json", "json"),
    CSV(CsvOutput.MEDIA_TYPE, "csv"),
    HTML("text/html; charset=utf-8", "html"),
    HLEDGER("text/plain; charset=utf-8", "journal");

    final String mediaType;
    final String extension;

    ReportFormat(String mediaType, String extension) {
        this.mediaType = mediaType;
        this.extension = extension;
    }

    /** The one that a file's extension suggests. */
    public static Optional<ReportFormat> ofFile(String name) {
        String lower = name.toLowerCase(Locale.ROOT);
        return Arrays.stream(values())
                .filter(format -> lower.endsWith("." + format.extension) || lower.endsWith("." + Words.of(format)))
                .findFirst();
    }

    Refusal notFor(String report, String choices) {
        return Refusal.malformed("format is " + Words.of(this) + ", but " + report + " comes as " + choices + ".");
    }
}
