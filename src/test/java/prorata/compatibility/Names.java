package prorata.compatibility;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpRequest;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import picocli.CommandLine;
import prorata.cli.Prorata;
import prorata.platform.access.Scope;
import prorata.platform.events.EventType;
import prorata.platform.metrics.MetricsServer;
import prorata.platform.value.Sha256;
import prorata.platform.value.Words;
import prorata.refusal.Code;
import prorata.support.Client;
import prorata.support.TestLedger;

/** What users depend on outside the OpenAPI document, one to a line, as in a release's names.txt. */
final class Names {
    private static final Path MAIN = Path.of("src/main");

    /** In quotes in Java, or expanded in the image's script. A mere mention in a message is neither. */
    private static final Pattern SETTING = Pattern.compile("(?:\"|\\$\\{)(PRORATA_[A-Z_]+)[\":]");

    private Names() {}

    static SortedSet<String> today() throws IOException {
        SortedSet<String> names = new TreeSet<>();
        addCommand(names, "command prorata", new CommandLine(new Prorata()));
        Stream.of(Code.values()).forEach(code -> names.add("error " + Words.of(code) + " " + code.status()));
        Stream.of(EventType.values()).forEach(type -> names.add("event " + type.wireName()));
        Words.all(Scope.class).forEach(scope -> names.add("scope " + scope));
        Release.JSON
                .readTree(MAIN.resolve("resources/presets.json"))
                .forEach(preset -> names.add("preset " + preset.get("name").asString()));
        for (Path file : filesIn("java", "docker")) {
            SETTING.matcher(Files.readString(file)).results().forEach(found -> names.add("setting " + found.group(1)));
        }
        for (Path file : filesIn("resources/db")) {
            byte[] hash = new Sha256()
                    .bytes(Files.readString(file).getBytes(UTF_8))
                    .finish()
                    .bytes();
            names.add("migration " + file.getParent().getFileName() + "/" + file.getFileName() + " "
                    + HexFormat.of().formatHex(hash));
        }
        return names;
    }

    /** Each of Prorata's own metrics, with its type. */
    static List<String> metrics(TestLedger ledger) {
        URI address = URI.create(
                "http://127.0.0.1:" + ledger.bean(MetricsServer.class).port() + "/metrics");
        return Client.send(HttpRequest.newBuilder(address))
                .expect(200)
                .body()
                .lines()
                .filter(line -> line.startsWith("# TYPE prorata_"))
                .map(line -> line.substring("# TYPE ".length()))
                .toList();
    }

    /** The import's flags are its options, so they are listed here too. */
    private static void addCommand(SortedSet<String> names, String path, CommandLine command) {
        names.add(path);
        command.getCommandSpec()
                .positionalParameters()
                .forEach(value -> names.add(path + " argument " + value.index()));
        command.getCommandSpec()
                .options()
                .forEach(option -> Stream.of(option.names()).forEach(flag -> names.add(path + " " + flag)));
        command.getSubcommands().forEach((name, subcommand) -> addCommand(names, path + " " + name, subcommand));
    }

    private static List<Path> filesIn(String... folders) throws IOException {
        try (Stream<Path> files = Files.walk(MAIN)) {
            return files.filter(Files::isRegularFile)
                    .filter(file -> Stream.of(folders).map(MAIN::resolve).anyMatch(file::startsWith))
                    .toList();
        }
    }
}
