package prorata.books.statement;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static prorata.books.statement.MadeUp.QUARTER;
import static prorata.books.statement.MadeUp.balance;
import static prorata.books.statement.MadeUp.item;
import static prorata.books.statement.MadeUp.sum;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.pdfbox.Loader;
import org.apache.pdfbox.cos.COSName;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.graphics.image.PDImageXObject;
import org.apache.pdfbox.text.PDFTextStripper;
import org.apache.pdfbox.text.TextPosition;
import org.junit.jupiter.api.Test;
import prorata.books.statement.PeriodStatement.StatedPeriod;
import prorata.platform.organisation.Logo;

class StatementFormsTest {
    @Test
    void opensWithWhatIsOwedAndWhy() throws IOException {
        String[] inOrder = {
            "The Harbour Lights",
            "Payable to you now 1,495.76 EUR",
            "185.20 EUR is on hold",
            "Opening balance 412.80 Earnings 2,318.46 Refunds −37.50 Recoupment −600.00 Payments to you −412.80"
                    + " Closing balance 1,680.96",
            "Payable now 1,495.76 On hold 185.20 On its way to you 0.00 Closing balance 1,680.96",
            "Low Tide 407,304 1,966.37 −37.50 1,928.87 Low Tide (vinyl) LP-014 112 1,050.00 −37.50 1,012.50",
            "Paper Boats",
            "夜の港 (Tokyo session)",
            "Total 558,681 2,318.46 −37.50 2,280.96",
            "Spotify 441,209 861.30 861.30",
            "Low Tide advance EUR 450.00 150.00 −600.00 0.00",
            "Between 1 September 2026 and 28 October 2026 105.00 EUR",
            "March 2026 250,301",
            "Other 308,380"
        };
        for (String text : bothForms(MadeUp.example())) {
            assertThat(text).containsSubsequence(inOrder).contains("Example Records 1 Sample Street");
            assertThat(text).doesNotContain("preview", "You owe", "Nothing was");
        }
    }

    @Test
    void aDebtReadsAsADebt() throws IOException {
        Map<String, StatedBalance> balances = Map.of(
                "JPY", balance("100 5000 9000 0 0 0 0 500 0 0"),
                "USD", balance("0.00 50.00 20.00 0.00 0.00 0.00 0.00 50.00 0.00 0.00"));

        for (String text : bothForms(MadeUp.of(QUARTER, "Ana", balances, List.of()))) {
            assertThat(text)
                    .containsSubsequence(
                            "You owe 3,900 JPY",
                            "On hold 500 On its way to you 0 Owed by you −4,400 Closing balance −3,900",
                            "Payable to you now 0.00 USD",
                            "You owe 20.00 USD");
        }
    }

    @Test
    void aPreviewAndAnEmptyPeriodSaySo() throws IOException {
        StatedPeriod open = new StatedPeriod(StatedPeriod.OPEN, "Open", null, QUARTER.to());

        for (String text : bothForms(MadeUp.of(open, "Ana", Map.of(), List.of()))) {
            assertThat(text).contains("This is a preview", "Nothing was earned, refunded or paid in this period.");
        }
    }

    @Test
    void aFineAssetKeepsEveryDecimal() throws IOException {
        PeriodStatement statement = MadeUp.of(
                QUARTER,
                "Ana",
                Map.of("USD8", balance("0.00000000 12.00000301 0 0 0 0 0 0 0 12.00")),
                List.of(
                        item("a", "Loud", null, sum("USD8", 9, "12.000003009996", "0")),
                        item("b", "Quiet", null, sum("USD8", 1, "0.000000000004", "0"))));

        for (String text : bothForms(statement)) {
            assertThat(text)
                    .contains("Earnings 12.00000301", "Carried forward 0.00000301", "Quiet b 1 0.000000000004")
                    .contains("Total 10 12.000003010000", "Payable to you now 12.00 USD ")
                    .doesNotContain("USD8");
        }
    }

    @Test
    void twinsAreToldApartAndAnAssetWithNothingInItIsLeftOut() throws IOException {
        Map<String, StatedBalance> balances = Map.of(
                "GBP", balance("0 0 0 0 0 0 0 0 0 0"),
                "USD", balance("0 1.00 0 0 0 0 0 0 0 1.00"),
                "USD8", balance("0 2.00 0 0 0 0 0 0 0 2.00"));

        for (String text : bothForms(MadeUp.of(QUARTER, "Ana", balances, List.of()))) {
            assertThat(text)
                    .contains("now 1.00 USD None", "now 2.00 USD (USD8)")
                    .doesNotContain("GBP");
        }
    }

    @Test
    void namesInOtherScriptsCanBeReadAndAMissingLetterShows() throws IOException {
        List<String> titles = List.of("Θάλασσα", "Оркестр", "日本の夜", "简体 繁體", "Tiếng Việt", "ქართული", "שלום", "سلام");
        PeriodStatement unknown = MadeUp.titled("Ana", List.of("go ไทย 🎺\u0007\uD800 on\u200d"));

        assertThat(text(pdf(MadeUp.titled("坂本 Ζωή", titles), null)))
                .contains(titles)
                .contains("坂本 Ζωή")
                .doesNotContain("□");
        assertThat(text(pdf(unknown, null))).contains("go □□□ □□□ on item-0");
    }

