package prorata.intake.salesfile;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import prorata.platform.value.Name;
import prorata.platform.value.Words;
import prorata.refusal.Limits;
import prorata.refusal.Refusal;

/** Options by name, as a query string, a form or the command line gives them. Each is taken once, so that those left over are the unknown ones. */
public final class GivenOptions {
    private static final int MAX_LENGTH = 1000;

    private final Map<String, List<String>> left;
    private final Set<String> known = new TreeSet<>();

    public GivenOptions(Map<String, List<String>> options) {
        options.forEach((name, values) ->
                values.forEach(value -> Limits.text("The option " + Refusal.quote(name), value, MAX_LENGTH)));
        left = new TreeMap<>(options);
    }

    /** Those not yet taken, as they were written. */
    public SortedMap<String, List<String>> remaining() {
        return new TreeMap<>(left);
    }

    public List<String> all(String name) {
        known.add(name);
        return requireNonNullElse(left.remove(name), List.of());
    }

    public @Nullable String text(String name) {
        List<String> values = all(name);
        if (values.size() > 1) {
            throw repeated(name);
        }
        return values.isEmpty() ? null : values.get(0).strip();
    }

    public <T> @Nullable T read(String name, Function<String, T> parser) {
        String text = text(name);
        try {
            return text == null ? null : parser.apply(text);
        } catch (Refusal refusal) {
            throw refusal.at(name);
        }
    }

    public <E extends Enum<E>> @Nullable E word(String name, Class<E> type) {
        return read(name, text -> Words.parse(type, text.toLowerCase(Locale.ROOT)));
    }

    public boolean flag(String name) {
        String text = requireNonNullElse(text(name), "false");
        if (!text.equals("true") && !text.equals("false")) {
            throw Refusal.malformed(name + " must be true or false.");
        }
        return text.equals("true");
    }

    /** Those such as role.seller, by what follows the prefix. */
    public Map<Name, String> withPrefix(String prefix) {
        Map<Name, String> found = new TreeMap<>();
        for (String name : List.copyOf(left.keySet())) {
            if (name.startsWith(prefix)
                    && found.put(new Name(name.substring(prefix.length())), requireNonNull(text(name))) != null) {
                throw repeated(name);
            }
        }
        known.add(prefix + "<name>");
        return found;
    }

    public void ignore(String... names) {
        Stream.of(names).forEach(this::text);
    }

    public void requireNoOthers() {
        if (!left.isEmpty()) {
            throw Refusal.malformed(
                    "The option " + Refusal.quote(left.keySet().iterator().next()) + " is unknown; the options are "
                            + String.join(", ", known) + ".");
        }
    }

    private static Refusal repeated(String name) {
        return Refusal.malformed("The option " + Refusal.quote(name) + " is repeated; give it once.");
    }
}
