package prorata.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import prorata.support.Client;
import prorata.support.Jar;

class CatalogueIT {
    @TempDir
    Path folder;

    @Test
    void aSheetIsTriedSentFetchedAndSentBack() throws IOException {
        Jar jar = new Jar(folder);
        Files.writeString(folder.resolve("splits.csv"), "SKU;Ann;Bo\nmug;33,3;\nhat;50;25\n");
        try (Jar.Running server = jar.start()) {
            Client api = server.admin();
            assertThat(jar.run("catalogue", "send", "splits.csv").expect(1).err())
                    .contains("Row 2: ", "Row 3: ", "2 faults");
            assertThat(jar.run("catalogue", "send", "splits.csv", "--rest", "Shop", "--dry-run")
                            .expect(0)
                            .out())
                    .contains("2 new, 0 changed, 0 unchanged (dry run)", "Splits: 33.3% to Ann, 66.7% to Shop");
            assertThat(api.all("/catalogue-changes")).isEmpty();

            assertThat(jar.run("catalogue", "send", "splits.csv", "--rest", "Shop")
                            .expect(0)
                            .out())
                    .contains("It is in force.");
            jar.run("catalogue", "fetch", "-o", "all.csv").expect(0);

            assertThat(Files.readString(folder.resolve("all.csv")))
                    .isEqualTo(api.get("/items/sheet").body())
                    .contains("hat,,,Shop,25%");
            assertThat(jar.run("catalogue", "send", "all.csv", "--json")
                            .expect(0)
                            .out())
                    .containsPattern("\"unchanged\" ?: 2");
        }
    }
}
