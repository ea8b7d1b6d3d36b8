package prorata.console.page;

import prorata.platform.json.Json;
import prorata.platform.value.Sha256;

/**
 * What a form would do. Its confirming button carries a digest of the request, so a form that was edited after its
 * preview gets a new preview instead of going ahead.
 */
public record Preview<T>(T outcome, String digest) {
    public static <T> Preview<T> of(Record request, T outcome) {
        return new Preview<>(outcome, digestOf(request));
    }

    public static boolean isConfirmed(Form form, Record request) {
        return digestOf(request).equals(form.text("confirm"));
    }

    public static String digestOf(Record request) {
        return new Sha256().bytes(Json.canonical(request)).finish().toString();
    }
}
