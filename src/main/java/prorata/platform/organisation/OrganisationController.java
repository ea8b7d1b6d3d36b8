package prorata.platform.organisation;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.Schema;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;
import prorata.platform.access.Caller;
import prorata.platform.access.Requires;
import prorata.platform.access.Scope;
import prorata.platform.store.Store;
import prorata.platform.web.Api;
import prorata.platform.web.Download;

@RestController
@RequestMapping(Api.V1 + "/organisation")
class OrganisationController {
    private final Store store;
    private final Organisations organisations;

    OrganisationController(Store store, Organisations organisations) {
        this.store = store;
        this.organisations = organisations;
    }

    @Operation(summary = "Get who sends statements")
    @GetMapping
    @Requires(Scope.READ)
    Organisation getOrganisation() {
        return store.read(organisations::get);
    }

    @Operation(summary = "Say who sends statements")
    @PutMapping
    @Requires(Scope.ADMIN)
    Organisation setOrganisation(Caller caller, @RequestBody OrganisationRequest request) {
        return organisations.set(caller, request);
    }

    @Operation(summary = "Get the logo")
    @GetMapping("/logo")
    @Requires(Scope.READ)
    @Download({Logo.PNG, Logo.JPEG})
    void getLogo(HttpServletResponse response) throws IOException {
        Logo logo = store.read(organisations::currentLogo);
        response.setContentType(logo.mediaType());
        response.getOutputStream().write(logo.content());
    }

    @Operation(
            summary = "Set the logo to the PNG or JPEG in the body",
            requestBody =
                    @io.swagger.v3.oas.annotations.parameters.RequestBody(
                            required = true,
                            content =
                                    @Content(
                                            mediaType = "application/octet-stream",
                                            schema = @Schema(type = "string", format = "binary"))))
    @PutMapping("/logo")
    @Requires(Scope.ADMIN)
    Organisation setLogo(Caller caller, HttpServletRequest request) throws IOException {
        return organisations.setLogo(caller, request.getInputStream());
    }

    @Operation(summary = "Remove the logo; closed periods keep theirs")
    @DeleteMapping("/logo")
    @Requires(Scope.ADMIN)
    Organisation removeLogo(Caller caller) {
        return organisations.removeLogo(caller);
    }
}
