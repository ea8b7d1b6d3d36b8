package prorata.rails;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static prorata.rails.IsoSchemas.texts;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import prorata.ledger.payee.PayTo;
import prorata.ledger.payee.PayToRequest;
import prorata.ledger.payee.Rail;
import prorata.ledger.payee.Recipient;
import prorata.ledger.payout.Payment;
import prorata.ledger.payoutrun.FileHeading;
import prorata.ledger.payoutrun.PaymentFormat;
import prorata.platform.organisation.AchAccount;
import prorata.platform.organisation.Organisation;
import prorata.platform.value.Id;
import prorata.platform.value.Name;
import prorata.platform.value.Times;
import prorata.support.Answer;
import prorata.support.Behaviour;
import prorata.support.Client;
import prorata.support.TestLedger;
import prorata.support.Together;

@Behaviour
class PaymentFilesTest {
    @RegisterExtension
    static final TestLedger LEDGER = new TestLedger().reconciled();

    private static final List<String> AWKWARD = List.of(
            "Zoë O\\u0027Neil & <Sons> \\\"Ltd\\\"",
            "Łukasz Großmann",
            "Пётр Чайковский",
            "坂本",
            "🎵 !!!",
            "x".repeat(200));

    private final Client api = LEDGER.admin();
    private final Payroll payroll = new Payroll(api);

    @BeforeEach
    void organise() {
        payroll.organise(Payroll.ORGANISATION);
    }

    @ParameterizedTest
    @CsvSource({"'', 09", "?version=03, 03"})
    void aSepaFileIsValidWhateverTheNames(String query, String version) {
        List<String> payees = new ArrayList<>(AWKWARD.stream()
                .map(name -> payroll.payee(name, Payroll.SEPA, "10.01", "EUR"))
                .toList());
        payees.add(payroll.payee(
                "Ada", "{'rail':'sepa','iban':'FR1420041010050500013M02606','bic':'PSSTFRPP'}", "999999999.99", "EUR"));
        Payroll.Run run = payroll.run("sepa", "EUR", payees);

        Answer file = api.post(run.path() + "/export" + query).expect(200);

        String xml = IsoSchemas.requireValid("pain.001.001." + version, file.body());
        assertThat(file.header("Content-Disposition")).contains("payout-run-" + run.id() + ".xml");
        assertThat(texts("Nm", xml))
                .containsExactlyInAnyOrder(
                        "Bjork + Son Records",
                        "Bjork + Son Records",
                        "Zoe O'Neil + Sons Ltd",
                        "Lukasz Grossmann",
                        "Petr Chaykovskiy",
                        "BanBen",
                        payees.get(4),
                        "x".repeat(70),
                        "Ada");
        assertThat(texts("CtrlSum", xml)).containsExactly("1000000060.05", "1000000060.05");
        assertThat(texts("NbOfTxs", xml)).containsExactly("7", "7");
        assertThat(texts("EndToEndId", xml))
                .containsExactlyInAnyOrderElementsOf(
                        run.keys().stream().map(key -> key.substring(0, 32)).toList());
        assertThat(texts("MsgId", xml))
                .containsExactly("M" + texts("EndToEndId", xml).get(0));
        assertThat(payroll.states(run)).containsOnly("processing");
    }

    @Test
    void onePaymentMakesAWholeFile() {
        LocalDate day = Times.day(LEDGER.clock.instant()).plusDays(9);
        payroll.organise(Payroll.ORGANISATION.replace("4300'", "4300','bic':'ABNANL2A'"));

        String xml = api.post(payroll.sepa("0.01").path() + "/export?execute_on=" + day)
                .expect(200)
                .body();

        IsoSchemas.requireValid("pain.001.001.09", xml);
        assertThat(Stream.of("Dt", "InstdAmt", "BICFI", "IBAN").flatMap(element -> texts(element, xml).stream()))
                .containsExactly(day.toString(), "0.01", "ABNANL2A", "NL91ABNA0417164300", Payroll.IBAN);
    }

