package prorata.cli;

import static java.util.Objects.requireNonNull;

import java.time.Clock;
import java.util.Map;
import org.springframework.boot.web.server.context.WebServerApplicationContext;
import org.springframework.context.ConfigurableApplicationContext;
import picocli.CommandLine.Command;
import prorata.platform.keys.AdminKey;
import prorata.platform.settings.Settings;
import prorata.platform.store.Engine;
import prorata.platform.web.Addresses;

@Command(name = "serve", description = "Serve the API and the console until stopped.")
final class ServeCommand implements Runnable {
    @Override
    public void run() {
        ConfigurableApplicationContext server = Application.server(Clock.systemUTC(), Map.of());
        server.getBean(AdminKey.class)
                .made()
                .ifPresent(secret -> System.out.println("The admin key, shown only this once: " + secret));
        System.out.println("Ledger: " + server.getBean(Engine.class).location());
        System.out.println("Prorata is listening on " + addressOf(server));
    }

    static String addressOf(ConfigurableApplicationContext server) {
        return Addresses.url(
                server.getBean(Settings.class).host(),
                requireNonNull(((WebServerApplicationContext) server).getWebServer())
                        .getPort());
    }
}
