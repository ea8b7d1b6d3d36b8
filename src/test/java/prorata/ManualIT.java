package prorata;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import prorata.support.Jar;
import prorata.support.Programs;

/** Runs the manual's own commands in bash against the jar. A comment that starts with a quote must be in the output. */
class ManualIT {
    private static final Pattern BLOCK = Pattern.compile("```sh\\n(.*?)```", Pattern.DOTALL);

    @ParameterizedTest
    @CsvSource({"README.md, ''", "docs/tutorial.md, 0"})
    void aNewUserGetsTheAnswersShown(String page, String approvals, @TempDir Path directory) throws Exception {
        Path bash = Programs.require("bash");
        Programs.require("curl");
        String script = BLOCK.matcher(Files.readString(Path.of(page)))
                .results()
                .map(block -> block.group(1))
                .collect(Collectors.joining());
        List<String> shown = script.lines()
                .filter(line -> line.startsWith("# \""))
                .map(line -> line.substring(2))
                .toList();
        assertThat(shown).isNotEmpty();

        try (Jar.Running server = new Jar(directory)
                .with("PRORATA_ADMIN_KEY", "")
                .with("PRORATA_APPROVALS", approvals)
                .start()) {
            ProcessBuilder shell = new ProcessBuilder(
                            bash.toString(),
                            "-euc",
                            script.replace(
                                    "http://127.0.0.1:8080", server.admin().address()))
                    .redirectErrorStream(true);
            shell.environment()
                    .put(
                            "KEY",
                            Pattern.compile("prk_\\w+")
                                    .matcher(server.out())
                                    .results()
                                    .findFirst()
                                    .orElseThrow()
                                    .group());
            Process process = shell.start();
            String output = new String(process.getInputStream().readAllBytes(), UTF_8);

            assertThat(process.waitFor()).as(output).isZero();
            assertThat(output).containsSubsequence(shown).doesNotContain("\"detail\"");
            assertThat(directory.resolve("data/ledger.db")).exists();
        }
    }

    @Test
    void aSettingThatCannotBeReadStopsTheStartInOneLine(@TempDir Path directory) {
        assertThat(new Jar(directory)
                        .with("PRORATA_RULE_COOLDOWN", "48")
                        .run()
                        .expect(1)
                        .err()
                        .lines())
                .singleElement()
                .asString()
                .contains("PRORATA_RULE_COOLDOWN", "48h");
    }

    @Test
    void everyCommandHasHelp(@TempDir Path directory) {
        for (String command : List.of(
                "serve", "demo", "import", "export", "verify", "keys", "backup", "restore", "move-to-postgres")) {
            assertThat(new Jar(directory).run(command, "--help").expect(0).out())
                    .startsWith("Usage: prorata " + command);
        }
        assertThat(directory.resolve("data")).doesNotExist();
    }
}
