package prorata.simulation;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/** A bounded choice among all that a run has made: the first few for ever, and otherwise mostly the recent. */
final class Sample<T> {
    private static final int FIRST = 20;
    private static final int CAPACITY = 400;

    private final List<T> items = new ArrayList<>();
    private final Dice dice;

    Sample(Dice dice) {
        this.dice = dice;
    }

    void add(T item) {
        if (items.size() == CAPACITY) {
            items.remove(FIRST + dice.below(CAPACITY - FIRST));
        }
        items.add(item);
    }

    /** Mostly the newest that is fit, so that most requests get past their checks. */
    Optional<T> pickMostly(Predicate<T> fit) {
        if (dice.percent(75)) {
            for (int i = items.size() - 1 - dice.below(2); i >= 0; i--) {
                if (fit.test(items.get(i))) {
                    return Optional.of(items.get(i));
                }
            }
        }
        return pick();
    }

    Optional<T> pick() {
        if (items.isEmpty()) {
            return Optional.empty();
        }
        int reach = dice.percent(60) ? Math.min(5, items.size()) : items.size();
        return Optional.of(items.get(items.size() - 1 - dice.below(reach)));
    }
}
