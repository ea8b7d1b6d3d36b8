package prorata.intake.importing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;
import static prorata.intake.importing.Importer.counts;
import static prorata.intake.importing.Importer.faults;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.text.Normalizer;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import prorata.platform.store.Store;
import prorata.platform.value.Hash;
import prorata.platform.value.Id;
import prorata.platform.value.Name;
import prorata.platform.value.Sha256;
import prorata.support.Answer;
import prorata.support.Client;
import prorata.support.TestLedger;

class SavedFormsTest {
    @RegisterExtension
    static final TestLedger LEDGER = new TestLedger();

    private static final String OPTIONS = "asset=EUR&amount=Amount&date=Date&role.seller=Artist";
    private static final String CLEAN = """
            Date,Artist,Amount,Note
            2025-03-14,Björk,1653.75,
            2025-03-02,Zoë,-5.50,returned
            2025-03-21,,4626.81,
            """;

    private final Importer importer = Importer.on(LEDGER);

    @Test
    void everyFormHasTheSameTotalsAndTheSameIdentities() throws IOException {
        List<byte[]> forms = new ArrayList<>(List.of(workbook("Sales")));
        Stream.of("UTF-16", "UTF-16LE", "x-UTF-16LE-BOM", "windows-1252")
                .forEach(name -> forms.add(CLEAN.getBytes(Charset.forName(name))));
        Stream.of(
                        "\uFEFF" + CLEAN,
                        CLEAN.replace("\n", "\r\n"),
                        CLEAN.replace('\n', '\r'),
                        CLEAN.strip(),
                        CLEAN.replace("2025-03-", "202503"),
                        CLEAN.replace(',', '\t'),
                        CLEAN.replace(",", " ; "),
                        Normalizer.normalize(CLEAN, Normalizer.Form.NFD),
                        "Sales, March\nAmount,3\n\n" + CLEAN.replace(",\n", "\n\n")
                                + ",,,\nTotal,,6275.06\nMade by the shop, in April\n",
                        CLEAN + ",,6275.06,\n```\n",
                        """
                sep=;
                NOTE;AMOUNT;ARTIST;DATE;
                --;1.653,75 €;Björk;14.03.2025;
                returned;-€5,50;Zoë;02.03.2025;
                --;4.626,81 €;--;21.03.2025;
                """,
                        """
                "Date","Artist","Amount","Note"
                "3/14/25","Björk","1,653.75",""
                "3/2/25","Zoë","(5.50)","returned"
                "Date","Artist","Amount","Note"
                "3/21/25","","4,626.81",""
                """,
                        """
                Date\tArtist\tAmount\tNote
                14 March 2025\tBjörk\t1\u00A0653,75
                Mar 2, 2025\tZoë\t5,5-\treturned
                21-Mar-25\t\t4 626,81
                """)
                .forEach(text -> forms.add(text.getBytes(UTF_8)));
        for (byte[] form : forms) {
            Answer preview = importer.send(OPTIONS + "&dry_run=true", form).expect(200);
            assertThat(preview.at("/totals/EUR"))
                    .as(new String(form, UTF_8))
                    .isEqualTo("{\"sales\":\"6280.56\",\"refunds\":\"5.50\",\"net\":\"6275.06\"}");
        }
        importer.send(OPTIONS, CLEAN).expect(201);
        for (byte[] form : forms) {
            assertThat(counts(importer.send(OPTIONS, form).expect(201)))
                    .as(new String(form, UTF_8))
                    .isEqualTo("completed 0 0 0 3 0");
        }
    }

