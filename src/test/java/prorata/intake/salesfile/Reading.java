package prorata.intake.salesfile;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import prorata.platform.table.Upload;
import prorata.support.TestLedger;

/** A file that has been read, with its rows that are not zero. */
record Reading(SalesFile file, List<SalesRow> rows) {
    /** @param options as in a query, but not escaped */
    static Reading of(TestLedger ledger, String options, String text) {
        GivenOptions given = new GivenOptions(Stream.of(options.split("&"))
                .filter(option -> !option.isEmpty())
                .map(option -> option.split("=", 2))
                .collect(Collectors.groupingBy(
                        sides -> sides[0], Collectors.mapping(sides -> sides[1], Collectors.toList()))));
        FileOptions taken = FileOptions.take(given);
        given.requireNoOthers();
        try (Upload upload = Upload.receive(new ByteArrayInputStream(text.getBytes(UTF_8)))) {
            return ledger.bean(SalesFiles.class).with(upload, taken, (file, scratch) -> {
                List<SalesRow> rows = new ArrayList<>();
                file.read((written, row) -> {
                    if (row != null && !row.isZero()) {
                        rows.add(row);
                    }
                });
                return new Reading(file, rows);
            });
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    List<String> faults() {
        return file.faults().earliest().stream().map(Fault::describe).toList();
    }

    /** With spaces between them. */
    String amounts() {
        assertThat(faults()).isEmpty();
        return rows.stream().map(row -> row.amount().toPlainString()).collect(Collectors.joining(" "));
    }

    /** Each row's amount, asset, time, reference, channel, country and quantity. */
    List<String> described() {
        assertThat(faults()).isEmpty();
        return rows.stream()
                .map(row -> String.join(
                        " ",
                        row.amount().toPlainString(),
                        row.asset().code(),
                        shown(row.occurredAt()).replace("T00:00:00Z", ""),
                        shown(row.reference()),
                        shown(row.channel()),
                        shown(row.country()),
                        shown(row.quantity())))
                .toList();
    }

    List<String> warnings() {
        return file.warnings().stream()
                .map(warning -> warning.code() + " " + warning.rows() + ": " + warning.detail())
                .toList();
    }

    private static String shown(@Nullable Object value) {
        return value == null ? "-" : value.toString();
    }
}
