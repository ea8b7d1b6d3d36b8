package prorata.books.salesfile;

import io.swagger.v3.oas.models.Operation;
import io.swagger.v3.oas.models.media.ArraySchema;
import io.swagger.v3.oas.models.media.BinarySchema;
import io.swagger.v3.oas.models.media.Content;
import io.swagger.v3.oas.models.media.MediaType;
import io.swagger.v3.oas.models.media.StringSchema;
import io.swagger.v3.oas.models.parameters.QueryParameter;
import io.swagger.v3.oas.models.parameters.RequestBody;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** An option as the command's help and the OpenAPI document describe it. */
public record OptionHelp(String name, String label, String description) {
    /** Those of {@link FileOptions}, but for the roles, whose names are the rule's. */
    public static final List<OptionHelp> OF_FILES = List.of(
            new OptionHelp(
                    "amount",
                    "COLUMN",
                    "The column of amounts, or a product such as Quantity*UnitPrice. A negative row is a refund."),
            new OptionHelp("asset", "CODE", "The asset of every row, such as USD."),
            new OptionHelp("asset_column", "COLUMN", "The column that holds each row's asset."),
            new OptionHelp("date", "COLUMN", "The column of dates. Without it, rows occur now."),
            new OptionHelp("date_order", "dmy|mdy", "The order of day and month, where the file cannot tell."),
            new OptionHelp("timezone", "ZONE", "The zone of times that name none; UTC by default."),
            new OptionHelp(
                    "id", "COLUMN", "The column that identifies a row. Without it, a row is known by its values."),
            new OptionHelp("reference", "COLUMN", "The column of order numbers."),
            new OptionHelp("refund_of", "COLUMN", "The column with the id of the sale that a refund undoes."),
            new OptionHelp(
                    "where",
                    "COLUMN=a|b",
                    "Take only the rows with one of these values, or with != the others. Repeatable."),
            new OptionHelp(
                    "preset",
                    "NAME",
                    Preset.ALL.stream().map(Preset::name).collect(Collectors.joining(", "))
                            + " or none. By default the header decides."),
            new OptionHelp(
                    "round", "half_even", "Round amounts that are finer than their asset, instead of refusing them."),
            new OptionHelp("decimal", "point|comma", "The decimal mark, where the file cannot tell."),
            new OptionHelp("encoding", "NAME", "The code page of a file that is neither Unicode nor Windows-1252."),
            new OptionHelp("sheet", "NAME", "The sheet of a workbook, where several have the columns."));

    /** Completes a route that reads its own query and has a file as its body. */
    public static void describe(Operation route, List<OptionHelp> own) {
        route.setRequestBody(new RequestBody()
                .required(true)
                .description("The file itself, up to 1 GiB; not a multipart form.")
                .content(new Content()
                        .addMediaType("application/octet-stream", new MediaType().schema(new BinarySchema()))));
        Stream.of(
                        own,
                        OF_FILES,
                        List.of(
                                new OptionHelp("file_name", "NAME", "A name to know it by."),
                                new OptionHelp("dry_run", "true", "true to show the outcome and store nothing.")))
                .flatMap(List::stream)
                .forEach(option -> route.addParametersItem(new QueryParameter()
                        .name(option.name)
                        .description(option.description)
                        .schema(
                                option.name.equals("where")
                                        ? new ArraySchema().items(new StringSchema())
                                        : new StringSchema())));
    }
}
