package prorata.books.reports;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.web.util.UriUtils;
import prorata.books.SampleBooks;
import prorata.books.reconciliation.Reconciler;
import prorata.platform.store.Store;
import prorata.support.Answer;
import prorata.support.Behaviour;
import prorata.support.Client;
import prorata.support.Programs;
import prorata.support.Shop;
import prorata.support.TestLedger;
import tools.jackson.databind.JsonNode;

@Behaviour
class ExportTest {
    @RegisterExtension
    static final TestLedger LEDGER = new TestLedger();

    private static final List<String> AWKWARD = List.of(
            "(virtual)",
            "[virtual]",
            "* starred",
            "!marked",
            "#hash",
            "; comment",
            "a ; b",
            "a b",
            "a  b",
            "a   b",
            "a\u00a0b",
            "a\u2003 b",
            "a%20b",
            "a %20b",
            "=cmd",
            "@x = 5",
            "a::b:",
            ":c",
            "Björk",
            "AC/DC",
            "日本 🎵",
            "1.00 USD",
            "a,b",
            "a\\\\b");
    private static final String LARGEST = "9223372036854775.807";

    private final Client api = LEDGER.admin();

    @BeforeAll
    static void fill() {
        SampleBooks.fill(LEDGER);
        Client api = LEDGER.admin();
        for (int i = 0; i < AWKWARD.size(); i++) {
            api.post(
                            "/transfers",
                            Shop.transfer("world", AWKWARD.get(i), (i + 1) + ".00")
                                            .replaceFirst("}$", "")
                                    + ",'reference':'=1; x\\n2020-01-01 forged','memo':'date:never, [9999/99/99]\\r\\n    world  1 USD'}")
                    .expect(201);
        }
        api.send("PUT", "/assets/PT.3", "{'scale':3}").expect(200);
        for (String payee : List.of("rich", "richer")) {
            api.post(
                            "/credits",
                            "{'payee':'" + payee + "','asset':'PT.3','amount':'" + LARGEST + "','source':'world:"
                                    + payee + "'}")
                    .expect(201);
        }
        api.post(
                        "/transfers",
                        "{'asset':'PT.3','legs':[{'from':'world','to':'one','amount':'1.000'}],'occurred_at':'2001-02-03T23:00:00Z'}")
                .expect(201);
        // More accounts and entries than one read takes.
        String items = IntStream.range(0, 1000)
                .mapToObj(i -> "{'idempotency_key':'many-" + i + "',"
                        + Shop.transfer("world", "many-" + i, "0.01").substring(1))
                .collect(Collectors.joining(","));
        api.post("/transfers/batch", "{'items':[" + items + "]}").expect(200);
    }

    @Test
    void aFifthExportOfTheJournalWaitsForOneOfFourToEnd() {
        Document journal = LEDGER.bean(JournalExports.class).document(JournalFilter.NONE, ReportFormat.CSV);
        AtomicInteger writing = new AtomicInteger();
        Semaphore hangUps = new Semaphore(0);
        OutputStream stalled = new OutputStream() {
            @Override
            public void write(int unused) throws IOException {
                writing.incrementAndGet();
                hangUps.acquireUninterruptibly();
                throw new IOException("The reader has gone");
            }
        };
        List<Thread> readers = IntStream.range(0, 5)
                .mapToObj(i -> new Thread(() -> assertThatThrownBy(() -> journal.writeTo(stalled))))
                .toList();
        try {
            readers.forEach(Thread::start);
            await().atMost(Duration.ofSeconds(15))
                    .until(() -> writing.get() == 4
                            && readers.stream().anyMatch(reader -> reader.getState() == Thread.State.TIMED_WAITING));
            hangUps.release();
            await().atMost(Duration.ofSeconds(15)).until(() -> writing.get() == 5);
        } finally {
            hangUps.release(100);
        }
    }

    @Test
    void strictHledgerAgreesOnEveryBalance(@TempDir Path folder) throws IOException, InterruptedException {
        Path journal = Files.writeString(
                folder.resolve("x.journal"),
                api.get("/exports/journal?format=hledger").expect(200).body());
        ProcessBuilder hledger = new ProcessBuilder(
                        Programs.require("hledger").toString(),
                        "-f",
                        journal.toString(),
                        "--strict",
                        "balance",
                        "--flat",
                        "--no-total",
                        "--layout=bare",
                        "-O",
                        "csv")
                .redirectErrorStream(true);
        hledger.environment().put("LC_ALL", "C.UTF-8");
        Process process = hledger.start();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        assertThat(process.waitFor()).as(output).isZero();
        assertThat(Csv.rows(output).stream()
                        .map(row -> UriUtils.decode(row.get("account"), UTF_8) + " " + row.get("commodity") + " "
                                + row.get("balance")))
                .containsExactlyInAnyOrderElementsOf(balances());
    }

