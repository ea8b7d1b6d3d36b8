package prorata.faults;

import java.math.BigDecimal;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A write of the load, made from its place in a lane alone so that any client can repeat it. Its key is its reference. */
record Write(Kind kind, String key, int dimes) {
    static final String RULE = "seventy-thirty";
    private static final int BATCH_ITEMS = 5;
    private static final List<Kind> ROUND =
            List.of(Kind.TRANSFER, Kind.SALE, Kind.PAYOUT, Kind.SALE, Kind.BATCH, Kind.TRANSFER, Kind.SETTLEMENT);

    enum Kind {
        TRANSFER("/transfers"),
        SALE("/distributions"),
        BATCH("/distributions/batch"),
        PAYOUT("/payouts"),
        SETTLEMENT("/settlements");

        final String path;

        Kind(String path) {
            this.path = path;
        }
    }

    static Write of(int lane, int place) {
        return new Write(
                ROUND.get((lane + place) % ROUND.size()), lane + "-" + place, 1 + (lane * 31 + place * 17) % 500);
    }

    /** Whole dimes, which the rule splits without rounding. */
    BigDecimal amount() {
        return BigDecimal.valueOf(dimes * 10L, 2);
    }

    List<Write> items() {
        return IntStream.range(0, BATCH_ITEMS)
                .mapToObj(i -> new Write(Kind.SALE, key + "-" + i, dimes + i))
                .toList();
    }

    String body() {
        return "{" + fields() + "}";
    }

    private String fields() {
        String common = "'asset':'USD','reference':'" + key + "',";
        String amount = "'amount':'" + amount() + "'";
        return switch (kind) {
            case TRANSFER -> common + "'legs':[{'from':'world','to':'till'," + amount + "}]";
            case SALE -> common + amount + ",'rule':'" + RULE + "'";
            case PAYOUT -> common + amount + ",'payee':'artist'";
            case BATCH ->
                items().stream()
                        .map(item -> "{'idempotency_key':'" + item.key + "'," + item.fields() + "}")
                        .collect(Collectors.joining(",", "'items':[", "]"));
            case SETTLEMENT -> "";
        };
    }
}
