package prorata.rails;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import prorata.support.Programs;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** A file of one batch, as npm's node-nacha reads it. That checks nothing, so the control records are checked here. */
public record ParsedNacha(JsonNode header, JsonNode batch, List<JsonNode> entries) {
    private static final String PARSE =
            "console.log(JSON.stringify(require(process.argv[1]).from(require('fs').readFileSync(0, 'ascii')).data))";

    public static ParsedNacha of(String file) throws IOException {
        JsonNode document = parse(file);
        JsonNode batch = document.at("/batches/0");
        JsonNode control = document.at("/file/footer");
        List<JsonNode> entries = batch.get("entries").valueStream().toList();
        int blocks = (entries.size() + 13) / 10;

        assertThat(file.lines()).allMatch(line -> line.matches("[ -Z]{94}")).hasSize(10 * blocks);
        assertThat(control.get("blockCount").asInt()).isEqualTo(blocks);
        assertThat(List.of(
                        document.get("batches").size(),
                        control.get("batchCount").asInt()))
                .containsOnly(1);
        assertThat(List.of(control, batch.get("footer")))
                .allSatisfy(totals -> assertThat(
                                Stream.of("entryAndAddendaCount", "entryHash", "totalDebit", "totalCredit")
                                        .map(field -> totals.get(field).asLong()))
                        .containsExactly(
                                (long) entries.size(),
                                sum(entries, "receivingDFIIdentification") % 10_000_000_000L,
                                0L,
                                sum(entries, "amount")));
        assertThat(entries.stream().map(entry -> entry.get("traceNumber").asLong()))
                .isSorted()
                .doesNotHaveDuplicates();
        return new ParsedNacha(document.get("file"), batch, entries);
    }

    /** For each entry, some fields with a space between. */
    public List<String> each(String... fields) {
        return entries.stream().map(entry -> join(entry, fields)).toList();
    }

    static String join(JsonNode record, String... fields) {
        return Stream.of(fields).map(field -> record.get(field).asString()).collect(Collectors.joining(" "));
    }

    private static long sum(List<JsonNode> entries, String field) {
        return entries.stream().mapToLong(entry -> entry.get(field).asLong()).sum();
    }

    /** The package's command is broken, so that only shows where its library is. */
    private static JsonNode parse(String file) throws IOException {
        Path library = Programs.require("node-nacha").toRealPath().getParent().getParent();
        Process node = new ProcessBuilder(Programs.require("node").toString(), "-e", PARSE, library.toString())
                .redirectErrorStream(true)
                .start();
        try (OutputStream in = node.getOutputStream()) {
            in.write(file.getBytes(UTF_8));
        }
        String json = new String(node.getInputStream().readAllBytes(), UTF_8);
        assertThat(node.onExit().orTimeout(1, TimeUnit.MINUTES).join().exitValue())
                .as(json)
                .isZero();
        return JsonMapper.builder().build().readTree(json);
    }
}
