package prorata.benchmark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import prorata.rails.BankAnswers;
import prorata.rails.IsoSchemas;
import prorata.rails.ParsedNacha;
import prorata.support.Client;
import prorata.support.Jar;
import prorata.support.Shop;
import prorata.support.Together;

/** In the image's heap, pays the same payees by SEPA and then by NACHA, and has the bank reject the whole of the first file. */
class BankFileBenchmark {
    private static final int PAYMENTS = Integer.getInteger("benchmark.payments", 100_000);

    @TempDir
    Path folder;

    private Client api;

    @Test
    void exportingTakesLittleLongerThanHolding() throws IOException {
        Jar jar = new Jar(folder)
                .withTheImagesOptions()
                .with("PRORATA_SETTLEMENT_INTERVAL", "0")
                .with("PRORATA_SNAPSHOT_INTERVAL", "0")
                .with("PRORATA_RECONCILIATION_INTERVAL", "0");

        try (Jar.Running server = jar.start()) {
            api = server.admin();
            api.send("PUT", "/organisation", """
                    {'name':'Harbour Records','sepa':{'iban':'NL91ABNA0417164300'},
                     'ach':{'routing':'021000021','company_id':'1234567890','bank_name':'First Harbour Bank'}}""").expect(200);

            String sepa = export("sepa", "EUR", "'iban':'DE89370400440532013000'");
            IsoSchemas.requireValid("pain.001.001.09", sepa);
            assertThat(IsoSchemas.texts("InstdAmt", sepa)).hasSize(PAYMENTS).containsOnly("12.34");
            long start = System.nanoTime();
            String report = BankAnswers.statusReport(
                    "10", IsoSchemas.texts("MsgId", sepa).get(0), BankAnswers.rejected("GrpSts", "AM04"), "");
            assertThat(api.post("/payout-runs/1/results", report).at("/file/recorded"))
                    .isEqualTo(String.valueOf(PAYMENTS));
            Subject.say("rejection of the whole file: %.1f s", secondsSince(start));

            String nacha = export("ach", "USD", "'routing':'011000015','account':'123456789012','type':'checking'");
            assertThat(ParsedNacha.of(nacha).each("amount")).hasSize(PAYMENTS).containsOnly("1234");
        }
    }

    private String export(String rail, String asset, String details) {
        earn(asset);
        Together.run(
                Subject.CLIENTS,
                client -> IntStream.iterate(client, payee -> payee < PAYMENTS, payee -> payee + Subject.CLIENTS)
                        .map(payee -> api.send(
                                        "PATCH",
                                        "/payees/p" + payee,
                                        "{'name':'Zo\u00EB " + payee + "','pay_to':{'rail':'" + rail + "'," + details
                                                + "}}")
                                .expect(200)
                                .status())
                        .sum());

        long start = System.nanoTime();
        String run = "/payout-runs/"
                + api.post("/payout-runs", "{'asset':'" + asset + "','rail':'" + rail + "'}")
                        .expect(201)
                        .id();
        await().atMost(Duration.ofHours(1))
                .pollInterval(Duration.ofSeconds(1))
                .until(() -> api.get(run).at("/state").equals("held"));
        double holding = secondsSince(start);

        start = System.nanoTime();
        String file = api.post(run + "/export").expect(200).body();
        double exporting = secondsSince(start);

        start = System.nanoTime();
        assertThat(api.post(run + "/export").body().equals(file)).isTrue();
        Subject.say(
                "%s, %,d payments, %d MB: holding %.1f s; the export %.2f times that, and a repeat %.3f times",
                rail, PAYMENTS, file.length() >> 20, holding, exporting / holding, secondsSince(start) / holding);
        return file;
    }

    /** Each payee gets 12.34, from sales that a hundred of them share. */
    private void earn(String asset) {
        for (int first = 0; first < PAYMENTS; first += 100) {
            String rule = new Shop(api)
                    .rule(IntStream.range(first, first + 100)
                            .boxed()
                            .flatMap(payee -> Stream.of("p" + payee, "1%"))
                            .toArray(String[]::new));
            api.post("/distributions", "{'rule':'" + rule + "','asset':'" + asset + "','amount':'1234'}")
                    .expect(201);
        }
        new Shop(api).settle();
    }

    private static double secondsSince(long start) {
        return (System.nanoTime() - start) / 1e9;
    }
}
