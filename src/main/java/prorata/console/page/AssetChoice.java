package prorata.console.page;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import prorata.ledger.journal.Assets;
import prorata.ledger.journal.Entries;
import prorata.ledger.journal.Entry;
import prorata.ledger.journal.EntryKind;
import prorata.money.Asset;
import prorata.platform.store.ListFilter;
import prorata.platform.store.Paging;
import prorata.platform.store.View;

/** The assets that a page can show, and the one that it does. */
public record AssetChoice(List<String> codes, @Nullable String chosen) {
    /** @param wanted without it, the asset of the newest sale, or else the first */
    public static AssetChoice of(View view, Assets assets, Entries entries, @Nullable String wanted) {
        List<String> codes = assets.list(view, Paging.first(Paging.MAX_LIMIT))
                .map(Asset::code)
                .data();
        if (wanted != null) {
            return new AssetChoice(codes, assets.get(view, wanted).code());
        }
        List<String> newest = entries.list(
                        view,
                        EntryKind.DISTRIBUTION,
                        ListFilter.NONE,
                        Paging.first(1).newestFirst())
                .map(Entry::asset)
                .data();
        return new AssetChoice(
                codes,
                Stream.concat(newest.stream(), codes.stream()).findFirst().orElse(null));
    }
}
