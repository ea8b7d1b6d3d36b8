package prorata.ledger.clawback;

import org.jspecify.annotations.Nullable;
import prorata.platform.store.ListFilter;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.View;
import prorata.platform.value.Id;

/** The reads of {@link Clawbacks}. */
public interface ClawbackRecords {
    Clawback get(View view, Id id);

    Page<Clawback> list(View view, @Nullable Id distribution, ListFilter filter, Paging paging);
}
