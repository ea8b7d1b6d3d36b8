package prorata.ledger.reward;

import java.math.RoundingMode;
import java.util.List;
import java.util.stream.IntStream;
import prorata.money.Asset;
import prorata.money.Proportions;
import prorata.platform.json.Json;

/** Up to 50 shares that are paid together. */
public record RewardBatch(List<Reward.RewardPart> shares) {
    /** Divides by largest remainder, ties going to the first listed, and leaves out those who get nothing. */
    static List<Reward.RewardPart> divide(Asset asset, long pool, List<RewardRequest.Score> scores) {
        int scale =
                scores.stream().mapToInt(score -> score.score().scale()).max().orElseThrow();
        List<Long> units = new Proportions(scores.stream()
                        .map(score -> score.score()
                                .setScale(scale, RoundingMode.UNNECESSARY)
                                .unscaledValue())
                        .toList())
                .divide(pool);
        return IntStream.range(0, scores.size())
                .filter(i -> units.get(i) > 0)
                .mapToObj(i -> new Reward.RewardPart(scores.get(i).payee(), asset.amount(units.get(i))))
                .toList();
    }

    public static RewardBatch ofColumn(String json) {
        return Json.stored(json, RewardBatch.class);
    }
}
