package prorata.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import org.junit.jupiter.api.Assumptions;

/** Finds the outside programs that some tests drive. */
public final class Programs {
    private Programs() {}

    /** The first of the names on the PATH. Without one the test is skipped, except where CI is set: there it fails. */
    public static Path require(String... names) {
        Optional<Path> found = Arrays.stream(names)
                .flatMap(name -> Arrays.stream(System.getenv("PATH").split(File.pathSeparator, -1))
                        .map(folder -> Path.of(folder, name)))
                .filter(Files::isExecutable)
                .findFirst();
        if (found.isEmpty()) {
            String message = names[0] + " is not on the PATH; install it to run this test";
            assertThat(System.getenv("CI")).as(message).isNull();
            System.err.println("Skipped: " + message);
            Assumptions.abort(message);
        }
        return found.orElseThrow();
    }
}
