package prorata.platform.web;

import io.swagger.v3.core.converter.ModelConverter;
import io.swagger.v3.oas.models.Components;
import io.swagger.v3.oas.models.OpenAPI;
import io.swagger.v3.oas.models.Operation;
import io.swagger.v3.oas.models.info.Info;
import io.swagger.v3.oas.models.media.BinarySchema;
import io.swagger.v3.oas.models.media.Content;
import io.swagger.v3.oas.models.media.MediaType;
import io.swagger.v3.oas.models.media.Schema;
import io.swagger.v3.oas.models.media.StringSchema;
import io.swagger.v3.oas.models.parameters.HeaderParameter;
import io.swagger.v3.oas.models.parameters.QueryParameter;
import io.swagger.v3.oas.models.responses.ApiResponse;
import io.swagger.v3.oas.models.responses.ApiResponses;
import io.swagger.v3.oas.models.security.SecurityRequirement;
import io.swagger.v3.oas.models.security.SecurityScheme;
import java.lang.reflect.Parameter;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springdoc.core.customizers.GlobalOpenApiCustomizer;
import org.springdoc.core.customizers.GlobalOperationCustomizer;
import org.springdoc.core.utils.SpringDocUtils;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.core.ResolvableType;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Component;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.method.HandlerMethod;
import prorata.platform.access.Requires;
import prorata.platform.idempotency.Call;
import prorata.platform.idempotency.IdempotencyKey;

/** Completes what springdoc finds in the handlers with this package's conventions: scopes, keys, paging and problems. */
@Component
@ConditionalOnWebApplication
final class OpenApiDocument implements GlobalOperationCustomizer, GlobalOpenApiCustomizer {
    private static final String JSON = "application/json";
    private static final String SECURITY = "key";

    private final Schemas schemas = new Schemas();

    OpenApiDocument() {
        SpringDocUtils.getConfig().addRequestWrapperToIgnore(SharedArguments.TYPES.toArray(Class<?>[]::new));
    }

    /** Keeps springdoc from describing our types itself; {@link Schemas} replaces these placeholders. */
    @Bean
    static ModelConverter placeholders() {
        return (type, context, chain) -> String.valueOf(type.getType()).contains("prorata.")
                ? new StringSchema()
                : chain.next().resolve(type, context, chain);
    }

    @Override
    public Operation customize(Operation operation, HandlerMethod handler) {
        operation.setTags(List.of(handler.getBeanType().getSimpleName().replace("Controller", "")));
        Requires requires = handler.getMethodAnnotation(Requires.class);
        if (requires != null) {
            operation.addSecurityItem(new SecurityRequirement().addList(SECURITY));
            operation.setDescription(
                    "Scope: " + Gate.spell(requires) + (requires.orOwnPayee() ? ", or the payee's own key." : "."));
        }
        for (Parameter argument : handler.getMethod().getParameters()) {
            describe(operation, argument);
        }
        operation.setResponses(responses(handler));
        return operation;
    }

    @Override
    public void customise(OpenAPI document) {
        document.setInfo(
                new Info()
                        .title("Prorata")
                        .version("1")
                        .description(
                                "A revenue-sharing ledger. Amounts are decimal strings, and errors are RFC 9457 problems with a stable code."));
        Components components = new Components()
                .addSecuritySchemes(
                        SECURITY,
                        new SecurityScheme().type(SecurityScheme.Type.HTTP).scheme("bearer"));
        schemas.named().forEach(components::addSchemas);
        document.setComponents(components);
    }

    private void describe(Operation operation, Parameter argument) {
        ResolvableType type = ResolvableType.forType(argument.getParameterizedType());
        RequestBody body = argument.getAnnotation(RequestBody.class);
        if (body != null && argument.getType().isRecord()) {
            operation.setRequestBody(
                    argument.getType() == NoFields.class
                            ? null
                            : new io.swagger.v3.oas.models.parameters.RequestBody()
                                    .required(body.required())
                                    .content(bodyOf(type)));
        }
        if (argument.isAnnotationPresent(RequestParam.class) || argument.isAnnotationPresent(PathVariable.class)) {
            operation.getParameters().stream()
                    .filter(found -> found.getName().equals(Gate.nameOf(argument)))
                    .forEach(found -> found.setSchema(schemas.of(type)));
        }
        if (argument.getType() == Call.class) {
            operation.addParametersItem(new HeaderParameter()
                    .name(SharedArguments.KEY_HEADER)
                    .required(argument.isAnnotationPresent(MovesMoney.class))
                    .description("Send the same again to repeat a request safely.")
                    .schema(new StringSchema().maxLength(IdempotencyKey.MAX_LENGTH)));
        }
        for (SharedArguments.QueryParameter shared : SharedArguments.queryParametersOf(argument)) {
            operation.addParametersItem(new QueryParameter()
                    .name(shared.name())
                    .description(shared.description())
                    .schema(schemas.of(ResolvableType.forClass(shared.type()))));
        }
    }

    private Content bodyOf(ResolvableType type) {
        return type.toClass() == JsonOrFile.class
                ? content(JSON, schemas.of(type.getGeneric(0)))
                        .addMediaType("application/octet-stream", new MediaType().schema(new BinarySchema()))
                : content(JSON, schemas.of(type));
    }

    private ApiResponses responses(HandlerMethod handler) {
        ResponseStatus declared = handler.getMethodAnnotation(ResponseStatus.class);
        HttpStatus status = declared == null ? HttpStatus.OK : declared.value();
        Content content = new Content();
        ResolvableType returned = ResolvableType.forMethodReturnType(handler.getMethod());
        if (returned.toClass().isRecord()) {
            content.addMediaType(JSON, new MediaType().schema(schemas.of(returned)));
        }
        Download download = handler.getMethodAnnotation(Download.class);
        for (String mediaType : download == null ? new String[0] : download.value()) {
            content.putIfAbsent(mediaType, new MediaType().schema(new BinarySchema()));
        }
        ApiResponses responses = new ApiResponses()
                .addApiResponse(
                        String.valueOf(status.value()),
                        new ApiResponse().description(status.getReasonPhrase()).content(content));
        if (Arrays.stream(handler.getMethod().getParameters())
                .anyMatch(argument -> argument.isAnnotationPresent(MovesMoney.class))) {
            responses.addApiResponse(
                    "200",
                    new ApiResponse()
                            .description("The outcome of a dry run, without ids")
                            .content(content));
        }
        if (handler.getMethod().getAnnotatedReturnType().isAnnotationPresent(Nullable.class)) {
            responses.addApiResponse("204", new ApiResponse().description("There is none"));
        }
        return responses.addApiResponse(
                "default",
                new ApiResponse()
                        .description("A problem")
                        .content(content(Problem.MEDIA_TYPE, schemas.of(ResolvableType.forClass(Problem.class)))));
    }

    private static Content content(String mediaType, Schema<?> schema) {
        return new Content().addMediaType(mediaType, new MediaType().schema(schema));
    }
}
