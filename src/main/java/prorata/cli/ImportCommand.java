package prorata.cli;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Stack;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ConfigurableApplicationContext;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;
import prorata.intake.importing.Import;
import prorata.intake.importing.ImportOptions;
import prorata.intake.importing.ImportUndos;
import prorata.intake.importing.Imports;
import prorata.intake.importing.UndoRequest;
import prorata.intake.salesfile.FileOptions;
import prorata.intake.salesfile.GivenOptions;
import prorata.intake.salesfile.OptionHelp;
import prorata.ledger.restatement.Restatements;
import prorata.platform.access.Caller;
import prorata.platform.idempotency.Call;
import prorata.platform.store.Store;
import prorata.platform.table.Upload;
import prorata.platform.value.Id;
import prorata.refusal.Refusal;

@Command(
        name = "import",
        description =
                "Import sales and refunds from CSV, TSV, .xlsx, .xls or .ods files, plain or in a gzip or zip. Each file is checked whole before any of it is posted,"
                        + " and importing it again posts nothing twice. A server may be running meanwhile.",
        footer = {
            "",
            "Examples:",
            "  prorata import sales.csv --rule shop --asset USD --amount Total \\",
            "      --date Date --role.seller Artist",
            "  prorata import --undo 7 --reason 'The wrong rule'"
        },
        mixinStandardHelpOptions = true,
        versionProvider = Prorata.Version.class,
        sortOptions = false,
        abbreviateSynopsis = true,
        preprocessor = ImportCommand.OpenFlags.class)
class ImportCommand implements Callable<Integer> {
    private static final OptionHelp ROLE = new OptionHelp("role", "COLUMN", "The column that fills a role.");

    /** The options whose name goes on after a dot. */
    private static final List<OptionHelp> OPEN =
            Stream.concat(Stream.of(ROLE), ImportOptions.HELP_BY_ASSET.stream()).toList();

    /** Turns --role.seller COLUMN into --role seller=COLUMN, since a flag's name cannot be left open. */
    static final class OpenFlags implements CommandLine.IParameterPreprocessor {
        @Override
        @SuppressWarnings("JdkObsolete") // picocli hands over the arguments as a Stack, with the first on top.
        public boolean preprocess(
                Stack<String> arguments, CommandSpec command, ArgSpec unused, Map<String, Object> info) {
            for (int i = arguments.size() - 1; i >= 0; i--) {
                String[] sides = arguments.get(i).split("\\.", 2);
                if (sides.length == 2 && OPEN.stream().anyMatch(option -> sides[0].equals("--" + option.name()))) {
                    String pair = sides[1];
                    if (!pair.contains("=") && i > 0) {
                        pair += "=" + arguments.remove(--i);
                    }
                    arguments.set(i, sides[0] + "=" + pair);
                }
            }
            return false;
        }
    }

    @Parameters(arity = "0..*", paramLabel = "FILE", description = "The files, in order; - is standard input.")
    private List<String> files = new ArrayList<>();

    @Option(
            names = "--undo",
            paramLabel = "ID",
            description = "Instead of importing, take back all that this import posted.")
    private @Nullable String undo;

    @Option(names = "--reason", paramLabel = "TEXT", description = "Why it is undone. Required with --undo.")
    private @Nullable String reason;

    @Option(
            names = {"--dry-run", "--dry_run"},
            description = "Show what would happen and who would get what, and store nothing.")
    private boolean dryRun;

    @Option(
            names = "--wait",
            hidden = true,
            description = "The command always waits; this only lets the API's options be used as they are.")
    boolean waits;

    @Option(names = "--json", description = "Print the result as JSON.")
    private boolean json;

    private final List<OptionSpec> flags = new ArrayList<>();
    private final List<OptionSpec> openFlags = new ArrayList<>();
    private @Nullable CommandSpec spec;

    /** Makes a flag of each of the API's options, under its own name and with hyphens. */
    @Spec
    void addFlags(CommandSpec command) {
        Stream.concat(ImportOptions.HELP.stream(), FileOptions.HELP.stream())
                .map(option -> OptionSpec.builder(Stream.of(option.name().replace('_', '-'), option.name())
                                .distinct()
                                .map(name -> "--" + name)
                                .toArray(String[]::new))
                        .paramLabel(option.label())
                        .description(option.description())
                        .type(String[].class)
                        .build())
                .forEach(flags::add);
        for (OptionHelp option : OPEN) {
            String suffix = option.equals(ROLE) ? "NAME" : "CODE";
            openFlags.add(OptionSpec.builder("--" + option.name())
                    .paramLabel(suffix + "=" + option.label())
                    .description(option.description() + " Also as --" + option.name() + "." + suffix + " "
                            + option.label() + ". Repeatable.")
                    .type(String[].class)
                    .build());
        }
        flags.forEach(command::addOption);
        openFlags.forEach(command::addOption);
        spec = command;
    }

