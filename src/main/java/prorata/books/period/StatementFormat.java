package prorata.books.period;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import prorata.books.statement.Letterhead;
import prorata.books.statement.LinesCsv;
import prorata.books.statement.LinesWorkbook;
import prorata.books.statement.PeriodStatement;
import prorata.books.statement.StatementPage;
import prorata.books.statement.StatementPdf;
import prorata.platform.csv.CsvOutput;
import prorata.platform.json.Json;
import prorata.platform.value.Words;
import prorata.refusal.Refusal;

public enum StatementFormat {
    JSON("application/json"),
    HTML("text/html; charset=utf-8"),
    PDF("application/pdf"),
    CSV(CsvOutput.MEDIA_TYPE),
    XLSX("application/vnd.openxmlformats-officedocument.spreadsheetml.sheet");

    final String mediaType;

    StatementFormat(String mediaType) {
        this.mediaType = mediaType;
    }

    /** As in {@code pdf,csv}. */
    public static Set<StatementFormat> listed(String formats) {
        Set<StatementFormat> listed = EnumSet.noneOf(StatementFormat.class);
        for (String word : formats.split(",", -1)) {
            listed.add(Arrays.stream(values())
                    .filter(format -> Words.of(format).equals(word))
                    .findFirst()
                    .orElseThrow(() -> Refusal.malformed("format has " + Refusal.quote(word)
                            + "; give json, html, pdf, csv or xlsx, or several with commas between.")));
        }
        return listed;
    }

    public void write(PeriodStatements.Found found, @Nullable Letterhead letterhead, OutputStream out)
            throws IOException {
        PeriodStatement statement = found.statement();
        switch (this) {
            case JSON -> out.write(Json.bytes(statement));
            case HTML -> StatementPage.write(statement, letterhead, out);
            case PDF -> StatementPdf.write(statement, letterhead, out);
            case CSV -> LinesCsv.write(statement, found.lines(), out);
            case XLSX -> LinesWorkbook.write(statement, found.lines(), out);
        }
    }
}
