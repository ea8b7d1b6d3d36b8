package prorata.ledger.catalogue;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import prorata.refusal.Limits;

/** @param restateFrom the new splits also apply to the sales that occurred since then */
public record ChangeRequest(List<Item> items, @Nullable Instant restateFrom) {
    public static final int MAX_ITEMS = 50_000;
    public static final int MAX_BYTES = 16 << 20;

    public ChangeRequest {
        Limits.count("items", items, 1, MAX_ITEMS);
    }

    /** For sales from now on. */
    public ChangeRequest(List<Item> items) {
        this(items, null);
    }
}
