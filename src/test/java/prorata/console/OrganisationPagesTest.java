package prorata.console;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import prorata.support.Answer;
import prorata.support.Pictures;
import prorata.support.TestLedger;

class OrganisationPagesTest {
    @RegisterExtension
    static final TestLedger LEDGER = new TestLedger();

    private final Visitor admin = Visitor.as(LEDGER, "boss", "admin");

    @Test
    void theDetailsAndTheLogoAreSetOnOnePage() {
        assertThat(admin.read("/organisation")).contains("Save the name first", "None is set up");
        Answer refused = admin.post("/organisation", "name", "Label", "address", "1 Quay", "email", "nobody");
        assertThat(Visitor.textOf(refused.expect(400))).contains("not an e-mail address", "1 Quay");
        admin.submit("/organisation", "name", "<b>Label", "address", "1 Quay\r\nOslo", "currency", "nok");
        assertThat(Visitor.textOf(admin.upload("/organisation/logo", "<svg/>").expect(422)))
                .contains("not a PNG");
        admin.upload("/organisation/logo", Pictures.of("png", 9, 9)).expect(303);
        assertThat(admin.get("/organisation/logo").header("Content-Type")).isEqualTo("image/png");

        Answer page = Visitor.as(LEDGER, "clerk", "read").get("/organisation");
        assertThat(page.body())
                .contains("&lt;b&gt;Label", "NOK", "src=\"/organisation/logo\"")
                .doesNotContain("Upload");
        assertThat(admin.submit("/organisation/logo/remove")).contains("your name alone");
        theAccountsAreSetApartFromTheDetails();
    }

    private void theAccountsAreSetApartFromTheDetails() {
        assertThat(admin.post("/organisation/sepa", "iban", "DE00").expect(422).body())
                .contains("The IBAN");
        admin.submit("/organisation/sepa", "iban", "DE89 3704 0044 0532 0130 00");
        assertThat(admin.post("/organisation/ach", "routing", "011000015", "company_id", "1")
                        .body())
                .contains("The bank&#39;s name");
        admin.submit("/organisation/ach", "routing", "011000015", "company_id", "1234567890", "bank_name", "First");
        admin.submit("/organisation", "name", "Renamed");
        assertThat(Visitor.as(LEDGER, "clerk", "read").get("/organisation").body())
                .contains("Renamed", "****3000", "****7890 at 011000015")
                .doesNotContain("0532013");
        assertThat(admin.submit("/organisation/sepa")).contains("SEPA, for euros None", "****7890");
    }

    @Test
    void aPayeesPageSetsTheirAddressAndWhetherTheyAreTheHouse() {
        LEDGER.admin().send("PATCH", "/payees/us", "{'name':'Us'}").expect(200);
        assertThat(admin.submit("/payees/us/details", "email", "us@example.com"))
                .contains("Statements go to us@example.com");
        assertThat(admin.submit("/payees/us/details", "house", "true")).contains("Your own share");
        // A page that was opened before that, and changes something else.
        assertThat(admin.submit("/payees/us/details", "name", "We")).contains("Your own share");
        assertThat(admin.submit("/payees/us/details", "old_house", "true")).doesNotContain("Your own share");
    }
}
