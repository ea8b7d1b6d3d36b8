package prorata.cli;

import java.time.Clock;
import java.util.Map;
import org.springframework.context.ConfigurableApplicationContext;
import prorata.platform.settings.Settings;
import prorata.platform.store.sqlite.DataFolder;

/** Opens the ledger for a command that would be misleading on a new, empty one. */
final class ExistingLedger {
    private ExistingLedger() {}

    static ConfigurableApplicationContext open() {
        Settings settings = Application.settings();
        if (settings.text("PRORATA_DATABASE_URL").isEmpty()) {
            new DataFolder(settings.dataDirectory()).requireLedger();
        }
        return Application.services(Clock.systemUTC(), Map.of());
    }
}
