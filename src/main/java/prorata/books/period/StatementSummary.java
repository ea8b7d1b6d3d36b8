package prorata.books.period;

import java.util.SortedMap;
import org.jspecify.annotations.Nullable;
import prorata.books.statement.PeriodStatement;
import prorata.books.statement.StatedBalance;
import prorata.platform.value.Name;

/**
 * A statement's totals.
 *
 * @param empty whether it has nothing to say: no balance, no movement and no deal
 */
public record StatementSummary(
        PeriodStatement.StatedPeriod period,
        Name payee,
        @Nullable String name,
        boolean house,
        boolean empty,
        SortedMap<String, StatedBalance> balances) {
    static StatementSummary of(PeriodStatement statement) {
        return new StatementSummary(
                statement.period(),
                statement.payee(),
                statement.name(),
                statement.house(),
                statement.items().isEmpty()
                        && statement.deals().isEmpty()
                        && statement.balances().values().stream().noneMatch(StatedBalance::hasFigures),
                statement.balances());
    }
}
