package prorata.cli;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import org.springframework.context.ConfigurableApplicationContext;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import prorata.operations.backup.Backup;
import prorata.operations.backup.Backups;
import prorata.platform.access.Caller;
import prorata.platform.idempotency.Call;
import prorata.platform.store.sqlite.DataFolder;

@Command(name = "backup", description = "Take a verified snapshot of the SQLite ledger. A server may be running.")
final class BackupCommand implements Runnable {
    @Mixin
    private final JsonOption output = new JsonOption();

    private record Taken(@JsonUnwrapped Backup backup, String path) {}

    @Override
    public void run() {
        DataFolder folder = Backups.folderOf(Application.settings());
        try (ConfigurableApplicationContext services = ExistingLedger.open()) {
            Backup backup = services.getBean(Backups.class)
                    .take(Call.by(Caller.COMMAND_LINE))
                    .value();
            String path = folder.snapshots().resolve(backup.file()).toString();
            output.print(new Taken(backup, path), () -> System.out.println(path));
        }
    }
}
