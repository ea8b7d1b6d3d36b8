package prorata.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.stream.Stream;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;
import prorata.platform.json.Json;

/** The option --json, as a command's mixin. */
final class JsonOption {
    @Option(names = "--json", scope = ScopeType.INHERIT, description = "Print the result as JSON.")
    private boolean json;

    /** @param asText prints the result for a person instead */
    void print(Object result, Runnable asText) {
        if (json) {
            printJson(result);
        } else {
            asText.run();
        }
    }

    /** A list of any length, as it is read. */
    <T> void printEach(Stream<T> items, Function<T, String> asText) {
        if (!json) {
            items.map(asText).forEach(System.out::println);
            return;
        }
        System.out.print('[');
        AtomicBoolean started = new AtomicBoolean();
        items.forEach(item -> {
            System.out.print(started.getAndSet(true) ? ",\n" : "\n");
            System.out.writeBytes(Json.bytes(item));
        });
        System.out.println("\n]");
    }

    boolean isOn() {
        return json;
    }

    /** As bytes, since System.out would turn a name into question marks where the locale is not UTF-8. */
    static void printJson(Object result) {
        System.out.writeBytes((Json.pretty(result) + "\n").getBytes(UTF_8));
        System.out.flush();
    }
}
