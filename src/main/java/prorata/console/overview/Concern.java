package prorata.console.overview;

import org.jspecify.annotations.Nullable;

/**
 * Something that waits for a person.
 *
 * @param state the word on its badge
 */
public record Concern(
        String state, String text, String link, @Nullable String detail) {
    Concern(String state, String text, String link) {
        this(state, text, link, null);
    }
}
