package prorata.books.reports;

import java.math.BigDecimal;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.Spliterators;
import java.util.function.Consumer;

/** Adds a statement's changes to its opening balances, and fails at the end unless they led to its closing ones. */
final class RunningBalances extends Spliterators.AbstractSpliterator<Statement.Movement> {
    private final Iterator<Statement.Change> changes;
    private final Map<String, BigDecimal> balances;
    private final Map<String, BigDecimal> closing;

    RunningBalances(Statement statement, Iterator<Statement.Change> changes) {
        super(Long.MAX_VALUE, ORDERED);
        this.changes = changes;
        this.balances = new HashMap<>(statement.opening());
        this.closing = statement.closing();
    }

    @Override
    public boolean tryAdvance(Consumer<? super Statement.Movement> action) {
        while (changes.hasNext()) {
            Statement.Change change = changes.next();
            if (change.amount().signum() != 0 && balances.containsKey(change.asset())) {
                action.accept(new Statement.Movement(
                        change, balances.merge(change.asset(), change.amount(), BigDecimal::add)));
                return true;
            }
        }
        if (!balances.equals(closing)) {
            throw new IllegalStateException(
                    "A statement's movements lead to " + balances + ", and not to " + closing + ". Run verify.");
        }
        return false;
    }
}
