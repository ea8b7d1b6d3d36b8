package prorata.intake.matching;

import static java.util.Objects.requireNonNull;

import io.swagger.v3.oas.models.OpenAPI;
import org.springdoc.core.customizers.GlobalOpenApiCustomizer;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.stereotype.Component;
import prorata.intake.salesfile.FileRequest;
import prorata.platform.web.Api;

/** Describes POST /statement-matches, which reads its own query. */
@Component
@ConditionalOnWebApplication
final class MatchDocument implements GlobalOpenApiCustomizer {
    @Override
    public void customise(OpenAPI document) {
        FileRequest.describe(
                requireNonNull(document.getPaths().get(Api.V1 + "/statement-matches"))
                        .getPost(),
                MatchOptions.HELP);
    }
}
