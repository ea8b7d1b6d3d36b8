package prorata.simulation;

import java.util.ArrayList;
import java.util.List;

/** All that one entry gives one name, or takes from it. It counts under one deal at most, and for ever. */
final class Stake {
    /** What became available at one time, less the refunds of that. */
    static final class Settled {
        final EarningModel.Line line;
        final long entry;
        final long atFirst;
        long units;

        Settled(EarningModel.Line line, long entry, long units) {
            this.line = line;
            this.entry = entry;
            this.atFirst = units;
            this.units = units;
        }
    }

    final String name;
    final Coin coin;
    /** Null if there is none; likewise {@code rule}. */
    final Item item;

    final String rule;
    /** It is a refund with no known sale, or a correction's loss, and so may count for less than nothing. */
    final boolean isLoss;
    /** Kept only until a deal counts it. */
    final List<Settled> uncounted = new ArrayList<>();

    Deal deal;
    private long counted;

    /** @param placed null for a reward */
    Stake(String name, Coin coin, Subject.Placement placed, boolean isLoss) {
        this.name = name;
        this.coin = coin;
        this.item = placed == null ? null : placed.item();
        this.rule = placed == null ? null : placed.version().name;
        this.isLoss = isLoss;
    }

    void count(long units) {
        long before = contribution();
        counted += units;
        deal.earned += (contribution() - before) * coin.inFinest();
    }

    private long contribution() {
        return isLoss ? counted : Math.max(0, counted);
    }
}