    @Test
    void theTrialBalanceListsEveryBalanceAndItsColumnsAgreePastTheLargestAmount() {
        Answer trial = api.get("/exports/trial-balance").expect(200);
        assertThat(trial.json()
                        .get("accounts")
                        .valueStream()
                        .map(line -> Stream.of("account", "asset", "balance")
                                .map(field -> line.get(field).asString())
                                .collect(Collectors.joining(" "))))
                .containsExactlyElementsOf(balances());
        assertThat(trial.each("/totals", "asset")).containsExactly("JPY", "PT.3", "USD");
        assertThat(trial.each("/totals", "debit"))
                .isEqualTo(trial.each("/totals", "credit"))
                .contains("700", "18446744073709552.614");
        assertThat(api.get("/exports/trial-balance?format=csv&asset=JPY")
                        .expect(200)
                        .body()
                        .lines())
                .containsExactly(
                        "account,asset,debit,credit,balance",
                        "buyer,JPY,0,700,700",
                        "world,JPY,700,0,-700",
                        "\"\",JPY,700,700,0");
        assertThat(Reconciler.checkBooks(LEDGER.bean(Store.class)).findings()).isEmpty();
    }

    @Test
    void theTrialBalanceOfAPastTimeIsAsItWas() {
        String then = "/exports/trial-balance?as_of=" + LEDGER.clock.instant();
        String before = api.get(then).expect(200).body();
        LEDGER.clock.advance(Duration.ofSeconds(1));
        String account = new Shop(api).accountWith("3.00");
        assertThat(api.get(then).body()).isEqualTo(before);
        assertThat(api.get("/exports/trial-balance").each("/accounts", "account"))
                .contains(account);
    }

    @Test
    void theCsvHasEveryPostingAndNoFormula() {
        Answer csv = api.get("/exports/journal").expect(200);
        List<CSVRecord> rows = Csv.rows(csv.body());
        assertThat(csv.header("Content-Disposition")).contains("journal.csv");
        assertThat(rows.stream().map(row -> row.get("hash") + row.get("amount") + row.get("balance")))
                .containsExactlyElementsOf(api.all("/entries?limit=1000").stream()
                        .flatMap(entry -> entry.get("postings")
                                .valueStream()
                                .map(posting -> entry.get("hash").asString()
                                        + posting.get("amount").asString()
                                        + posting.get("balance").asString()))
                        .toList());
        assertThat(rows.stream().flatMap(CSVRecord::stream))
                .contains("'=cmd", "'@x = 5", "Björk")
                .noneMatch(cell -> cell.matches("(?s)[=@].*"));
    }

    @Test
    void theJournalIsFilteredByAssetAndOccurrence() {
        assertThat(api.get("/exports/journal?format=json&asset=JPY").expect(200).each("/entries", "asset"))
                .containsExactly("JPY");
        assertThat(api.get("/exports/journal?format=hledger&from=2001-02-03&to=2001-02-04")
                        .expect(200)
                        .body()
                        .lines()
                        .filter(line -> line.matches("[0-9].*")))
                .singleElement()
                .asString()
                .startsWith("2001-02-03 (");
        assertThat(api.get("/exports/journal?format=html").refused(400, "malformed"))
                .contains("csv, hledger or json");
        api.get("/exports/journal?asset=NOPE").refused(422, "unknown_asset");
        api.get("/exports/trial-balance?asset=NOPE").refused(422, "unknown_asset");
    }

    @Test
    void whatIsPostedAfterAnExportBeganIsLeftOut() throws IOException {
        List<Document> documents = List.of(
                LEDGER.bean(JournalExports.class).document(JournalFilter.NONE, ReportFormat.CSV),
                LEDGER.bean(JournalExports.class).document(JournalFilter.NONE, ReportFormat.HLEDGER),
                LEDGER.bean(TrialBalances.class).document(null, null, ReportFormat.CSV));
        for (Document document : documents) {
            String before = text(document);
            new Shop(api).accountWith("1.00");
            assertThat(text(document)).isEqualTo(before).contains("many-999");
        }
    }

    @Test
    void theTotalsAreThoseOfAllPayeesTogether() {
        List<JsonNode> payees = api.all("/payees");
        Function<String, BigDecimal> sum = pocket -> payees.stream()
                .map(payee -> new BigDecimal(payee.at("/balances/USD/" + pocket).asString("0")))
                .reduce(BigDecimal.ZERO, BigDecimal::add);
        List<LedgerTotals.AssetTotals> totals = LEDGER.bean(LedgerTotals.class).byAsset();
        assertThat(totals.get(1).credits()).isEqualTo("18446744073709551.614");
        assertThat(totals.get(2))
                .isEqualTo(new LedgerTotals.AssetTotals(
                        "USD",
                        sum.apply("pending"),
                        sum.apply("available"),
                        sum.apply("escrow"),
                        new BigDecimal("25.75"),
                        sum.apply("pending")
                                .add(sum.apply("available"))
                                .add(sum.apply("escrow"))
                                .subtract(sum.apply("debt")),
                        new BigDecimal("10.00"),
                        new BigDecimal("20.00")));
    }

    /** Those that are not zero, by name and asset. */
    private List<String> balances() {
        return api.all("/accounts?limit=1000").stream()
                .flatMap(account -> account.get("balances").properties().stream()
                        .filter(balance -> new BigDecimal(balance.getValue().asString()).signum() != 0)
                        .map(balance -> account.get("name").asString() + " " + balance.getKey() + " "
                                + balance.getValue().asString()))
                .toList();
    }

    private static String text(Document document) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        document.writeTo(out);
        return out.toString(UTF_8);
    }
}
