package prorata.cli;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.SpringApplication;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.util.FileSystemUtils;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import prorata.books.reconciliation.Reconciliations;
import prorata.console.demo.DemoLedger;
import prorata.console.demo.DemoSales;
import prorata.console.signin.DemoGuests;
import prorata.operations.backup.Backups;
import prorata.platform.access.Caller;
import prorata.platform.idempotency.Call;
import prorata.platform.json.Json;
import prorata.platform.value.Secrets;
import prorata.platform.value.Times;

@Command(
        name = "demo",
        description = "Serve the console on a throwaway ledger of generated sales. Your own ledger is not touched.")
final class DemoCommand implements Callable<Integer> {
    /** All other settings are a real ledger's: its database, its keys, where its snapshots go. */
    private static final Set<String> HONOURED = Set.of("PRORATA_HOST", "PRORATA_PORT", "PRORATA_LOG_FORMAT");

    private record Started(String address, String sampleFile, List<DemoGuests.Guest> keys) {}

    @Option(names = "--port", description = "Listen here instead of on PRORATA_PORT or 8080; 0 is any free port.")
    private @Nullable Integer port;

    @Option(names = "--json", description = "Print the address and the keys as JSON.")
    private boolean json;

    @Override
    public Integer call() throws IOException {
        Path folder = Files.createTempDirectory("prorata-demo");
        // These run after the server has closed its database.
        SpringApplication.getShutdownHandlers().add(() -> FileSystemUtils.deleteRecursively(folder.toFile()));
        Map<String, String> settings = settings(folder);

        System.err.println("Generating " + DemoLedger.DAYS + " days of made-up sales...");
        Instant now = Clock.systemUTC().instant();
        DemoGuests guests = generate(settings, now);
        Path sample = folder.resolve("sample-sales.csv");
        try (OutputStream out = Files.newOutputStream(sample)) {
            DemoSales.writeSample(Times.day(now), out);
        }

        settings.put(DemoGuests.SETTING, Json.text(guests));
        print(new Started(
                ServeCommand.addressOf(Application.server(Clock.systemUTC(), settings)),
                sample.toString(),
                guests.guests()));
        return 0;
    }

    private Map<String, String> settings(Path folder) {
        Map<String, String> settings = new HashMap<>();
        Stream.concat(System.getenv().keySet().stream(), System.getProperties().stringPropertyNames().stream())
                .filter(name -> name.startsWith("PRORATA_") && !HONOURED.contains(name))
                .forEach(name -> settings.put(name, ""));
        settings.put("PRORATA_DATA_DIR", folder.toString());
        settings.put("PRORATA_DATABASE_URL", "");
        settings.put("PRORATA_SYNCHRONOUS", "NORMAL");
        settings.put("PRORATA_METRICS_PORT", "0");
        settings.put("PRORATA_ADMIN_KEY", Secrets.token());
        if (port != null) {
            settings.put("PRORATA_PORT", port.toString());
        }
        return settings;
    }

    private static DemoGuests generate(Map<String, String> settings, Instant now) {
        AtomicReference<Instant> time = new AtomicReference<>(now.minus(Duration.ofDays(DemoLedger.DAYS)));
        InstantSource standing = time::get;
        try (ConfigurableApplicationContext services =
                Application.services(standing.withZone(ZoneOffset.UTC), settings)) {
            DemoGuests guests = services.getBean(DemoLedger.class).fill(time::set, now);
            services.getBean(Reconciliations.class).runIfDue(Duration.ofDays(1));
            services.getBean(Backups.class).take(Call.by(Caller.SYSTEM));
            return guests;
        }
    }

    private void print(Started started) {
        if (json) {
            System.out.println(Json.text(started));
            return;
        }
        System.out.println(
                "This is a demo: every name and sale is generated, and the ledger is deleted when you stop it.");
        started.keys()
                .forEach(guest -> System.out.printf("  %-11s %s  %s%n", guest.principal(), guest.key(), guest.may()));
        System.out.println("A file to try the import with: " + started.sampleFile());
        System.out.println("Prorata is listening on " + started.address());
    }
}
