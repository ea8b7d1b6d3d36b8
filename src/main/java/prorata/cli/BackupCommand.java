package prorata.cli;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import org.springframework.context.ConfigurableApplicationContext;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import prorata.books.backup.Backup;
import prorata.books.backup.Backups;
import prorata.platform.access.Caller;
import prorata.platform.idempotency.Call;
import prorata.platform.json.Json;
import prorata.platform.settings.Settings;
import prorata.platform.store.sqlite.DataFolder;

@Command(name = "backup", description = "Take a verified snapshot of the SQLite ledger. A server may be running.")
final class BackupCommand implements Runnable {
    @Option(names = "--json", description = "Print the result as JSON.")
    private boolean json;

    private record Taken(@JsonUnwrapped Backup backup, String path) {}

    @Override
    public void run() {
        DataFolder folder = Backups.folderOf(new Settings(System::getenv));
        try (ConfigurableApplicationContext services = ExistingLedger.open()) {
            Backup backup = services.getBean(Backups.class)
                    .take(Call.by(Caller.COMMAND_LINE))
                    .value();
            String path = folder.snapshots().resolve(backup.file()).toString();
            System.out.println(json ? Json.pretty(new Taken(backup, path)) : path);
        }
    }
}
