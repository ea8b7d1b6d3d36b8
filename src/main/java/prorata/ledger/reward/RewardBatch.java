package prorata.ledger.reward;

import java.util.List;
import prorata.platform.json.Json;

/** Up to 50 shares that are paid together. */
public record RewardBatch(List<Reward.RewardPart> shares) {

    public static RewardBatch ofColumn(String json) {
        return Json.stored(json, RewardBatch.class);
    }
}