    /** A slash stands for a line break and a bar for a slash. */
    @ParameterizedTest
    @CsvSource(delimiter = '#', commentCharacter = '~', quoteCharacter = '`', textBlock = """
            amount/1.234/12                              #              # option decimal    # decimal=comma   # 1246.00
            amount/1.50/2,50/3.50                        #              # Row 3             #                 #
            day,amount/01|02|2025,1                      # date=day     # option date_order # date_order=dmy  # 1.00
            day,amount/13|01|2025,1/01|13|2025,1         # date=day     # does not fit      #                 #
            day,amount/2999-01-01,1                      # date=day     # in the future     #                 #
            day,amount/2025-01-01 10:00 IST,1            # date=day     # option timezone   # timezone=+05:30 # 1.00
            amount/0.125/0.135/0.001                     #              # round=half_even   # round=half_even # 0.26
            amount/€5.00                                 #              # marked €          #                 #
            amount/1e999999999                           #              # not an amount     #                 #
            amount/99999999999999999999                  #              # largest amount    #                 #
            item,amount/mug,1,653.75                     #              # has 3 cells       #                 #
            seller,amount,note/Ada,1,653.75,             #              # has 4 cells       #                 #
            seller,amount,note/Ada,1,653.75,/Bo,2,100.00, #             # has 4 cells       #                 #
            seller,amount,note,tag/Bo,5,,/Ada,1,653.75,, #              # has 5 cells       #                 #
            buyer,who,n,amount,note/Lee,bo,1,5,/Smith, John,ada,2,50.00, # role.seller=who # has 6 cells # #
            who,day,amount/al,2025-01-30,10/bo,2025-01-30,20/Total,2025-01-30,30/al,2025-01-31,5/Total,2025-01-31,5 # date=day # 2 bad rows # where=who!=Total # 35.00
            day,who,amount/2025-01-30,al,10/2025-01-30,bo,20/2025-01-31,Total,30 # date=day # total or a sale # where=who!=Total # 30.00
            day,who,amount/20250130,al,10/20250130,bo,20/20250131,Total,30 # date=day # total or a sale # where=who!=Total # 30.00
            day,who,amount/2025-01-30,al,10/2025-01-30,bo,20/2025-01-30,Day total,30 # # total or a sale # #
            item,amount/mug,/pen,2                       #              # amount is empty   # where=item!=mug # 2.00
            item,amount/mug,1/pen,2/Total,4              #              # add up to 3       #                 #
            item,amount/mug,1/pen,2/March total,3        #              # total or a sale   #                 #
            who,amount/al,1/bo,2/,3                      # role.seller=who # total or a sale #                #
            who,day,amount/al,2025-01-01,1/bo,2025-01-01,2/Total,2025-01-31,3 # date=day # total or a sale # #
            item,amount/"mug,1/pen,2                     #              # not closed        #                 #
            item,amount/"mug,1/pen,2/ruler 12",3         #              # whole rows        #                 #
            amount,Amount,amount/1,2,3                   #              # number of one     #                 #
            id,item,amount/1,mug,5/A-2                   #              # amount is empty   #                 #
            """)
    void doubtStopsTheFileAndNamesTheRemedy(String file, String options, String cause, String remedy, String net) {
        String query = "dry_run=true&asset=USD&amount=amount&" + requireNonNullElse(options, "");
        String text = file.replace('/', '\n').replace('|', '/');
        assertThat(importer.send(query, text).refused(422, "invalid_file")).contains(cause);
        if (remedy != null) {
            assertThat(importer.send(query + "&" + remedy, text).at("/totals/USD/net"))
                    .isEqualTo(net);
        }
    }

    @Test
    void rowsThatOnlyLookOddAreKept() {
        String options = "dry_run=true&asset=USD&amount=amount";
        assertThat(counts(importer.send(options, "seller,amount\nTotal,5\nAda,5\nTotal Recall,11\n")))
                .isEqualTo("completed 3 0 0 0 0");
        assertThat(counts(importer.send(options, "title\tamount\n\"Weird\" Tales\t5\n\"Open\t5\n12\"\t5\n")))
                .isEqualTo("completed 3 0 0 0 0");
        assertThat(counts(importer.send(options, "address,amount\n\"1 High St,\nLeeds, UK\",5\nx,5,paid\ny,--\n")))
                .isEqualTo("completed 2 0 1 0 0");
        assertThat(counts(importer.send(
                        options + "&where=state=paid|sent&where=shop=1",
                        "state,shop,amount\nPAID,1.0,5\nsent,2,5\nopen,1,x\n")))
                .isEqualTo("completed 1 0 2 0 0");
        assertThat(importer.send(
                                options,
                                "who,item,amount\nal,mug,1\nal,pen,2\nal Total,,3\nbo,mug,4\nbo Total,,4\nGrand Total,,7\n")
                        .at("/totals/USD/net"))
                .isEqualTo("7.00");
        assertThat(faults(importer.send("asset=USD&amount=q*p", "q,p\n-1,-5\n")))
                .singleElement()
                .asString()
                .contains("Both factors");
    }

    @Test
    void aSpareDelimiterOnEveryRowAndADatedSellerCalledTotalAreOrdinary() {
        String options = "dry_run=true&asset=USD&amount=amount&date=day&role.seller=who";
        assertThat(counts(importer.send(
                        options, "day,amount,who\n2025-01-30,5,al,\n2025-01-30,7,Total,\n2025-01-31,2,,\n")))
                .isEqualTo("completed 3 0 0 0 0");
    }

    @Test
    void aSpreadsheetsErrorIsNeitherAPayeeNorAnId() {
        assertThat(faults(importer.send(
                        "asset=USD&amount=amount&id=id&role.seller=who",
                        "id,who,amount\n#1001,#N/A,1\n#REF!,al,2\n#1003,#DIV/0!,4\n#A4,al,8\n")))
                .hasSize(3)
                .allMatch(fault -> fault.contains("spreadsheet's error"));
    }

