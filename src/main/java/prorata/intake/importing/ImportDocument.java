package prorata.intake.importing;

import static java.util.Objects.requireNonNull;

import io.swagger.v3.oas.models.OpenAPI;
import io.swagger.v3.oas.models.Operation;
import io.swagger.v3.oas.models.media.Content;
import io.swagger.v3.oas.models.media.ObjectSchema;
import io.swagger.v3.oas.models.media.StringSchema;
import io.swagger.v3.oas.models.parameters.QueryParameter;
import io.swagger.v3.oas.models.responses.ApiResponse;
import java.util.stream.Stream;
import org.springdoc.core.customizers.GlobalOpenApiCustomizer;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.stereotype.Component;
import prorata.intake.salesfile.FileRequest;
import prorata.intake.salesfile.OptionHelp;
import prorata.platform.web.Api;

/** Describes POST /imports, which reads its own query and writes its own answer. */
@Component
@ConditionalOnWebApplication
final class ImportDocument implements GlobalOpenApiCustomizer {
    @Override
    public void customise(OpenAPI document) {
        Operation route =
                requireNonNull(document.getPaths().get(Api.V1 + "/imports")).getPost();
        FileRequest.describe(
                route,
                Stream.concat(
                                ImportOptions.HELP.stream(),
                                Stream.of(new OptionHelp("wait", "true", "true to be answered when all is posted.")))
                        .toList());
        route.addParametersItem(new QueryParameter()
                .name("roles")
                .description("role.<name>: the column that fills a role, such as {\"role.seller\": \"Artist\"}.")
                .style(QueryParameter.StyleEnum.FORM)
                .explode(true)
                .schema(new ObjectSchema().additionalProperties(new StringSchema())));
        ImportOptions.HELP_BY_ASSET.forEach(option -> route.addParametersItem(new QueryParameter()
                .name(option.name())
                .description(option.name() + ".<asset>: " + option.description())
                .style(QueryParameter.StyleEnum.FORM)
                .explode(true)
                .schema(new ObjectSchema().additionalProperties(new StringSchema()))));

        Operation lookUp = requireNonNull(document.getPaths().get(Api.V1 + "/imports/{id}"))
                .getGet();
        Content answer = requireNonNull(lookUp.getResponses().get("200")).getContent();
        route.getResponses()
                .addApiResponse(
                        "200",
                        new ApiResponse()
                                .description("The outcome of a dry run, without an id")
                                .content(answer))
                .addApiResponse(
                        "201",
                        new ApiResponse()
                                .description("With wait: all is posted")
                                .content(answer))
                .addApiResponse(
                        "202",
                        new ApiResponse()
                                .description("The file is checked, and is either rejected or being posted")
                                .content(answer));
    }
}
