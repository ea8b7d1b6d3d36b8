package prorata.console;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Browser;
import com.microsoft.playwright.BrowserType;
import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.Playwright;
import com.microsoft.playwright.assertions.LocatorAssertions;
import com.microsoft.playwright.assertions.PlaywrightAssertions;
import com.microsoft.playwright.options.AriaRole;
import com.microsoft.playwright.options.FilePayload;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import prorata.support.Programs;
import prorata.support.TestLedger;

/** From an empty ledger to a paid payee, in the Chromium that is installed. */
class BrowserTest {
    @RegisterExtension
    static final TestLedger LEDGER =
            new TestLedger().with("PRORATA_APPROVALS", "1").with("PRORATA_WORKERS", "1");

    private static final String SELLER = "<img src=x onerror=alert(1)><b>Sly</b>";
    private static final String SALES =
            "Order,Seller,Amount,Currency\nA-1," + SELLER + ",2000.00,USD\nA-2,AC/DC,100.00,USD\n";
    private static final List<String> OFFLINE = List.of(
            "--disable-gpu",
            "--disable-quic",
            "--no-first-run",
            "--disable-background-networking",
            "--disable-component-update",
            "--disable-sync");
    private static final int PATIENCE_MILLIS = 60_000;

    private final List<String> complaints = new ArrayList<>();
    private Page page;

    @Test
    void aRuleIsProposedAndApprovedAndAFileIsImportedSettledAndPaidOut() throws IOException {
        Path chromium = Programs.require("chromium", "chromium-browser", "google-chrome");
        try (Playwright playwright = Playwright.create(
                        new Playwright.CreateOptions().setEnv(Map.of("PLAYWRIGHT_SKIP_BROWSER_DOWNLOAD", "1")));
                Browser browser = playwright
                        .chromium()
                        .launch(new BrowserType.LaunchOptions()
                                .setExecutablePath(chromium)
                                .setArgs(OFFLINE))) {
            open(browser);
            propose();
            approve();
            importAndSettle();
            payOut();
            closeAPeriod();
            lookAsThePayeeOnAPhone();
        }
        assertThat(complaints)
                .as("errors, blocked content and requests to other hosts")
                .isEmpty();
    }

    private void open(Browser browser) {
        String address = LEDGER.admin().address();
        page = browser.newPage(new Browser.NewPageOptions().setBaseURL(address));
        page.setDefaultTimeout(PATIENCE_MILLIS);
        PlaywrightAssertions.setDefaultAssertionTimeout(PATIENCE_MILLIS);
        page.onConsoleMessage(message -> {
            if (message.type().equals("error")) {
                complaints.add(message.text());
            }
        });
        page.onRequest(request -> {
            if (!request.url().startsWith(address)) {
                complaints.add(request.url());
            }
        });
    }

    private void propose() {
        signIn("ada", "propose", "approve");
        link("Propose a rule").click();
        page.locator("[name=name]").fill("shop");
        Locator seller = role(AriaRole.GROUP, "Share 1");
        seller.getByLabel("Goes to").selectOption("role");
        seller.getByLabel("Payee or role").fill("seller");
        seller.locator("[name=share]").fill("80%");
        Locator house = role(AriaRole.GROUP, "Share 2");
        house.getByLabel("Payee or role").fill("house");
        house.locator("[name=share]").fill("20%");
        page.getByLabel("Hold, in hours").fill("0");
        page.keyboard().press("Enter");

        shows("You proposed it, so someone else must approve it.");
        assertThat(button("Approve")).hasCount(0);
        button("Sign out").click();
    }

    private void approve() {
        signIn("bo", "approve");
        link("See the proposal").click();
        button("Approve").dblclick();
        shows("Approved. It is now in force.");
        button("Sign out").click();
    }

    private void importAndSettle() {
        signIn("cy", "import", "write", "payout");
        link("Import a file").click();
        page.locator("[type=file]").setInputFiles(new FilePayload("sales.csv", "text/csv", SALES.getBytes(UTF_8)));
        page.getByLabel("Split by").selectOption("shop");
        button("Upload and check").click();
        button("Preview").click();
        shows("2,100.00 USD");
        button("Import 2 rows").click();
        assertThat(page.locator("h1")).containsText("Completed");

        link("Overview").click();
        button("Settle now").click();
        shows("Settled 4 earnings.");
        shows("Available 2,100.00 USD");
        assertThat(page.locator(".chart .earned").last()).isVisible();
    }

    private void payOut() throws IOException {
        link("Payout runs").click();
        button("Preview").click();
        button("Start the run").dblclick();
        Path file = page.waitForDownload(
                        () -> button("Make and download the file").click())
                .path();
        assertThat(Files.readString(file)).contains(SELLER + ",,,1600.00,USD");
        page.getByText("The bank has paid the rest").click();
        button("Record 3 payouts as paid").click();
        assertThat(page.locator("h1")).containsText("Completed");
        assertThat(LEDGER.admin().all("/payout-runs")).hasSize(1);

        link(SELLER).click();
        assertThat(page.locator("h1")).hasText(SELLER);
        assertThat(page.locator("main b, main img")).hasCount(0);
        link("1,600.00").click();
        shows("Approved by bo");
        button("Sign out").click();
    }

    private void closeAPeriod() {
        signIn("cy", "payout");
        link("Statements").click();
        link("Preview the statements").click();
        link("Go on to close").click();
        page.getByLabel("Name of the period").fill("Spring");
        page.getByLabel("Everything is in").check();
        button("Close the period").dblclick();
        shows("Spring Closed");
        assertThat(LEDGER.admin().all("/periods")).hasSize(1);
        button("Sign out").click();
    }

    private void lookAsThePayeeOnAPhone() {
        page.setViewportSize(360, 740);
        signIn("sly", "payee:" + SELLER);
        shows("Paid out 1,600.00 USD");
        fitsAPhoneAndNamesNobodyElse();
        link("Spring").click();
        shows("Payments to you −1,600.00");
        fitsAPhoneAndNamesNobodyElse();
        assertThat(page.waitForDownload(() -> link("PDF").click()).suggestedFilename())
                .endsWith("-Spring.pdf");
        link("Charts of this one").click();
        assertThat(page.locator(".chart .earned")).isVisible();
        fitsAPhoneAndNamesNobodyElse();
    }

    private void fitsAPhoneAndNamesNobodyElse() {
        assertThat(page.locator("body")).not().containsText("AC/DC");
        page.waitForLoadState();
        assertThat(page.evaluate("document.documentElement.scrollWidth")).isEqualTo(360);
    }

    private void signIn(String principal, String... scopes) {
        page.navigate("/");
        page.getByLabel("API key").fill(LEDGER.admin().as(principal, scopes).key());
        page.keyboard().press("Enter");
    }

    private void shows(String text) {
        assertThat(page.locator("main"))
                .containsText(text, new LocatorAssertions.ContainsTextOptions().setUseInnerText(true));
    }

    private Locator link(String name) {
        return role(AriaRole.LINK, name);
    }

    private Locator button(String name) {
        return role(AriaRole.BUTTON, name);
    }

    private Locator role(AriaRole role, String name) {
        return page.getByRole(role, new Page.GetByRoleOptions().setName(name).setExact(true));
    }
}
