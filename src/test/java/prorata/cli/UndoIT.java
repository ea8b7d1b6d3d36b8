package prorata.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import prorata.support.Client;
import prorata.support.Jar;
import prorata.support.Shop;

class UndoIT {
    private static final int ROWS = 4000;
    private static final String OPTIONS =
            "--asset EUR --amount Amount --date Day --reference Order --role.seller Artist --feed web"
                    + " --convert-to USD --rate.EUR 1.0853 --ignore Status --repeats skip --warnings fail";

    @TempDir
    Path folder;

    @Test
    void killedWhileImportingAndAgainWhileUndoingItEndsAsIfTheMistakeWasNeverMade() throws IOException {
        Jar jar = new Jar(folder).with("PRORATA_SETTLEMENT_INTERVAL", "0");
        Map<String, BigDecimal> sold = write(folder.resolve("sales.csv"));
        try (Jar.Running server = jar.start()) {
            Client api = server.admin();
            api.post(
                            "/rules",
                            "{'name':'wrong','shares':[{'role':'seller','share':'10%'},{'payee':'stranger','share':'90%'}]}")
                    .expect(201);
            api.post("/rules", "{'name':'right','shares':[{'role':'seller','share':'100%'}]}")
                    .expect(201);
            api.send(
                            "POST",
                            "/imports?rule=wrong"
                                    + (" " + OPTIONS)
                                            .replace("convert-to", "convert_to")
                                            .replace(" --", "&")
                                            .replace(' ', '='),
                            Files.readAllBytes(folder.resolve("sales.csv")))
                    .expect(202);
            await().atMost(Duration.ofMinutes(1))
                    .pollInterval(Duration.ofMillis(10))
                    .until(() -> !api.get("/imports/1").at("/distributed").equals("0"));
        }
        assertThat(stateOfTheFirstImport()).isEqualTo("running");
        // Sending the file again takes its turn after the first import, and so finishes that.
        assertThat(run(jar, "import sales.csv --rule wrong " + OPTIONS)).contains(ROWS + " already imported");
        assertThat(run(jar, "import --undo 1 --reason mistake --dry-run"))
                .contains("(dry run)", "USD  stranger", "send their files again: 2");

        try (Jar.Running server = jar.start()) {
            server.admin().post("/imports/1/undo", "{'reason':'mistake'}").expect(200);
        }
        assertThat(stateOfTheFirstImport()).isEqualTo("undoing");
        assertThat(run(jar, "import --undo 1 --reason mistake")).contains("Import 1: undone");

        BigDecimal net = sold.values().stream().reduce(BigDecimal.ZERO, BigDecimal::add);
        assertThat(run(jar, "import sales.csv --rule right --dry-run --expect.EUR=" + net + " " + OPTIONS))
                .contains("Converted from EUR at 1.0853", "Rule right, version 1", "Payees would get", "USD  artist-0");
        run(jar, "import sales.csv --rule right " + OPTIONS);

        try (Jar.Running server = jar.start()) {
            Shop shop = new Shop(server.admin());
            assertThat(shop.balance("stranger", "pending")).isEqualTo("0.00");
            assertThat(shop.balance("stranger", "debt")).isEqualTo("0.00");
            assertThat(sold).allSatisfy((artist, euros) -> {
                BigDecimal held = new BigDecimal(shop.balance(artist, "pending"))
                        .add(new BigDecimal(shop.balance(artist, "available")))
                        .subtract(new BigDecimal(shop.balance(artist, "debt")));
                assertThat(held.subtract(euros.multiply(new BigDecimal("1.0853")))
                                .abs())
                        .isLessThan(new BigDecimal("0.01"));
            });
            assertThat(shop.api().post("/reconciliations").at("/status")).isEqualTo("ok");
        }
    }

    @Test
    void theCommandPrintsWarningsAndNamesAMisuse() throws IOException {
        Jar jar = new Jar(folder);
        Files.writeString(folder.resolve("fine.csv"), "Amount\n0.1250\n");
        try (Jar.Running server = jar.start()) {
            server.admin()
                    .post("/rules", "{'name':'all','shares':[{'payee':'me','share':'100%'}]}")
                    .expect(201);
            server.stop();
        }

        assertThat(jar.run("import fine.csv --rule all --asset USD --amount Amount --round half_even".split(" "))
                        .expect(0)
                        .err())
                .contains("fine.csv: warning (rounding)", "0.005 USD");
        assertThat(jar.run("import", "--undo", "1").expect(2).err()).contains("--reason");
        assertThat(jar.run("import", "--undo", "9", "--reason", "r").expect(1).err())
                .contains("There is no import '9'");
    }

    private static String run(Jar jar, String command) {
        return jar.run(command.split(" ")).expect(0).out();
    }

    private String stateOfTheFirstImport() {
        try (Connection ledger = DriverManager.getConnection("jdbc:sqlite:" + folder.resolve("data/ledger.db"));
                Statement statement = ledger.createStatement();
                ResultSet row = statement.executeQuery("SELECT state FROM imports WHERE id = 1")) {
            return row.next() ? row.getString(1) : "missing";
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
    }

    /** Gives each artist's exact net. One row in twenty is a refund. */
    private static Map<String, BigDecimal> write(Path file) throws IOException {
        Random random = new Random(1);
        Map<String, BigDecimal> sold = new HashMap<>();
        StringBuilder text = new StringBuilder("Order,Day,Artist,Status,Amount\n");
        for (int i = 0; i < ROWS; i++) {
            String artist = "artist-" + random.nextInt(7);
            BigDecimal amount = BigDecimal.valueOf((1 + random.nextInt(50_000)) * (i % 20 == 19 ? -1L : 1L), 5);
            sold.merge(artist, amount, BigDecimal::add);
            text.append(i + ",2025-01-05," + artist + ",paid," + amount.toPlainString() + "\n");
        }
        Files.writeString(file, text);
        return sold;
    }
}