    @Test
    void arabicIsJoinedAndRunsFromTheRight() {
        // Seen, then lam with alef as one sign, then a meem that stands alone.
        assertThat(RightToLeft.asSeen("سلام")).isEqualTo("\uFEE1\uFEFC\uFEB3");
        assertThat(RightToLeft.asSeen("ببب")).isEqualTo("\uFE90\uFE92\uFE91");
        assertThat(RightToLeft.asSeen("אב (גד) 12")).isEqualTo("12 (דג) בא");
    }

    @Test
    void longTextAndHugeFiguresStayOnThePaper() throws IOException {
        String huge = "92233720368547758.0712345678";
        PeriodStatement statement = MadeUp.of(
                QUARTER,
                "W".repeat(200),
                Map.of("USD8", balance("0 " + huge + " 0 0 0 0 0 0 0 " + huge)),
                List.of(item("i".repeat(100), "Ж".repeat(500), "A long way ".repeat(40), sum("USD8", 1, huge, huge))));
        PDFTextStripper measuring = new PDFTextStripper() {
            @Override
            protected void processTextPosition(TextPosition letter) {
                assertThat(letter.getX()).isGreaterThan(PdfPages.LEFT - 1);
                assertThat(letter.getEndX()).isLessThan(PdfPages.RIGHT + 1);
                super.processTextPosition(letter);
            }
        };

        try (PDDocument document = Loader.loadPDF(pdf(statement, MadeUp.letterhead()))) {
            assertThat(measuring.getText(document).chars().filter(letter -> letter == 'Ж'))
                    .hasSize(500);
        }
    }

    @Test
    void everyPageOfManyIsNumberedAndRepeatsTheHeadings() throws IOException {
        try (PDDocument document = Loader.loadPDF(pdf(MadeUp.ofItems(200), null))) {
            int pages = document.getNumberOfPages();
            assertThat(pages).isBetween(5, 7);
            PDFTextStripper stripper = new PDFTextStripper();
            assertThat(stripper.getText(document))
                    .contains(IntStream.range(0, 200)
                            .mapToObj(n -> "item-" + n + " 3 1.00")
                            .toList())
                    .contains("Total 600 200.00");
            for (int page = 1; page <= pages; page++) {
                stripper.setStartPage(page);
                stripper.setEndPage(page);
                assertThat(stripper.getText(document)).contains("Units Earnings", "Page " + page + " of " + pages);
            }
        }
    }

    @Test
    void theSameStatementGivesTheSameBytesOnAnyThread() throws IOException {
        Letterhead letterhead = MadeUp.letterhead();
        byte[] first = pdf(MadeUp.example(), letterhead);

        assertThat(IntStream.range(0, 12).parallel().mapToObj(n -> {
                    pdf(MadeUp.titled("Другой " + n, List.of("別の曲")), null);
                    return pdf(MadeUp.example(), letterhead);
                }))
                .allMatch(again -> Arrays.equals(first, again));
    }

    @Test
    void theLogoIsPutOnWhiteAndABrokenOneIsLeftOut() throws IOException {
        Letterhead broken = new Letterhead("Label", null, null, new Logo("image/png", new byte[] {1, 2}));

        try (PDDocument document = Loader.loadPDF(pdf(MadeUp.example(), MadeUp.letterhead()))) {
            PDImageXObject logo =
                    (PDImageXObject) document.getPage(0).getResources().getXObject(COSName.getPDFName("Logo"));
            assertThat(logo.getWidth()).isEqualTo(450);
            assertThat(logo.getImage().getRGB(0, 0)).isEqualTo(0xffffffff);
            assertThat(logo.getImage().getRGB(225, 20)).isEqualTo(0xff0f5c4d);
        }
        assertThat(text(pdf(MadeUp.example(), broken))).contains("Label", "1,495.76 EUR");
    }

    @Test
    void usersTextStaysTextInThePage() throws IOException {
        String markup = "<script>alert(1)</script>";
        Letterhead letterhead =
                new Letterhead(markup, markup, markup, MadeUp.letterhead().logo());

        assertThat(page(MadeUp.titled(markup, List.of(markup, "[[${7*7}]]")), letterhead))
                .doesNotContain("<script")
                .contains("&lt;script&gt;", "[[${7*7}]]")
                .contains("src=\"data:image/png;base64,"
                        + Base64.getEncoder().encodeToString(letterhead.logo().content()));
    }

    private static List<String> bothForms(PeriodStatement statement) throws IOException {
        Letterhead letterhead = MadeUp.letterhead();
        String page = page(statement, letterhead).replaceAll("(?s)<head>.*</head>|<[^>]*>", " ");
        return List.of(text(pdf(statement, letterhead)), page.replaceAll("\\s+", " "));
    }

    private static String page(PeriodStatement statement, Letterhead letterhead) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        StatementPage.write(statement, letterhead, out);
        return out.toString(UTF_8);
    }

    private static byte[] pdf(PeriodStatement statement, Letterhead letterhead) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        try {
            StatementPdf.write(statement, letterhead, out);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return out.toByteArray();
    }

    private static String text(byte[] pdf) throws IOException {
        try (PDDocument document = Loader.loadPDF(pdf)) {
            return new PDFTextStripper().getText(document).replaceAll("\\s+", " ");
        }
    }
}
