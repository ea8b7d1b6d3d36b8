package prorata.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import prorata.support.Client;
import prorata.support.Jar;
import prorata.support.Shop;

class BooksCommandsIT {
    @TempDir
    Path folder;

    @Test
    void verifyAndExportWorkBesideAServerAndVerifyExitsOneOnAFinding() throws IOException, SQLException {
        Jar jar = new Jar(folder);
        String head;
        try (Jar.Running server = jar.start()) {
            Client api = server.admin();
            String payee = new Shop(api).payeeWith("12.50");
            head = "2:" + api.get("/entries/2").at("/hash");
            assertThat(jar.run("verify").expect(0).out()).contains("Journal head: " + head, "Reconciliation passed.");
            assertThat(api.get("/reconciliations").each("/data", "principal")).contains("cli");

            assertThat(jar.run("export", "--format", "hledger").expect(0).out())
                    .isEqualTo(api.get("/exports/journal?format=hledger").body());
            assertThat(jar.run("export", "statement", "--payee", payee, "-o", "page.html", "--json")
                            .expect(0)
                            .out())
                    .contains("\"last_entry\" : \"2\"");
            assertThat(Files.readString(folder.resolve("page.html"))).contains("Statement for " + payee, "12.50");
        }
        try (Connection connection = DriverManager.getConnection("jdbc:sqlite:" + folder.resolve("data/ledger.db"));
                Statement statement = connection.createStatement()) {
            statement.execute("UPDATE accounts SET balance = 0 WHERE name = 'world'");
        }
        assertThat(jar.run("verify", "--json", "--head", head.replace("2:", "3:"))
                        .expect(1)
                        .out())
                .contains("\"status\" : \"failed\"", "its postings make it -12.50 USD", "history was shortened");
    }

    @Test
    void aWrongFolderOrOptionIsRefusedAndNothingIsMadeOrReplaced() throws IOException {
        Jar jar = new Jar(folder);
        Path kept = Files.writeString(folder.resolve("kept.csv"), "mine");
        assertThat(jar.run("verify").expect(1).err()).contains("There is no ledger");
        assertThat(jar.run("verify", "--head", "7").expect(1).err()).contains("64 hex digits");
        assertThat(jar.run("export", "statement").expect(1).err()).contains("needs --payee");
        assertThat(jar.run("export", "-o", "kept.csv").expect(1).err()).contains("--force");
        assertThat(kept).hasContent("mine");
        assertThat(folder.resolve("data")).doesNotExist();
    }
}
