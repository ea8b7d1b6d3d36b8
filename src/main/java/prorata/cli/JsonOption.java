package prorata.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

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

    /** As bytes, since System.out would turn a name into question marks where the locale is not UTF-8. */
    static void printJson(Object result) {
        System.out.writeBytes((Json.pretty(result) + "\n").getBytes(UTF_8));
        System.out.flush();
    }
}
