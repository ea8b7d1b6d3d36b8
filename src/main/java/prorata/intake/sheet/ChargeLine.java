package prorata.intake.sheet;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import prorata.ledger.deal.ChargeRequest;
import prorata.ledger.deal.CostRequest;
import prorata.ledger.deal.DealRequest;
import prorata.platform.value.Id;
import prorata.platform.value.Name;

/**
 * A row of a sheet of charges: one payee's charge if it names a payee or a deal, and otherwise a shared cost.
 *
 * @param asset null only with a deal
 * @param sign the currency's sign or code beside the amount, or nothing
 */
record ChargeLine(
        long row,
        @Nullable Id deal,
        @Nullable Name payee,
        @Nullable Name to,
        @Nullable Name item,
        @Nullable String group,
        @Nullable Name rule,
        @Nullable String asset,
        String sign,
        ChargeRequest charge) {
    boolean isShared() {
        return deal == null && payee == null;
    }

    CostRequest cost() {
        return new CostRequest(
                item, group, rule, requireNonNull(asset), charge.amount(), requireNonNull(to), charge.reason());
    }

    /** The deal that it belongs to, for a line that has a payee. */
    DealRequest dealRequest() {
        String name = Stream.of(item, group, rule)
                .filter(Objects::nonNull)
                .findFirst()
                .map(Object::toString)
                .orElse("All earnings");
        return new DealRequest(
                name,
                requireNonNull(payee),
                requireNonNull(to),
                requireNonNull(asset),
                item == null ? null : List.of(item),
                group == null ? null : List.of(group),
                rule == null ? null : List.of(rule),
                null);
    }
}
