package prorata.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpRequest;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Collection;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import prorata.support.Behaviour;
import prorata.support.Client;
import prorata.support.Postgres;
import prorata.support.TestLedger;
import tools.jackson.databind.JsonNode;

/** Whatever the release offered is still offered, and on no harder terms. */
@Behaviour
class ReleasedInterfaceTest {
    private static TestLedger ledger;

    @BeforeAll
    static void open(@TempDir Path directory) throws IOException, SQLException {
        ledger = Release.open(directory);
    }

    @AfterAll
    static void close() {
        ledger.close();
    }

    @Test
    void noRouteParameterFieldOrValueHasGoneAndNoneIsNewlyRequired() {
        JsonNode today = Client.send(
                        HttpRequest.newBuilder(URI.create(ledger.admin().address() + "/openapi.json")))
                .expect(200)
                .json();

        assertThat(new ApiTerms(Release.JSON.readTree(Release.text("openapi.json"))).brokenBy(new ApiTerms(today)))
                .isEmpty();
    }

    @Test
    void noCommandFlagSettingCodeEventScopeOrPresetHasGoneAndNoMigrationHasChanged() throws IOException {
        assertThat(missing("names.txt", Names.today())).isEmpty();
    }

    @Test
    void noMetricHasGone() {
        String list = Postgres.isUnderTest() ? "metrics-postgres.txt" : "metrics-sqlite.txt";

        assertThat(missing(list, Names.metrics(ledger))).isEmpty();
    }

    private static List<String> missing(String list, Collection<String> today) {
        assertThat(Release.text(list)).isNotBlank();
        return Release.text(list).lines().filter(name -> !today.contains(name)).toList();
    }
}