    @Test
    void anotherParserReadsANachaFileBack() throws IOException {
        List<String> payees = new ArrayList<>(AWKWARD.stream()
                .map(name -> payroll.payee(name, Payroll.ACH, "10.01", "USD"))
                .toList());
        payees.add(payroll.payee(
                "Ada",
                "{'rail':'ach','routing':'121000358','account':'00000000000000017','type':'savings'}",
                "99999999.99",
                "USD"));
        Payroll.Run run = payroll.run("ach", "USD", payees);

        ParsedNacha file = ParsedNacha.of(payroll.export(run));

        assertThat(file.each("receivingCompanyName"))
                .containsExactlyInAnyOrder(
                        "ZOE O'NEIL & SONS LTD",
                        "LUKASZ GROSSMANN",
                        "PETR CHAYKOVSKIY",
                        "BANBEN",
                        payees.get(4).toUpperCase(Locale.ROOT),
                        "X".repeat(22),
                        "ADA");
        assertThat(file.each("transactionCode", "receivingDFIIdentification", "checkDigit", "dfiAccount", "amount"))
                .containsOnly("22 1100001 5 123456789012 1001", "32 12100035 8 00000000000000017 9999999999");
        assertThat(file.each("identificationNumber"))
                .containsExactlyInAnyOrderElementsOf(run.keys().stream()
                        .map(key -> key.substring(0, 15).toUpperCase(Locale.ROOT))
                        .toList());
        assertThat(ParsedNacha.join(
                        file.batch(), "companyName", "companyId", "entryClassCode", "originatingDFIIdentification"))
                .isEqualTo("BJORK & SON RECO 1234567890 PPD 02100002");
        assertThat(ParsedNacha.join(file.header(), "destination", "origin", "destinationName"))
                .isEqualTo(" 021000021 1234567890 FIRST HARBOUR BANK");

        ParsedNacha next = ParsedNacha.of(payroll.export(payroll.ach("0.01")));
        assertThat(next.each("amount")).containsExactly("1");
        assertThat(next.header().get("idModifier")).isNotEqualTo(file.header().get("idModifier"));
    }

    @Test
    void aNachaFileKeepsTenDigitsOfItsHashAndRefusesWhatItHasNoRoomFor() throws IOException {
        PayTo far = new PayToRequest("ach", null, null, "322271627", "1", "checking", null, null).check();
        PaymentFormat nacha = format(Rail.ACH);
        ByteArrayOutputStream out = new ByteArrayOutputStream();

        nacha.write(heading(35), () -> payments(406, far, "1.00"), out);

        nacha.check(payments(100, far, "99999999.99"));
        assertThatThrownBy(() -> nacha.check(payments(101, far, "99999999.99")))
                .hasMessageContaining("come to 10099999998.99");
        assertThatThrownBy(() -> nacha.check(heading(36))).hasMessageContaining("only 36");
        assertThat(ParsedNacha.of(out.toString(UTF_8)).entries()).hasSize(406);
    }

    @Test
    void payPalsFileHasNoHeaderAndComesInPartsBeyondFiveThousand() throws IOException {
        Payroll.Run run = payroll.run(
                "paypal",
                "GBP",
                List.of(payroll.payee("Ada", "{'rail':'paypal','email':'ada@example.com'}", "1234.5", "GBP")));
        assertThat(payroll.export(run))
                .isEqualTo("ada@example.com,1234.50,GBP," + run.keys().get(0).substring(0, 30) + ",Payout "
                        + run.payouts().get(0) + ",PAYPAL\r\n");

        PayTo ada = new PayToRequest("paypal", null, null, null, null, null, "ada@example.com", null).check();
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        assertThat(format(Rail.PAYPAL)
                        .write(heading(0), () -> payments(5000, ada, "1.00"), OutputStream.nullOutputStream()))
                .isEqualTo("csv");
        assertThat(format(Rail.PAYPAL).write(heading(0), () -> payments(10_001, ada, "1.00"), out))
                .isEqualTo("zip");
        List<List<String>> parts = new ArrayList<>();
        try (ZipInputStream zip = new ZipInputStream(new ByteArrayInputStream(out.toByteArray()))) {
            for (ZipEntry part = zip.getNextEntry(); part != null; part = zip.getNextEntry()) {
                parts.add(new String(zip.readAllBytes(), UTF_8).lines().toList());
            }
        }
        assertThat(parts).extracting(List::size).containsExactly(5000, 5000, 1);
        assertThat(parts.stream().flatMap(List::stream).distinct().count()).isEqualTo(10_001);
    }

    @Test
    void aBanksTableHasAColumnForEachFieldWithItsValueUnaltered() {
        List<String> payees = List.of(
                payroll.payee(
                        "=Ada", "{'rail':'bank','fields':{'Sort code':'04-00-04','Account':'00012345'}}", "5", "GBP"),
                payroll.payee("Bo", "{'rail':'bank','fields':{'Name':'Bø, \\\"B\\\"','Phone':'+44 20'}}", "6", "GBP"));
        Payroll.Run run = payroll.run("bank", "GBP", payees);

        assertThat(payroll.export(run).lines())
                .containsExactlyInAnyOrder(
                        "payout,payee,payout_name,amount,currency,provider_key,reference,Account,Name,Phone,Sort code",
                        "%1$s,%2$s,'=Ada,5.00,GBP,%3$s,Payout %1$s,00012345,,,04-00-04"
                                .formatted(
                                        run.payouts().get(0),
                                        payees.get(0),
                                        run.keys().get(0)),
                        "%1$s,%2$s,Bo,6.00,GBP,%3$s,Payout %1$s,,\"Bø, \"\"B\"\"\",+44 20,"
                                .formatted(
                                        run.payouts().get(1),
                                        payees.get(1),
                                        run.keys().get(1)));
    }

