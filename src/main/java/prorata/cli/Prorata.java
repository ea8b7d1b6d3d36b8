package prorata.cli;

import static java.util.Objects.requireNonNullElse;

import java.net.BindException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import prorata.platform.settings.SetupException;
import prorata.platform.store.StoreFault;
import prorata.refusal.Refusal;

/** The jar's entry point. With no command it serves. */
@Command(
        name = "prorata",
        description = "A revenue-sharing ledger. Settings come from PRORATA_* variables; with no command, it serves.",
        mixinStandardHelpOptions = true,
        scope = CommandLine.ScopeType.INHERIT,
        versionProvider = Prorata.Version.class,
        subcommands = {
            ServeCommand.class,
            DemoCommand.class,
            CatalogueCommand.class,
            ImportCommand.class,
            PeriodCommand.class,
            ExportCommand.class,
            VerifyCommand.class,
            KeysCommand.class,
            BackupCommand.class,
            RestoreCommand.class,
            MoveToPostgresCommand.class
        })
public final class Prorata implements Runnable {
    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {
                "Prorata " + requireNonNullElse(Prorata.class.getPackage().getImplementationVersion(), "(unpackaged)")
            };
        }
    }

    public static void main(String[] arguments) {
        int status = new CommandLine(new Prorata())
                .setExpandAtFiles(false)
                .setExecutionExceptionHandler(Prorata::report)
                .execute(arguments);
        // A server's threads keep the process alive after this.
        if (status != 0) {
            System.exit(status);
        }
    }

    @Override
    public void run() {
        new ServeCommand().run();
    }

    /** What an operator can act on is one line; only a bug gets a stack trace. */
    private static int report(Exception failure, CommandLine command, CommandLine.ParseResult parsed) throws Exception {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof SetupException || cause instanceof Refusal || cause instanceof StoreFault) {
                command.getErr().println("prorata: " + cause.getMessage());
                return 1;
            }
            if (cause instanceof BindException) {
                command.getErr()
                        .println("prorata: Cannot listen there (" + cause.getMessage()
                                + "). Set PRORATA_PORT to a free port, or check PRORATA_HOST.");
                return 1;
            }
        }
        throw failure;
    }
}
