package prorata.intake.sheet;

import static java.util.Objects.requireNonNull;

import io.swagger.v3.oas.models.OpenAPI;
import org.springdoc.core.customizers.GlobalOpenApiCustomizer;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.stereotype.Component;
import prorata.intake.salesfile.FileRequest;
import prorata.platform.web.Api;

/** Describes the body and the options of the routes that take a sheet, which read them themselves. */
@Component
@ConditionalOnWebApplication
final class SheetDocument implements GlobalOpenApiCustomizer {
    @Override
    public void customise(OpenAPI document) {
        FileRequest.describeOnly(
                requireNonNull(document.getPaths().get(Api.V1 + "/catalogue-changes/sheet"))
                        .getPost(),
                SplitSheetOptions.HELP);
        FileRequest.describeOnly(
                requireNonNull(document.getPaths().get(Api.V1 + "/charges/sheet"))
                        .getPost(),
                ChargeSheetOptions.HELP);
        FileRequest.describeOnly(
                requireNonNull(document.getPaths().get(Api.V1 + "/payees/sheet"))
                        .getPost(),
                PayeeSheetOptions.HELP);
    }
}
