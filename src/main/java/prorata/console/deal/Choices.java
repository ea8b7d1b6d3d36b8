package prorata.console.deal;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;
import prorata.console.page.AssetChoice;
import prorata.ledger.journal.Assets;
import prorata.ledger.journal.Entries;
import prorata.ledger.payee.Payees;
import prorata.ledger.payee.Profile;
import prorata.platform.store.Paging;
import prorata.platform.store.Store;
import prorata.platform.value.Name;

/**
 * What a form offers as one types.
 *
 * @param payees the first few hundred
 */
record Choices(List<Name> payees, @Nullable String asset) {
    private static final int MOST_PAYEES = 500;

    @Component
    static class Finder {
        private final Store store;
        private final Payees payees;
        private final Assets assets;
        private final Entries entries;

        Finder(Store store, Payees payees, Assets assets, Entries entries) {
            this.store = store;
            this.payees = payees;
            this.assets = assets;
            this.entries = entries;
        }

        Choices find() {
            return store.read(view -> {
                String latest = AssetChoice.of(view, assets, entries, null).chosen();
                return new Choices(
                        payees.profiles(view, Paging.first(MOST_PAYEES)).data().stream()
                                .filter(payee -> payee.mergedInto() == null)
                                .map(Profile::id)
                                .toList(),
                        latest == null
                                ? null
                                : requireNonNullElse(assets.get(view, latest).currency(), latest));
            });
        }

        /** Those that a slip of the hand would create. */
        List<Name> unknownAmong(Name... names) {
            return store.read(view -> Stream.of(names)
                    .filter(name -> payees.find(view, name).isEmpty())
                    .toList());
        }
    }
}