    @Test
    void whatCannotBeWrittenIsRefusedBeforeAnythingIsMarkedAsSent() {
        Payroll.Run sepa = payroll.sepa("1");
        Payroll.Run ach = payroll.ach("1");
        Payroll.Run wide = payroll.run(
                "bank",
                "GBP",
                IntStream.range(0, 6)
                        .mapToObj(payee -> IntStream.range(0, 20)
                                .mapToObj(field -> "'f" + payee + "-" + field + "':'x'")
                                .collect(Collectors.joining(",", "{'rail':'bank','fields':{", "}}")))
                        .map(payTo -> payroll.payee("Ada", payTo, "1", "GBP"))
                        .toList());

        assertThat(api.post(sepa.path() + "/export?version=02").refused(400, "malformed"))
                .contains("09 or 03");
        api.post(ach.path() + "/export?execute_on=2020-01-01").refused(422, "invalid_time");
        assertThat(api.post(wide.path() + "/export").refused(409, "invalid_state"))
                .contains("100 differently named");
        payroll.organise("{'name':'Harbour Records'}");
        assertThat(api.post(sepa.path() + "/export").refused(409, "invalid_state"))
                .contains("its sepa account");
        assertThat(api.post(ach.path() + "/export").refused(409, "invalid_state"))
                .contains("its ach account");

        assertThat(Stream.of(sepa, ach, wide).flatMap(run -> payroll.states(run).stream()))
                .containsOnly("held");
        api.post("/payouts/" + wide.payouts().get(0) + "/cancel").expect(200);
        assertThat(payroll.export(wide).lines()).hasSize(6);
    }

    @Test
    void aFileIsRepeatedByteForByteWhateverHasHappenedSince() {
        Payroll.Run run = payroll.sepa("1", "2");
        List<String> copies = Together.run(3, copy -> payroll.export(run));

        api.post(
                        run.path() + "/results",
                        "{'results':[{'payout':'" + run.payouts().get(0) + "','outcome':'failed'}]}")
                .expect(200);
        api.post("/payouts/" + run.payouts().get(0) + "/retry").expect(200);
        api.post(run.path() + "/complete").expect(200);
        payroll.organise("{'name':'Another Name'}");
        LEDGER.pass(Duration.ofDays(2));

        assertThat(copies).containsOnly(payroll.export(run));
        assertThat(api.get("/audit?subject=payout_run:" + run.id()).each("/data", "action"))
                .containsOnlyOnce("payout_run.file_stored");
        assertThat(api.post(run.path() + "/export?version=03").refused(409, "invalid_state"))
                .contains("never changes");
    }

    @Test
    void anExportThatWasCutShortIsFinishedAsItWasBegun() throws SQLException {
        Payroll.Run run = payroll.sepa("1", "2");
        try (Connection connection = LEDGER.connect();
                Statement sql = connection.createStatement()) {
            // The export will stop when it comes to say that its draft is the file.
            sql.execute("ALTER TABLE run_files RENAME COLUMN hash TO mislaid");
            int status = api.post(run.path() + "/export?version=03").status();
            sql.execute("ALTER TABLE run_files RENAME COLUMN mislaid TO hash");
            assertThat(status).isGreaterThanOrEqualTo(500);
            assertThat(payroll.states(run)).containsOnly("processing");
            api.post(run.path() + "/complete").refused(409, "invalid_state");
            payroll.organise("{'name':'Another Name'}");

            String xml = IsoSchemas.requireValid("pain.001.001.03", payroll.export(run));

            assertThat(texts("InstdAmt", xml)).containsExactlyInAnyOrder("1.00", "2.00");
            assertThat(texts("Nm", xml)).contains("Bjork + Son Records");
            String ofRun = " WHERE run_id = " + run.id();
            assertThat(sql.executeUpdate("UPDATE run_file_pieces SET number = 1" + ofRun))
                    .isEqualTo(1);
            assertThat(api.post(run.path() + "/export").refused(409, "invalid_state"))
                    .contains("damaged");
            sql.execute("UPDATE run_file_pieces SET number = 0" + ofRun);
        }
    }

    private static PaymentFormat format(Rail rail) {
        return LEDGER.context().getBeanProvider(PaymentFormat.class).stream()
                .filter(format -> format.rail() == rail)
                .findFirst()
                .orElseThrow();
    }

    private static FileHeading heading(int number) {
        AchAccount account = new AchAccount("021000021", "123456789", "Bank");
        return new FileHeading(
                new Id(1),
                Instant.parse("2026-04-14T09:00:00Z"),
                LocalDate.of(2026, 4, 15),
                null,
                number,
                new Organisation("Harbour", null, null, null, null, account, null));
    }

    private static Stream<Payment> payments(int count, PayTo payTo, String amount) {
        return IntStream.rangeClosed(1, count)
                .mapToObj(number -> new Payment(
                        new Id(number),
                        new Name("payee-" + number),
                        new Recipient(null, null, payTo),
                        new BigDecimal(amount),
                        "USD",
                        HexFormat.of().toHexDigits(number).repeat(5),
                        null));
    }
}
