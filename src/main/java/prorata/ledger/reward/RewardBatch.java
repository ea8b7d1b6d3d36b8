package prorata.ledger.reward;

import java.math.BigDecimal;
import java.util.List;
import prorata.platform.json.Json;

/** Up to 50 shares that are paid together. */
public record RewardBatch(List<Reward.RewardPart> shares) {

    public static RewardBatch ofColumn(String json) {
        return Json.stored(json, RewardBatch.class);
    }

    public BigDecimal total() {
        return shares.stream().map(Reward.RewardPart::amount).reduce(BigDecimal.ZERO, BigDecimal::add);
    }
}
