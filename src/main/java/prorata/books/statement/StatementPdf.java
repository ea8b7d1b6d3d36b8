package prorata.books.statement;

import static prorata.books.statement.PdfPages.INK;
import static prorata.books.statement.PdfPages.LEFT;
import static prorata.books.statement.PdfPages.RIGHT;
import static prorata.books.statement.PdfPages.SOFT;
import static prorata.books.statement.PdfPages.WIDTH;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.io.output.CloseShieldOutputStream;
import org.apache.pdfbox.pdfwriter.compress.CompressParameters;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.jspecify.annotations.Nullable;

/** A statement as a PDF. The same statement and letterhead always give the same bytes. */
public final class StatementPdf {
    public static final String MEDIA_TYPE = "application/pdf";

    private static final int BRAND = 0x0f5c4d;
    private static final int BRAND_WASH = 0xe8f4ee;
    private static final int DEBT = 0xa3261c;
    private static final int DEBT_WASH = 0xfce9e6;
    private static final Lettering SMALL = new Lettering(8.5f, false, SOFT);
    private static final Lettering BODY = new Lettering(9, false, INK);
    private static final Lettering NOTICE = new Lettering(9.5f, true, 0x7a4b00);
    private static final float SENDER_WIDTH = 180;
    private static final float LOGO_HEIGHT = 46;
    private static final float INSET = 12;
    private static final float GUTTER = 26;

    private final PdfPages pages;

    private StatementPdf(PdfPages pages) {
        this.pages = pages;
    }

    public static void write(PeriodStatement statement, @Nullable Letterhead letterhead, OutputStream out)
            throws IOException {
        PrintedStatement printed = PrintedStatement.of(statement);
        try (PDDocument document = new PDDocument();
                OutputStream buffered = new BufferedOutputStream(CloseShieldOutputStream.wrap(out))) {
            PdfPages pages = new PdfPages(document);
            new StatementPdf(pages).draw(printed, letterhead);
            pages.finish((statement.period().previews() ? "Preview · " : "") + printed.period() + " · "
                    + printed.addressee() + (letterhead == null ? "" : " · " + letterhead.name()));
            document.getDocumentInformation().setTitle(printed.title());
            document.getDocumentInformation().setAuthor(letterhead == null ? null : letterhead.name());
            document.getDocumentCatalog().setLanguage("en");
            // Otherwise the file's id is made from the time of writing.
            document.setDocumentId(statement.period().to().toEpochMilli());
            document.save(buffered, CompressParameters.NO_COMPRESSION);
        }
    }

    private void draw(PrintedStatement printed, @Nullable Letterhead letterhead) throws IOException {
        float top = pages.y;
        if (letterhead != null) {
            sender(letterhead);
        }
        float senderEnd = pages.y;
        pages.y = top;
        addressee(printed, letterhead == null ? WIDTH : WIDTH - SENDER_WIDTH - GUTTER);
        pages.y = Math.max(pages.y, senderEnd) + 16;

        for (String notice : printed.notices()) {
            pages.fill(LEFT, pages.y, WIDTH, NOTICE.lineHeight() + INSET, 0xfdf1d6);
            pages.text(notice, LEFT + INSET, pages.y + INSET / 2, NOTICE);
            pages.y += NOTICE.lineHeight() + INSET + 8;
        }
        for (PrintedAccount account : printed.accounts()) {
            account(account);
            pages.y += 20;
        }
        for (PrintedTable table : printed.tables()) {
            new PdfTable(pages, table, LEFT, WIDTH).draw();
            pages.y += 18;
        }
    }

    private void sender(Letterhead letterhead) throws IOException {
        PdfLogo logo = letterhead.logo() == null ? null : PdfLogo.of(letterhead.logo());
        if (logo != null) {
            float scale = Math.min(SENDER_WIDTH / logo.width, LOGO_HEIGHT / logo.height);
            pages.logo(logo, RIGHT - logo.width * scale, pages.y, logo.width * scale, logo.height * scale);
            pages.y += logo.height * scale + 6;
        }
        senderLine(letterhead.name(), new Lettering(10.5f, true, INK));
        Stream.of(letterhead.address(), letterhead.email())
                .flatMap(text -> text == null ? Stream.empty() : text.lines())
                .filter(line -> !line.isBlank())
                .forEach(line -> senderLine(line.strip(), SMALL));
    }

    private void senderLine(String text, Lettering lettering) {
        for (String line : lettering.wrap(text, SENDER_WIDTH)) {
            pages.textEndingAt(line, RIGHT, pages.y, lettering);
            pages.y += lettering.lineHeight();
        }
    }

    private void addressee(PrintedStatement printed, float room) throws IOException {
        pages.paragraph("Statement · " + printed.period(), LEFT, room, new Lettering(11, true, BRAND));
        Lettering name = new Lettering(22, true, INK);
        pages.paragraph(
                printed.addressee(), LEFT, room, name.width(printed.addressee()) > room ? name.scaled(0.7f) : name);
        pages.y += 3;
        for (String line : printed.about()) {
            pages.paragraph(line, LEFT, room, SMALL);
        }
    }

    private void account(PrintedAccount account) throws IOException {
        int colour = account.debt() ? DEBT : BRAND;
        Lettering headline = new Lettering(9.5f, true, colour);
        Lettering amount = new Lettering(22, true, colour);
        float half = (WIDTH - GUTTER) / 2;
        amount = amount.scaled(Math.min(1, (half - INSET) / amount.width(account.amount())));
        List<String> explanation = account.sentences().stream()
                .flatMap(sentence -> BODY.wrap(sentence, half - INSET).stream())
                .toList();
        float sumHeight = headline.lineHeight() + amount.lineHeight();
        float explanationHeight = explanation.size() * BODY.lineHeight();
        float height = Math.max(sumHeight, explanationHeight) + 2 * INSET - 4;
        float tables =
                Math.max(PdfTable.compactHeight(account.movements()), PdfTable.compactHeight(account.standing()));
        pages.makeRoom(height + 8 + tables);

        pages.fill(LEFT, pages.y, WIDTH, height, account.debt() ? DEBT_WASH : BRAND_WASH);
        float top = pages.y + (height - sumHeight) / 2 + 1;
        pages.text(account.headline(), LEFT + INSET, top, headline);
        pages.text(account.amount(), LEFT + INSET, top + headline.lineHeight(), amount);
        top = pages.y + (height - explanationHeight) / 2;
        for (String line : explanation) {
            pages.text(line, RIGHT - half, top, BODY);
            top += BODY.lineHeight();
        }

        top = pages.y + height + 8;
        pages.y = top;
        new PdfTable(pages, account.movements(), LEFT, half).drawCompactly();
        float end = pages.y;
        pages.y = top;
        new PdfTable(pages, account.standing(), RIGHT - half, half).drawCompactly();
        pages.y = Math.max(pages.y, end);
    }
}
