package prorata.ledger.payout;

import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import prorata.platform.access.Caller;
import prorata.platform.store.ListFilter;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.platform.value.Name;

/** The reads of {@link Payouts}, for the console. */
@Service
public class PayoutRecords {
    public record Criteria(
            @Nullable Name payee,
            Payout.@Nullable State state,
            @Nullable Id run) {}

    public interface StateTotal {
        long payouts();
    }

    private final Payouts payouts;

    PayoutRecords(Payouts payouts) {
        this.payouts = payouts;
    }

    public Payout get(View view, Id id) {
        return payouts.get(view, id);
    }

    public Payout getFor(View view, Caller caller, Id id) {
        return payouts.getFor(view, caller, id);
    }

    public Page<Payout> list(View view, Criteria criteria, ListFilter filter, Paging paging) {
        return payouts.list(
                view, new Payouts.Criteria(criteria.payee(), criteria.state(), criteria.run()), filter, paging);
    }

    public long count(View view, Payout.State state) {
        return payouts.count(view, state);
    }
}
