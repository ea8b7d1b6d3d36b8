package prorata.books.reconciliation;

import org.jspecify.annotations.Nullable;
import prorata.platform.store.ChainHead;

/** Heads from an earlier report, kept outside the ledger. The journal and the audit log must still hold them. */
public record NotedHeads(@Nullable ChainHead head, @Nullable ChainHead auditHead) {
    public static final NotedHeads NONE = new NotedHeads(null, null);
}
