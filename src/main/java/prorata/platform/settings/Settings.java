package prorata.platform.settings;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.convert.DurationStyle;
import prorata.platform.value.Times;
import prorata.refusal.Refusal;

/** Typed access to the environment. A value that cannot be read stops the start with a message that names it. */
public final class Settings {
    private final Function<String, @Nullable String> variables;

    public Settings(Function<String, @Nullable String> variables) {
        this.variables = variables;
    }

    public Optional<String> text(String name) {
        return Optional.ofNullable(variables.apply(name)).map(String::strip).filter(value -> !value.isEmpty());
    }

    public int number(String name, int fallback, int least, int most) {
        return parse(
                        name,
                        Integer::valueOf,
                        "a whole number from " + least + " to " + most,
                        n -> n >= least && n <= most)
                .orElse(fallback);
    }

    /** Reads {@code 90s}, {@code 48h}, {@code 7d}, {@code PT48H} or {@code 0}. */
    public Duration duration(String name, Duration fallback) {
        return parse(
                        name,
                        Settings::readDuration,
                        "a duration such as 30s, 5m, 48h or 0, up to 3660d",
                        value -> !value.isNegative() && value.compareTo(Times.LONGEST) <= 0)
                .orElse(fallback);
    }

    public boolean flag(String name, boolean fallback) {
        return Boolean.parseBoolean(choice(name, String.valueOf(fallback), List.of("true", "false")));
    }

    /** One of the choices, in any letter case. */
    public String choice(String name, String fallback, List<String> choices) {
        String given = text(name).orElse(fallback);
        return choices.stream()
                .filter(given::equalsIgnoreCase)
                .findFirst()
                .orElseThrow(() -> invalid(name, given, "one of " + String.join(", ", choices)));
    }

    public Path dataDirectory() {
        return Path.of(text("PRORATA_DATA_DIR").orElse("data")).toAbsolutePath().normalize();
    }

    public String host() {
        return text("PRORATA_HOST").orElse("127.0.0.1");
    }

    private <T> Optional<T> parse(String name, Function<String, T> parser, String expected, Predicate<T> allowed) {
        return text(name).map(given -> {
            try {
                return Optional.of(parser.apply(given))
                        .filter(allowed)
                        .orElseThrow(() -> invalid(name, given, expected));
            } catch (IllegalArgumentException e) {
                throw invalid(name, given, expected);
            }
        });
    }

    private static Duration readDuration(String text) {
        if (text.matches("0*[1-9][0-9]*")) {
            throw new IllegalArgumentException("A bare number has no unit");
        }
        return DurationStyle.detectAndParse(text);
    }

    private static SetupException invalid(String name, String given, String expected) {
        return new SetupException(name + " is " + Refusal.quote(given) + "; it must be " + expected + ".");
    }
}
