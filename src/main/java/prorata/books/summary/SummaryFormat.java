package prorata.books.summary;

import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.OutputStream;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import prorata.books.summary.SummaryJournal.SummaryEntry;
import prorata.books.summary.SummaryJournal.SummaryPosting;
import prorata.platform.csv.CsvOutput;
import prorata.platform.value.Words;
import prorata.platform.web.Attachment;

/** The layouts of a summary journal, all CSV. Those of accounting programs leave out assets that are not money. */
public enum SummaryFormat {
    CSV("period", "date", "currency", "account", "description", "debit", "credit"),
    XERO(
            "*Narration",
            "*Date",
            "Description",
            "*AccountCode",
            "*TaxRate",
            "*Amount",
            "TrackingName1",
            "TrackingOption1",
            "TrackingName2",
            "TrackingOption2"),
    QUICKBOOKS("Journal No.", "Journal Date", "Account Name", "Description", "Debits", "Credits", "Currency");

    /** Of Xero's two forms, the one in which day and month cannot be confused. */
    private static final DateTimeFormatter XERO_DATE = DateTimeFormatter.ofPattern("dd MMM uuuu", Locale.US);

    private static final DateTimeFormatter QUICKBOOKS_DATE = DateTimeFormatter.ofPattern("MM/dd/uuuu", Locale.US);

    @SuppressWarnings("ImmutableEnumChecker") // It is never written to.
    private final String[] header;

    SummaryFormat(String... header) {
        this.header = header;
    }

    public void send(SummaryJournal journal, HttpServletResponse response) throws IOException {
        String name = "summary-" + journal.period() + (this == CSV ? "" : "-" + Words.of(this)) + ".csv";
        write(journal, Attachment.open(response, CsvOutput.MEDIA_TYPE, name));
    }

    public void write(SummaryJournal journal, OutputStream out) {
        CsvOutput csv = new CsvOutput(out, header);
        for (SummaryEntry entry : journal.entries()) {
            if (entry.money() || this == CSV) {
                entry.lines().forEach(line -> write(csv, journal, entry, line));
            }
        }
        csv.flush();
    }

    private void write(CsvOutput csv, SummaryJournal journal, SummaryEntry entry, SummaryPosting line) {
        switch (this) {
            case CSV ->
                csv.row(
                        journal.name(),
                        journal.date(),
                        entry.currency(),
                        line.account(),
                        line.description(),
                        line.debit(),
                        line.credit());
            // Its rows make one journal by their narration, and it has no column for the currency.
            case XERO ->
                csv.row(
                        "Prorata: " + journal.name() + ", in " + entry.currency()
                                + (entry.foreign() ? " (convert before posting)" : ""),
                        XERO_DATE.format(journal.date()),
                        line.description(),
                        line.account(),
                        journal.taxRate(),
                        line.amount(),
                        null,
                        null,
                        null,
                        null);
            case QUICKBOOKS ->
                csv.row(
                        "P" + journal.period() + "-" + entry.currency(),
                        QUICKBOOKS_DATE.format(journal.date()),
                        line.account(),
                        line.description() + ": " + journal.name(),
                        line.debit(),
                        line.credit(),
                        entry.currency());
        }
    }
}
