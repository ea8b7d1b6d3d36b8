package prorata.ledger.reward;

import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.List;
import java.util.stream.IntStream;
import prorata.money.Asset;
import prorata.money.Proportions;
import prorata.platform.json.Json;
import prorata.platform.store.OperationClass;

/**
 * A reward's amount, divided.
 *
 * @param batches the same shares, as the JSON of each {@link RewardBatch}
 */
record Pool(Asset asset, long units, List<Reward.RewardPart> shares, List<String> batches) {
    /** Divides by largest remainder, ties going to the first listed, and leaves out those who get nothing. */
    static Pool divide(Asset asset, RewardRequest request) {
        long units = asset.positiveUnits("amount", request.amount());
        List<RewardRequest.Score> scores = request.scores();
        int scale =
                scores.stream().mapToInt(score -> score.score().scale()).max().orElseThrow();
        List<BigInteger> weights = scores.stream()
                .map(score ->
                        score.score().setScale(scale, RoundingMode.UNNECESSARY).unscaledValue())
                .toList();
        List<Long> parts = new Proportions(weights).divide(units);
        List<Reward.RewardPart> shares = IntStream.range(0, scores.size())
                .filter(i -> parts.get(i) > 0)
                .mapToObj(i -> new Reward.RewardPart(scores.get(i).payee(), asset.amount(parts.get(i))))
                .toList();
        List<String> batches = OperationClass.inBatches(shares).stream()
                .map(batch -> Json.text(new RewardBatch(batch)))
                .toList();
        return new Pool(asset, units, shares, batches);
    }
}
