package prorata.intake.importing;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.math.BigDecimal;
import prorata.platform.json.Json;
import prorata.platform.value.Metadata;

/** A converted row as its file had it, and what 1 of that asset was worth in the one that it was posted in. */
record Original(String asset, BigDecimal amount, BigDecimal rate) {
    private record Note(Original original) {}

    /** For the row's first entry. */
    Metadata asMetadata() {
        // Metadata is kept with its keys in order.
        return new Metadata(new String(Json.canonical(new Note(this)), UTF_8));
    }
}
