package prorata.console.admin;

import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Locale;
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
import prorata.platform.organisation.Logo;
import prorata.platform.organisation.Organisation;
import prorata.platform.organisation.OrganisationRequest;
import prorata.platform.organisation.Organisations;
import prorata.platform.store.Store;

@Controller
@RequestMapping(OrganisationPages.PATH)
class OrganisationPages {
    static final String PATH = "/organisation";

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
                    organisations.set(
                            caller,
                            new OrganisationRequest(
                                    form.required("name"),
                                    form.text("address"),
                                    form.text("email"),
                                    form.read("currency", code -> code.toUpperCase(Locale.ROOT)),
                                    store.read(organisations::find)
                                            .map(Organisation::sepa)
                                            .orElse(null),
                                    store.read(organisations::find)
                                            .map(Organisation::ach)
                                            .orElse(null)));
                    return form.done(PATH, "Saved. Periods that are already closed keep what they had.");
                },
                this::organisationPage);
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
}