    @Test
    void theGivenZoneSettlesAnAmbiguousAbbreviationOnly() {
        importer.send(
                        "asset=USD&amount=amount&date=day&reference=order&timezone=Asia/Shanghai",
                        "order,day,amount\nzoned,2025-01-05 10:00 CST,1\nzoned,2025-01-05 10:00 PST,2\n")
                .expect(201);
        assertThat(importer.api().get("/distributions?reference=zoned").each("/data", "occurred_at"))
                .containsExactlyInAnyOrder("2025-01-05T02:00:00Z", "2025-01-05T18:00:00Z");
    }

    @Test
    void anotherCodePageOrASecondSheetNeedsItsOption() throws IOException {
        byte[] cyrillic = "Date,Artist,Amount\n2025-01-05,Иванов,10\n".getBytes(Charset.forName("windows-1251"));
        assertThat(importer.send(OPTIONS, cyrillic).refused(422, "invalid_file"))
                .contains("option encoding");
        importer.send(OPTIONS + "&encoding=windows-1251", cyrillic).expect(201);
        importer.api().get("/payees/" + Client.encode("Иванов")).expect(200);
        assertThat(importer.send(OPTIONS, workbook("March", "April")).refused(422, "invalid_file"))
                .contains("'March', 'April'", "option sheet");
        assertThat(importer.send(
                                "dry_run=true&asset=EUR&amount=Amount&sheet=april&where=Note=none",
                                workbook("March", "April"))
                        .at("/rows"))
                .isEqualTo("3");
    }

    @Test
    void identitiesNeverChange() {
        Answer done = importer.post(
                        "asset=USD&amount=amount&wait=true&feed=pinned",
                        "Day,Item,Amount\n31 Jan 2025,Mug,\"1,200.50\"\n".getBytes(UTF_8))
                .expect(201);
        Hash values = new Sha256()
                .text("6:amount6:1200.53:day16:2025-01-31T00:004:item3:Mug")
                .finish();
        Hash digest = new Sha256()
                .text("values")
                .text("pinned")
                .bytes(values.bytes())
                .number(1)
                .finish()
                .firstBytes(16);
        assertThat(counts(done)).isEqualTo("completed 1 0 0 0 0");
        assertThat(LEDGER.bean(Store.class)
                        .<List<String>>read(view -> view.list(
                                "SELECT identity FROM imported_rows WHERE amount = 120050",
                                row -> row.hash("identity").toString())))
                .containsExactly("%08x".formatted("2025-01-31T00".hashCode()) + digest);
        assertThat(Hash.of(RowIdentity.ofId(new Name("pinned"), "1001").bytes()))
                .hasToString("%08x".formatted("10".hashCode())
                        + new Sha256()
                                .text("id")
                                .text("pinned")
                                .text("1001")
                                .finish()
                                .firstBytes(16));
    }

    @Test
    void fingerprintsNeverChange() {
        String file = IntStream.rangeClosed(1, 20)
                .mapToObj(amount -> "2025-01-31,Mug," + amount + "\n")
                .collect(Collectors.joining("", "Day,Item,Amount\n", ""));
        Id id = new Id(Long.parseLong(importer.send("asset=USD&amount=Amount&date=Day&item=Item", file)
                .expect(201)
                .id()));

        assertThat(LEDGER.bean(Store.class)
                        .<Fingerprint>read(
                                view -> ImportTable.get(view, id).plan().fingerprint()))
                .isEqualTo(new Fingerprint(
                        "42qyghz13jhonesqboht45tyqa",
                        "42qyghz13jhonesqboht45tyqa",
                        null,
                        "4na6jtbfpzbxz64y6h7hpa6mss"));
    }

    private static byte[] workbook(String... sheets) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (Workbook workbook = new Workbook(bytes, "Test", "1.0")) {
            workbook.newWorksheet("Cover").value(0, 0, "Sales for March");
            for (String name : sheets) {
                Worksheet sheet = workbook.newWorksheet(name);
                List<String> lines = CLEAN.lines().toList();
                for (int row = 0; row < lines.size(); row++) {
                    String[] cells = lines.get(row).split(",", -1);
                    for (int column = 0; column < cells.length; column++) {
                        sheet.value(row, column, cells[column]);
                    }
                    if (row > 0) {
                        sheet.value(row, 0, LocalDateTime.parse(cells[0] + "T00:00"));
                        sheet.style(row, 0).format("dd/mm/yyyy").set();
                        sheet.value(row, 2, Double.valueOf(cells[2]));
                    }
                }
            }
        }
        return bytes.toByteArray();
    }
}