    @Override
    public Integer call() {
        Map<String, List<String>> given = given();
        if (undo != null) {
            if (reason == null || !files.isEmpty() || !given.isEmpty()) {
                throw misused(
                        "--undo takes --reason, --dry-run and --json, and needs the first. Give it no file or other option.");
            }
            return undo(Id.parse(undo), new UndoRequest(reason));
        }
        if (files.isEmpty() || reason != null) {
            throw misused(files.isEmpty() ? "Missing required parameter: 'FILE'" : "--reason goes with --undo.");
        }
        // A wrong option is reported once, and before the ledger is opened.
        ImportOptions.take(new GivenOptions(given));
        ImportReport report = new ImportReport(dryRun, json);
        try (ConfigurableApplicationContext services = ExistingLedger.open()) {
            Imports imports = services.getBean(Imports.class);
            ImportWaiter waiter = new ImportWaiter(services.getBean(Store.class), imports);
            for (String file : files) {
                try {
                    report.add(file, awaitWithProgress(waiter, file, start(imports, file, given)));
                } catch (Refusal refusal) {
                    report.addRefusal(file, refusal);
                }
            }
        }
        return report.finish() ? 0 : 1;
    }

    private int undo(Id id, UndoRequest request) {
        try (ConfigurableApplicationContext services = ExistingLedger.open()) {
            ImportWaiter waiter = new ImportWaiter(services.getBean(Store.class), services.getBean(Imports.class));
            Import started = services.getBean(ImportUndos.class)
                    .start(new Call(Caller.COMMAND_LINE, null, dryRun), id, request)
                    .value();
            new ImportReport(dryRun, json).printUndo(dryRun ? started : awaitWithProgress(waiter, "Undoing", started));
            if (!dryRun) {
                services.getBean(Restatements.class).finishAll();
            }
        }
        return 0;
    }

    private CommandLine.ParameterException misused(String message) {
        return new CommandLine.ParameterException(requireNonNull(spec).commandLine(), message);
    }

    private Map<String, List<String>> given() {
        Map<String, List<String>> given = new HashMap<>();
        flags.stream()
                .filter(flag -> !flag.stringValues().isEmpty())
                .forEach(flag ->
                        given.put(flag.longestName().substring("--".length()).replace('-', '_'), flag.stringValues()));
        for (OptionSpec flag : openFlags) {
            String option = flag.longestName().substring("--".length());
            for (String pair : flag.stringValues()) {
                String[] sides = pair.split("=", 2);
                if (sides.length < 2) {
                    throw Refusal.malformed("Give --" + option + " both its parts, as in --" + option + "."
                            + flag.paramLabel().replace('=', ' ') + ".");
                }
                given.computeIfAbsent(option + "." + sides[0], name -> new ArrayList<>())
                        .add(sides[1]);
            }
        }
        return given;
    }

    private Import start(Imports imports, String file, Map<String, List<String>> given) {
        try (Upload upload = InputFile.open(file)) {
            Map<String, List<String>> named = new HashMap<>(given);
            named.put("file_name", List.of(String.valueOf(Path.of(file).getFileName())));
            if (isOnTerminal()) {
                System.err.println("Checking " + file + " ...");
            }
            return imports.start(
                            new Call(Caller.COMMAND_LINE, null, dryRun),
                            upload,
                            ImportOptions.take(new GivenOptions(named)))
                    .value();
        }
    }

    private static Import awaitWithProgress(ImportWaiter waiter, String file, Import started) {
        if (!isOnTerminal() || started.state().isFinished() || ImportWaiter.left(started) == 0) {
            return waiter.await(started, progress -> {});
        }
        try (ProgressBar bar = new ProgressBarBuilder()
                .setTaskName(String.valueOf(Path.of(file).getFileName()))
                .setInitialMax(ImportWaiter.left(started))
                .setStyle(ProgressBarStyle.ASCII)
                .setUpdateIntervalMillis(200)
                .clearDisplayOnFinish()
                .build()) {
            return waiter.await(
                    started, progress -> bar.stepTo(ImportWaiter.left(started) - ImportWaiter.left(progress)));
        }
    }

    @SuppressWarnings("SystemConsoleNull") // Null without a terminal on Java 17, 21 and 25.
    private static boolean isOnTerminal() {
        return System.console() != null;
    }
}
