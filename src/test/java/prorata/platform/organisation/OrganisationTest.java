package prorata.platform.organisation;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import prorata.platform.store.Store;
import prorata.platform.value.Id;
import prorata.support.Answer;
import prorata.support.Behaviour;
import prorata.support.Client;
import prorata.support.Pictures;
import prorata.support.Shop;
import prorata.support.TestLedger;

@Behaviour
class OrganisationTest {
    @RegisterExtension
    static final TestLedger LEDGER = new TestLedger().reconciled();

    private final Client api = LEDGER.admin();

    @Test
    void theDetailsAreCheckedReplacedAndAudited() {
        String full = "{'name':'Nørd','address':'1 Quay\\r\\nOslo','email':'pay@example.com','currency':'NOK'}";
        api.send("PUT", "/organisation", full).expect(200);
        api.send("PUT", "/organisation", full).expect(200);
        for (String bad : List.of(
                "{}",
                "{'name':'a\\nBcc: x'}",
                "{'name':'a','email':'a@b'}",
                "{'name':'a','currency':'kroner'}",
                "{'name':'a','address':'" + "x\\n".repeat(9) + "'}")) {
            api.send("PUT", "/organisation", bad).refused(400, "malformed");
        }
        assertThat(api.get("/organisation").at("/address")).isEqualTo("1 Quay\nOslo");
        assertThat(api.get("/audit?subject=organisation").each("/data", "detail"))
                .filteredOn(detail -> detail.contains("1 Quay, Oslo"))
                .hasSize(1);
        assertThat(api.send("PUT", "/organisation", "{'name':'Nørd'}").body()).doesNotContain("Quay", "NOK");
    }

    @Test
    void aLogoIsReadToItsEndAndOutlivesItsReplacement() {
        api.send("PUT", "/organisation", "{'name':'Label'}").expect(200);
        byte[] png = Pictures.of("png", 60, 40);
        byte[] jpeg = Pictures.of("jpeg", 200, 200);
        String first = upload(png).expect(200).at("/logo");
        assertThat(upload(png).at("/logo")).isEqualTo(first);
        for (byte[] whole : List.of(png, jpeg)) {
            assertThat(upload(Arrays.copyOf(whole, whole.length / 2)).refused(422, "invalid_file"))
                    .contains("cannot be read");
        }
        assertThat(upload(Pictures.of("gif", 9, 9)).refused(422, "invalid_file"))
                .contains("not a PNG or a JPEG");
        assertThat(upload(Pictures.of("png", 2001, 1)).refused(422, "invalid_file"))
                .contains("2001 by 1");
        upload(Pictures.of("png", 450, 450)).refused(413, "too_large");
        assertThat(api.send("PUT", "/organisation", "{'name':'Renamed'}").at("/logo"))
                .isEqualTo(first);

        upload(jpeg).expect(200);
        assertThat(api.get("/organisation/logo").expect(200).header("Content-Type"))
                .isEqualTo("image/jpeg");
        api.send("DELETE", "/organisation/logo", "").expect(200);
        api.get("/organisation/logo").refused(404, "not_found");
        Logo kept = LEDGER.bean(Store.class)
                .read(view -> LEDGER.bean(Organisations.class).logo(view, Id.parse(first)));
        assertThat(kept.content()).isEqualTo(png);
    }

    @Test
    void aPayeesAddressIsCheckedAuditedAndCleared() {
        assertThat(api.send("PATCH", "/payees/ada", "{'email':'ada+pay@example.com'}")
                        .at("/email"))
                .isEqualTo("ada+pay@example.com");
        for (String bad : List.of(
                "ada",
                "Ada <a@example.com>",
                "a@example.com,b@example.com",
                "a@example.com\\n",
                "é@example.com",
                "a..b@example.com")) {
            assertThat(api.send("PATCH", "/payees/ada", "{'email':'" + bad + "'}")
                            .refused(400, "malformed"))
                    .contains("not an e-mail address");
        }
        assertThat(api.send("PATCH", "/payees/ada", "{'email':''}").body()).doesNotContain("example");
        assertThat(api.get("/audit?subject=payee:ada").each("/data", "action"))
                .containsExactly("payee.email_changed", "payee.email_changed");
    }

    @Test
    void aRunAndItsPreviewLeaveOutTheHouse() {
        Shop shop = new Shop(api);
        shop.payeeWith("3.00");
        String house = shop.payeeWith("7.00");
        assertThat(api.send("PATCH", "/payees/" + house, "{'house':true}").at("/house"))
                .isEqualTo("true");
        for (String path : List.of("/payout-runs?dry_run=true", "/payout-runs")) {
            assertThat(api.post(path, "{'asset':'USD'}").at("/amount")).isEqualTo("3.00");
        }
        assertThat(shop.balance(house, "available")).isEqualTo("7.00");
    }

    /** With the type that curl gives a body unless it is told another. */
    private Answer upload(byte[] file) {
        return api.send("PUT", "/organisation/logo", file, "Content-Type", "application/x-www-form-urlencoded");
    }
}
