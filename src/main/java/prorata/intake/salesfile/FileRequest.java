package prorata.intake.salesfile;

import static java.util.Objects.requireNonNullElse;

import io.swagger.v3.oas.models.Operation;
import io.swagger.v3.oas.models.media.ArraySchema;
import io.swagger.v3.oas.models.media.BinarySchema;
import io.swagger.v3.oas.models.media.Content;
import io.swagger.v3.oas.models.media.MediaType;
import io.swagger.v3.oas.models.media.StringSchema;
import io.swagger.v3.oas.models.parameters.QueryParameter;
import io.swagger.v3.oas.models.parameters.RequestBody;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import prorata.platform.table.Table;
import prorata.platform.table.Upload;
import prorata.refusal.Refusal;

/** A request whose body is a file, and whose query holds the options. */
public final class FileRequest {
    private static final List<OptionHelp> HELP = List.of(
            new OptionHelp("file_name", "NAME", "A name to know it by."),
            new OptionHelp("dry_run", "true", "true to show the outcome and store nothing."));

    private FileRequest() {}

    /** All but dry_run, which is part of the call. */
    public static GivenOptions options(HttpServletRequest request) {
        GivenOptions given = new GivenOptions(request.getParameterMap().entrySet().stream()
                .collect(Collectors.toMap(Map.Entry::getKey, each -> List.of(each.getValue()))));
        given.ignore("dry_run");
        return given;
    }

    public static Upload body(HttpServletRequest request) {
        if (requireNonNullElse(request.getHeader("Content-Type"), "")
                .toLowerCase(Locale.ROOT)
                .startsWith("multipart/")) {
            throw Table.multipart();
        }
        Upload.requireWithinLimit(request.getContentLengthLong());
        try (InputStream body = request.getInputStream()) {
            return Upload.receive(body);
        } catch (IOException e) {
            throw Refusal.malformed(
                    "The upload broke off before its end, and nothing was taken from it; send it again.");
        }
    }

    /**
     * Adds the body and the options to a route in the OpenAPI document, since its handler's signature shows neither.
     *
     * @param own the route's options beyond those of any file
     */
    public static void describe(Operation route, List<OptionHelp> own) {
        describeOnly(
                route,
                Stream.of(own, FileOptions.HELP, HELP).flatMap(List::stream).toList());
    }

    /** For a file that is not one of sales. */
    public static void describeOnly(Operation route, List<OptionHelp> options) {
        route.setRequestBody(new RequestBody()
                .required(true)
                .description("The file itself, up to 1 GiB; not a multipart form.")
                .content(new Content()
                        .addMediaType("application/octet-stream", new MediaType().schema(new BinarySchema()))));
        options.forEach(option -> route.addParametersItem(new QueryParameter()
                .name(option.name())
                .description(option.description())
                .schema(option.isRepeatable() ? new ArraySchema().items(new StringSchema()) : new StringSchema())));
    }
}
