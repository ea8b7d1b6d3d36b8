package prorata.cli;

import static java.util.Objects.requireNonNullElse;

import java.time.Clock;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ConfigurableApplicationContext;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import prorata.platform.access.Caller;
import prorata.platform.idempotency.Call;
import prorata.platform.keys.ApiKey;
import prorata.platform.keys.KeyRequest;
import prorata.platform.keys.Keys;
import prorata.platform.store.Engine;
import prorata.platform.store.Page;
import prorata.platform.store.Store;
import prorata.platform.value.Id;
import prorata.platform.value.Name;
import prorata.refusal.Refusal;

@Command(
        name = "keys",
        description = "Create, list and revoke API keys, with no key needed. A server may be running.",
        synopsisSubcommandLabel = "COMMAND")
final class KeysCommand {
    @Mixin
    private final JsonOption output = new JsonOption();

    @Command(description = "Issue a key, and print its secret this once.")
    void create(
            @Parameters(
                            paramLabel = "PRINCIPAL",
                            description = "Who will hold it. Approvals and the audit log go by this name.")
                    String principal,
            @Option(
                            names = {"--scopes", "--scope"},
                            split = ",",
                            paramLabel = "SCOPE",
                            description =
                                    "read, write, import, adjust, payout, payees, propose, approve, work, admin or payee:<id>.")
                    @Nullable
                    List<String> scopes,
            @Option(
                            names = "--payee",
                            paramLabel = "ID",
                            description = "The scope payee:<id>, for an id that holds a comma.")
                    @Nullable
                    List<String> payees) {
        List<String> all = new ArrayList<>(requireNonNullElse(scopes, List.of()));
        if (payees != null) {
            payees.forEach(payee -> all.add("payee:" + payee));
        }
        if (all.isEmpty()) {
            throw Refusal.malformed("A key needs at least one scope, such as --scopes read.");
        }
        KeyRequest request = new KeyRequest(new Name(principal), all);
        try (ConfigurableApplicationContext services = Application.services(Clock.systemUTC(), Map.of())) {
            ApiKey key = services.getBean(Keys.class)
                    .issue(Call.by(Caller.COMMAND_LINE), request)
                    .value();
            System.err.println("Issued key " + key.id() + " to " + key.principal() + " in "
                    + services.getBean(Engine.class).location() + ". Its secret is shown only this once.");
            output.print(key, () -> System.out.println(key.secret()));
        }
    }

    @Command(description = "List every key, without secrets.")
    void list() {
        try (ConfigurableApplicationContext services = ExistingLedger.open()) {
            List<ApiKey> keys = services.getBean(Store.class)
                    .walk(services.getBean(Keys.class)::list)
                    .toList();
            output.print(new Page<>(keys, null), () -> printTable(keys));
        }
    }

    @Command(description = "Revoke a key. Once this ends, no server accepts it.")
    void revoke(@Parameters(paramLabel = "ID", description = "The key's id, from keys list.") String id) {
        Id parsed = Id.parse(id);
        try (ConfigurableApplicationContext services = ExistingLedger.open()) {
            ApiKey key = services.getBean(Keys.class).revoke(Caller.COMMAND_LINE, parsed);
            output.print(key, () -> System.out.println("Revoked key " + key.id() + " of " + key.principal() + "."));
        }
    }

    private static void printTable(List<ApiKey> keys) {
        int width = keys.stream()
                .mapToInt(key -> key.principal().toString().length())
                .reduce("PRINCIPAL".length(), Math::max);
        String row = "%4s  %-" + width + "s  %-20s  %-20s  %s%n";
        System.out.printf(row, "ID", "PRINCIPAL", "CREATED", "REVOKED", "SCOPES");
        for (ApiKey key : keys) {
            System.out.printf(
                    row,
                    key.id(),
                    key.principal(),
                    shown(key.createdAt()),
                    shown(key.revokedAt()),
                    String.join(",", key.scopes()));
        }
    }

    private static String shown(@Nullable Instant time) {
        return time == null ? "-" : time.truncatedTo(ChronoUnit.SECONDS).toString();
    }
}
