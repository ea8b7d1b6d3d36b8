package prorata.console;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import prorata.support.Behaviour;
import prorata.support.Client;
import prorata.support.Shop;
import prorata.support.TestLedger;

@Behaviour
class JournalExportTest {
    @RegisterExtension
    static final TestLedger LEDGER = new TestLedger();

    /** Entries 1 and 2 are a sale and its settlement, and 3 and 4 are transfers. */
    @BeforeAll
    static void fill() {
        Shop shop = new Shop(LEDGER.admin());
        shop.payeeWith("10.00");
        shop.accountWith("1.00");
        shop.api()
                .post("/transfers", Shop.transfer("world", "till", "2.00").replaceFirst("}$", ",'reference':'A&B 1'}"))
                .expect(201);
    }

    @Test
    void thePagesExportHasTheEntriesThatThePageLists() {
        assertThat(exportedFrom("/journal")).containsExactly("1", "2", "3", "4");
        assertThat(exportedFrom("/journal?kind=transfer")).containsExactly("3", "4");
        assertThat(exportedFrom("/journal?kind=&reference=" + Client.encode("A&B 1")))
                .containsExactly("4");
    }

    @Test
    void theRouteTakesTheSameFiltersInEveryFormat() {
        Client api = LEDGER.admin();

        assertThat(api.get("/exports/journal?format=json&kind=settlement").each("/entries", "id"))
                .containsExactly("2");
        assertThat(api.get("/exports/journal?format=hledger&kind=transfer&reference=A%26B+1")
                        .expect(200)
                        .body())
                .contains("It is filtered", "(4) transfer")
                .doesNotContain("(1)", "(3)", " = ");
        assertThat(api.get("/exports/journal?format=hledger").body()).doesNotContain("It is filtered");
        assertThat(api.get("/exports/journal?kind=sale").refused(400, "malformed"))
                .contains("distribution");
    }

    private static List<String> exportedFrom(String page) {
        Visitor reader = Visitor.as(LEDGER, "reader", "read");
        String link = Visitor.linksOf(reader.get(page).expect(200)).stream()
                .filter(target -> target.endsWith("format=csv"))
                .findFirst()
                .orElseThrow();
        return reader.get(link)
                .expect(200)
                .body()
                .lines()
                .skip(1)
                .map(row -> row.substring(0, row.indexOf(',')))
                .distinct()
                .toList();
    }
}
