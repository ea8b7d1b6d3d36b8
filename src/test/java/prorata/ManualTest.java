package prorata;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import prorata.platform.events.EventType;
import prorata.platform.value.Words;
import prorata.refusal.Code;

/** What the code offers, the manual names. */
class ManualTest {
    @Test
    void everyErrorCodeSettingAndEventIsDocumented() throws IOException {
        assertThat(read(Path.of("docs/api.md")))
                .contains(Words.all(Code.class).stream()
                        .map(code -> "`" + code + "`")
                        .toList());
        assertThat(read(Path.of("docs/webhooks.md")))
                .contains(Arrays.stream(EventType.values())
                        .flatMap(type -> Stream.of(
                                type.wireName().replaceFirst("(.*\\.).*", "`$1`"),
                                type.wireName().replaceFirst(".*\\.(.*)", "`$1`")))
                        .toList());
        try (Stream<Path> source = Files.walk(Path.of("src/main/java"))) {
            assertThat(read(Path.of("docs/settings.md")))
                    .contains(source.filter(Files::isRegularFile)
                            .flatMap(file -> Pattern.compile("PRORATA_[A-Z_]+")
                                    .matcher(read(file))
                                    .results())
                            .map(MatchResult::group)
                            .distinct()
                            .toList());
        }
    }

    @Test
    void everyLinkBetweenPagesLeadsSomewhere() throws IOException {
        try (Stream<Path> docs = Files.list(Path.of("docs"))) {
            assertThat(Stream.concat(
                                    Stream.of(Path.of("README.md")),
                                    docs.filter(file -> file.toString().endsWith(".md")))
                            .flatMap(page -> Pattern.compile("]\\((?!http)([^)#]+)")
                                    .matcher(read(page))
                                    .results()
                                    .map(link -> page.resolveSibling(link.group(1)))))
                    .isNotEmpty()
                    .allMatch(Files::exists);
        }
    }

    private static String read(Path file) {
        try {
            return Files.readString(file);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
