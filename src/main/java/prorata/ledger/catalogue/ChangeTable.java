package prorata.ledger.catalogue;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import prorata.ledger.catalogue.CatalogueChange.ChangeState;
import prorata.ledger.governance.Rule;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Row;
import prorata.platform.store.RowCache;
import prorata.platform.store.Select;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.platform.value.Name;
import prorata.refusal.Refusal;

final class ChangeTable {
    /** When a change's new splits start: never, as far as is known, if {@code at} is null. */
    record Start(
            @Nullable Instant at,
            boolean applied,
            boolean rejected,
            @Nullable Instant restateFrom) {
        /** The clock decides, since the timer may be late. If the clock has been set back, what has been applied stays so. */
        boolean covers(Instant time, Instant now) {
            return at != null
                    && (applied || !at.isAfter(now))
                    && (!at.isAfter(time)
                            || !time.isBefore(now)
                            || (restateFrom != null && !time.isBefore(restateFrom)));
        }
    }

    record Stored(
            Id id,
            ChangeState state,
            int sent,
            int added,
            int changed,
            int resplit,
            int blocks,
            int blocksDone,
            Name proposedBy,
            Instant proposedAt,
            @Nullable Instant activatesAt,
            @Nullable Instant restateFrom,
            @Nullable Name decidedBy,
            @Nullable String reason) {
        /** As the clock has it. */
        ChangeState stateAt(Instant now) {
            return state == ChangeState.APPLYING && activatesAt != null && !activatesAt.isAfter(now)
                    ? ChangeState.APPLIED
                    : state;
        }
    }

    private static final RowCache<Id, Start> STARTS = RowCache.readOnly((view, id) -> {
        Stored change = get(view, id);
        return new Start(
                change.activatesAt(),
                change.state() == ChangeState.APPLIED,
                change.state() == ChangeState.REJECTED,
                change.restateFrom());
    });

    private ChangeTable() {}

    static Start start(View view, Id change) {
        return STARTS.get(view, change);
    }

    static List<Instant> startTimes(View view) {
        return view.list(
                "SELECT activates_at FROM catalogue_changes WHERE activates_at IS NOT NULL UNION SELECT restate_from FROM catalogue_changes WHERE restate_from IS NOT NULL",
                row -> row.time("activates_at"));
    }

    static Id insert(Transaction tx, ChangePlan plan, List<String> blocks, Name proposer) {
        Id id = tx.nextId("catalogue_changes");
        tx.defer(
                "INSERT INTO catalogue_changes (id, state, sent, added, changed, resplit, blocks, proposed_by, proposed_at, restate_from) VALUES (?, 'proposed', ?, ?, ?, ?, ?, ?, ?, ?)",
                id,
                plan.sent(),
                plan.count(difference -> difference.before() == null),
                plan.count(difference -> difference.before() != null),
                plan.count(Difference::resplit),
                blocks.size(),
                proposer,
                tx.now(),
                plan.restateFrom());
        for (int i = 0; i < blocks.size(); i++) {
            tx.defer(
                    "INSERT INTO catalogue_change_blocks (change_id, number, content) VALUES (?, ?, ?)",
                    id,
                    i,
                    blocks.get(i));
        }
        return id;
    }

    static Stored get(View view, Id id) {
        return view.one("SELECT * FROM catalogue_changes WHERE id = ?", ChangeTable::read, id)
                .orElseThrow(() -> Refusal.notFound("catalogue change", id));
    }

    static Page<Stored> page(View view, @Nullable ChangeState state, Paging paging) {
        return new Select("SELECT * FROM catalogue_changes")
                .where("state = ?", state)
                .pageById(view, paging, ChangeTable::read);
    }

    /** Empty past the last. */
    static List<Difference> block(View view, Id change, long number) {
        return view.one(
                        "SELECT content FROM catalogue_change_blocks WHERE change_id = ? AND number = ?",
                        row -> Difference.Block.ofColumn(row.text("content")).differences(),
                        change,
                        number)
                .orElse(List.of());
    }

    static long countProposed(View view) {
        return view.one(
                        "SELECT COUNT(*) AS open FROM catalogue_changes WHERE state = 'proposed'",
                        row -> row.number("open"))
                .orElseThrow();
    }

    /** It moves on whenever a change is approved. */
    static long lastTurn(View view) {
        return view.one("SELECT COALESCE(MAX(turn), 0) AS turn FROM catalogue_changes", row -> row.number("turn"))
                .orElseThrow();
    }

    /** The change whose items are being added, if there is one. */
    static Optional<Id> beingAdded(View view) {
        return view.one(
                "SELECT id FROM catalogue_changes WHERE state = 'applying' AND activates_at IS NULL",
                row -> row.id("id"));
    }

    static void begin(Transaction tx, Id id) {
        tx.update("UPDATE catalogue_changes SET state = 'applying', turn = ? WHERE id = ?", lastTurn(tx) + 1, id);
    }

    static void markBlockDone(Transaction tx, Id id) {
        tx.update("UPDATE catalogue_changes SET blocks_done = blocks_done + 1 WHERE id = ?", id);
    }

    static void setState(Transaction tx, Id id, ChangeState state, @Nullable Instant activatesAt) {
        tx.update("UPDATE catalogue_changes SET state = ?, activates_at = ? WHERE id = ?", state, activatesAt, id);
        STARTS.forget(tx, id);
    }

    static void setDecision(Transaction tx, Id id, Name principal, String reason) {
        tx.update("UPDATE catalogue_changes SET decided_by = ?, reason = ? WHERE id = ?", principal, reason, id);
    }

    static void addApproval(Transaction tx, Id id, Name principal) {
        tx.defer(
                "INSERT INTO catalogue_approvals (change_id, principal, approved_at) VALUES (?, ?, ?)",
                id,
                principal,
                tx.now());
    }

    static List<Rule.Approval> approvals(View view, Id id) {
        return view.list(
                "SELECT * FROM catalogue_approvals WHERE change_id = ? ORDER BY approved_at, principal",
                row -> new Rule.Approval(row.name("principal"), row.time("approved_at")),
                id);
    }

    private static Stored read(Row row) {
        return new Stored(
                row.id("id"),
                row.word("state", ChangeState.class),
                row.integer("sent"),
                row.integer("added"),
                row.integer("changed"),
                row.integer("resplit"),
                row.integer("blocks"),
                row.integer("blocks_done"),
                row.name("proposed_by"),
                row.time("proposed_at"),
                row.timeOrNull("activates_at"),
                row.timeOrNull("restate_from"),
                row.nameOrNull("decided_by"),
                row.textOrNull("reason"));
    }
}
