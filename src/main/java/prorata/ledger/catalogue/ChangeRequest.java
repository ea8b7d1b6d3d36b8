package prorata.ledger.catalogue;

import java.util.List;
import prorata.refusal.Limits;

public record ChangeRequest(List<Item> items) {
    public static final int MAX_ITEMS = 50_000;
    static final int MAX_BYTES = 16 << 20;

    public ChangeRequest {
        Limits.count("items", items, 1, MAX_ITEMS);
    }
}
