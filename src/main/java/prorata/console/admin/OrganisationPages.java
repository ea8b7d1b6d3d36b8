package prorata.console.admin;

import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Locale;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.multipart.MultipartFile;
import org.springframework.web.servlet.ModelAndView;
import prorata.console.page.Form;
import prorata.console.page.Screen;
import prorata.platform.access.Caller;
import prorata.platform.access.Requires;
import prorata.platform.access.Scope;
import prorata.platform.mail.Mailer;
import prorata.platform.organisation.AchAccount;
import prorata.platform.organisation.Logo;
import prorata.platform.organisation.Organisation;
import prorata.platform.organisation.OrganisationRequest;
import prorata.platform.organisation.Organisations;
import prorata.platform.organisation.SepaAccount;
import prorata.platform.store.Store;
import prorata.refusal.Refusal;

@Controller
@RequestMapping(OrganisationPages.PATH)
class OrganisationPages {
    static final String PATH = "/organisation";

    private static final Map<String, String> LABELS = Map.of(
            "sepa.iban", "The IBAN",
            "sepa.bic", "The BIC",
            "ach.routing", "The routing number",
            "ach.company_id", "The company ID",
            "ach.bank_name", "The bank's name");

    /** @param mailFrom null if no mail is set up */
    record OrganisationPage(
            @Nullable Organisation organisation, @Nullable String mailFrom, int logoKib, int logoPixels) {}

    private final Store store;
    private final Organisations organisations;
    private final Mailer mailer;

    OrganisationPages(Store store, Organisations organisations, Mailer mailer) {
        this.store = store;
        this.organisations = organisations;
        this.mailer = mailer;
    }

    @GetMapping
    @Requires(Scope.READ)
    ModelAndView organisationPage() {
        return Screen.of(
                "admin/organisation",
                new OrganisationPage(
                        store.read(organisations::find).orElse(null),
                        mailer.sender().orElse(null),
                        Logo.MAX_BYTES >> 10,
                        Logo.MAX_PIXELS));
    }

    @PostMapping
    @Requires(Scope.ADMIN)
    ModelAndView saveOrganisation(Caller caller, Form form) {
        return form.submit(
                () -> {
                    OrganisationRequest typed = new OrganisationRequest(
                            form.required("name"),
                            form.text("address"),
                            form.text("email"),
                            form.read("currency", code -> code.toUpperCase(Locale.ROOT)),
                            null,
                            null);
                    organisations.change(
                            caller,
                            view -> organisations
                                    .find(view)
                                    .map(present ->
                                            typed.withSepa(present.sepa()).withAch(present.ach()))
                                    .orElse(typed));
                    return form.done(PATH, "Saved. Periods that are already closed keep what they had.");
                },
                this::organisationPage);
    }

    @PostMapping("/sepa")
    @Requires(Scope.ADMIN)
    ModelAndView saveSepaAccount(Caller caller, Form form) {
        SepaAccount account =
                areBlank(form, "iban", "bic") ? null : new SepaAccount(form.cell("iban", 0), form.text("bic"));
        return saveAccount(caller, form, present -> present.withSepa(account), account == null);
    }

    @PostMapping("/ach")
    @Requires(Scope.ADMIN)
    ModelAndView saveAchAccount(Caller caller, Form form) {
        AchAccount account = areBlank(form, "routing", "company_id", "bank_name")
                ? null
                : new AchAccount(form.cell("routing", 0), form.cell("company_id", 0), form.cell("bank_name", 0));
        return saveAccount(caller, form, present -> present.withAch(account), account == null);
    }

    @GetMapping("/logo")
    @Requires(Scope.READ)
    void showLogo(HttpServletResponse response) throws IOException {
        Logo logo = store.read(organisations::currentLogo);
        response.setContentType(logo.mediaType());
        response.getOutputStream().write(logo.content());
    }

    @PostMapping("/logo")
    @Requires(Scope.ADMIN)
    ModelAndView uploadLogo(Caller caller, Form form, @RequestParam MultipartFile file) {
        return form.submit(
                () -> {
                    try (InputStream upload = file.getInputStream()) {
                        organisations.setLogo(caller, upload);
                    } catch (IOException e) {
                        throw new UncheckedIOException(e);
                    }
                    return form.done(PATH, "The logo is saved.");
                },
                this::organisationPage);
    }

    @PostMapping("/logo/remove")
    @Requires(Scope.ADMIN)
    ModelAndView removeLogo(Caller caller, Form form) {
        organisations.removeLogo(caller);
        return form.done(PATH, "The logo is removed.");
    }

    private ModelAndView saveAccount(
            Caller caller, Form form, UnaryOperator<OrganisationRequest> change, boolean removed) {
        return form.submit(
                () -> {
                    try {
                        organisations.change(
                                caller, view -> change.apply(OrganisationRequest.of(organisations.get(view))));
                    } catch (Refusal refusal) {
                        String detail = refusal.detail();
                        for (Map.Entry<String, String> label : LABELS.entrySet()) {
                            detail = detail.replace(label.getKey(), label.getValue());
                        }
                        throw new Refusal(refusal.code(), detail);
                    }
                    return form.done(PATH, removed ? "The account is removed." : "The account is saved.");
                },
                this::organisationPage);
    }

    private static boolean areBlank(Form form, String... fields) {
        return Stream.of(fields).allMatch(field -> form.text(field) == null);
    }
}
