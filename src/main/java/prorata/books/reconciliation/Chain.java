package prorata.books.reconciliation;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import prorata.platform.store.ChainHead;
import prorata.platform.store.IdGap;
import prorata.platform.store.View;
import prorata.platform.value.Hash;
import prorata.platform.value.Id;

/** Follows one hash chain: the journal or the audit log. */
final class Chain {
    /** A damaged head is cut or padded to this, so that its report can still be read back. */
    private static final int HASH_BYTES = 32;

    private final Run run;
    private final Check check;
    private final String table;
    private final List<IdGap> gaps;
    private ChainHead previous = ChainHead.EMPTY;

    /** @param gaps the only places where ids may jump */
    Chain(Run run, Check check, String table, List<IdGap> gaps) {
        this.gaps = gaps;
        this.run = run;
        this.check = check;
        this.table = table;
    }

    static ChainHead headOf(View view, String table) {
        return view.one(
                        "SELECT id, hash FROM " + table + " ORDER BY id DESC LIMIT 1",
                        row -> new ChainHead(row.id("id"), row.hash("hash").firstBytes(HASH_BYTES)))
                .orElse(ChainHead.EMPTY);
    }

    /** Each link is judged against the stored hash before it, so one changed row makes one finding. */
    void follow(Id id, Hash stored, Function<Hash, Hash> hashAfter) {
        if (id.value() != previous.id().value() + 1 && !gaps.contains(new IdGap(previous.id(), id))) {
            run.found(check, "The ids of " + table + " jump from " + previous.id() + " to " + id + ".");
        } else if (!hashAfter.apply(previous.hash()).equals(stored)) {
            run.found(
                    check,
                    "Row " + id + " of " + table + " does not match its hash: it, or the hash before it, was changed.");
        }
        previous = new ChainHead(id, stored);
    }

    /** @param whose completes "the head that ..." */
    void requireHolds(@Nullable ChainHead noted, String whose) {
        if (noted == null || noted.equals(ChainHead.EMPTY)) {
            return;
        }
        Optional<Hash> stored = run.read(
                view -> view.one("SELECT hash FROM " + table + " WHERE id = ?", row -> row.hash("hash"), noted.id()));
        if (stored.isEmpty()) {
            run.found(
                    check,
                    "Row " + noted.id() + " of " + table + ", the head that " + whose
                            + ", is gone: history was shortened.");
        } else if (!stored.get().equals(noted.hash())) {
            run.found(
                    check,
                    "Row " + noted.id() + " of " + table + " has the hash " + stored.get() + ", unlike the head that "
                            + whose + ": history was rewritten.");
        }
    }
}
