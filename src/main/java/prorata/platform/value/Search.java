package prorata.platform.value;

import java.text.Normalizer;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Finding a name by a part of it, folded in Java so that both engines match alike. */
public final class Search {
    /** For a table with the column {@code search_text}; its parameter is {@link #pattern}. */
    public static final String CONDITION = "search_text LIKE ? ESCAPE '!'";

    private Search() {}

    public static @Nullable String pattern(@Nullable String wanted) {
        return wanted == null ? null : "%" + fold(wanted).replaceAll("[%_!]", "!$0") + "%";
    }

    /** Without case or accents, so that bjork finds Björk. */
    public static String fold(String text) {
        return Normalizer.normalize(text, Normalizer.Form.NFKD)
                .replaceAll("\\p{M}", "")
                .toLowerCase(Locale.ROOT);
    }
}
