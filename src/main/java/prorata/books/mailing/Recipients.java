package prorata.books.mailing;

import java.util.Optional;
import org.springframework.stereotype.Component;
import prorata.ledger.payee.Payees;
import prorata.ledger.payee.Profile;
import prorata.platform.store.View;
import prorata.platform.value.Name;

/** Says where a payee's statements go now. */
@Component
final class Recipients {
    private final Payees payees;

    Recipients(Payees payees) {
        this.payees = payees;
    }

    /**
     * A merge may join two spellings, or hand a share to an heir or a buyer, who has no claim to the old statements. Only
     * the same address under both names shows which.
     */
    Optional<String> addressOf(View view, Name payee) {
        Profile named = payees.profile(view, payee);
        Profile current = payees.profile(view, payees.current(view, payee));
        return Optional.ofNullable(current.email())
                .filter(address -> !current.house() && address.equalsIgnoreCase(named.email()));
    }

    boolean isHouse(View view, Name payee) {
        return payees.profile(view, payee).house();
    }
}
