package prorata.ledger.catalogue;

import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.springframework.stereotype.Service;
import prorata.ledger.catalogue.CatalogueChange.ChangeState;
import prorata.ledger.governance.Decision;
import prorata.ledger.governance.Governance;
import prorata.ledger.governance.Rule;
import prorata.ledger.governance.Rules;
import prorata.ledger.governance.Terms;
import prorata.ledger.journal.Assets;
import prorata.platform.audit.AuditLog;
import prorata.platform.events.EventType;
import prorata.platform.events.Events;
import prorata.platform.idempotency.Action;
import prorata.platform.idempotency.Call;
import prorata.platform.idempotency.Once;
import prorata.platform.idempotency.Reply;
import prorata.platform.json.Json;
import prorata.platform.store.OperationClass;
import prorata.platform.store.Store;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Hash;
import prorata.platform.value.Id;
import prorata.platform.value.Name;
import prorata.platform.value.Words;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/**
 * Proposing, approving, rejecting and activating changes. One change is added at a time. What is too slow for the writer
 * is checked in reads first, and holds if no other change has been approved since.
 */
@Service
public class CatalogueChanges {
    private static final int MAX_OPEN_PROPOSALS = 200;

    private final Store store;
    private final Catalogue catalogue;
    private final Rules rules;
    private final Assets assets;
    private final Governance governance;
    private final ChangeReader reader;
    private final ChangeConflicts conflicts;
    private final ChangeApplication application;
    private final ChangeCooldown cooldown;
    private final AuditLog audit;
    private final Events events;

    CatalogueChanges(
            Store store,
            Catalogue catalogue,
            Rules rules,
            Assets assets,
            Governance governance,
            ChangeReader reader,
            ChangeConflicts conflicts,
            ChangeApplication application,
            ChangeCooldown cooldown,
            AuditLog audit,
            Events events) {
        this.store = store;
        this.catalogue = catalogue;
        this.rules = rules;
        this.assets = assets;
        this.governance = governance;
        this.reader = reader;
        this.conflicts = conflicts;
        this.application = application;
        this.cooldown = cooldown;
        this.audit = audit;
        this.events = events;
    }

    /** What the items would change, or every fault in them. */
    public ChangePlan plan(ChangeRequest request) {
        Terms.requirePast(request.restateFrom(), store.read(View::now));
        ChangePlan plan = new ChangePlanner(store, catalogue, rules, assets, request, false).plan();
        // Beside a real correction, the other items of a whole sheet must keep their own history.
        boolean onlyBackdates =
                request.restateFrom() != null && plan.faults().isEmpty() && plan.count(Difference::resplit) == 0;
        return onlyBackdates ? new ChangePlanner(store, catalogue, rules, assets, request, true).plan() : plan;
    }

    /** A change in which nothing differs needs no approval, and is applied as it is made. */
    public Reply<CatalogueChange> propose(Call call, ChangeRequest request) {
        return propose(call, request, () -> plan(request));
    }

    /** @param request what a repeat is known by, for a caller that makes the items from something else */
    public Reply<CatalogueChange> propose(Call call, Object request, Supplier<ChangePlan> planning) {
        Action<CatalogueChange> proposing = action("catalogue_change");
        return finish(Once.replay(store, call, proposing, request).orElseGet(() -> {
            long turn = settledTurn();
            ChangePlan plan = planning.get();
            plan.requireSound();
            List<String> blocks = OperationClass.inBatches(plan.differences()).stream()
                    .map(block -> Json.text(new Difference.Block(block)))
                    .toList();
            Hash hash = blocks.stream()
                    .reduce(Difference.Block.hashBefore(plan.restateFrom()), Difference.Block::hashAfter, (a, b) -> b);
            return new Once<>(call, proposing, request, tx -> {
                        if (ChangeTable.countProposed(tx) >= MAX_OPEN_PROPOSALS) {
                            throw new Refusal(
                                    Code.LIMIT_REACHED,
                                    MAX_OPEN_PROPOSALS + " catalogue changes await approval; decide on some first.");
                        }
                        Id id = ChangeTable.insert(
                                tx, plan, blocks, call.caller().principal());
                        // Reconciliation reads the hash at the end; the words before it are for people.
                        record(
                                tx,
                                call,
                                id,
                                "proposed",
                                "Proposed to add or change "
                                        + plan.differences().size() + " items"
                                        + (plan.restateFrom() == null
                                                ? ""
                                                : ", restating sales from " + plan.restateFrom())
                                        + ". Their hash is " + hash + ".");
                        events.publish(tx, EventType.CATALOGUE_CHANGE_PROPOSED, id);
                        if (blocks.isEmpty()) {
                            cooldown.end(tx, id, tx.now());
                        } else if (governance.approvalsNeeded() == 0) {
                            apply(tx, call, id, new Checked(turn, Optional.empty()));
                        }
                        return reader.get(tx, id);
                    })
                    .in(store);
        }));
    }

    public Reply<CatalogueChange> approve(Call call, Id id) {
        Name principal = call.caller().principal();
        Checked checked = check(id);
        return decide(call, "approve", id, id, (tx, change) -> {
            governance.requireSecondPerson(change.proposedBy(), principal, "approve");
            requireState(tx, change, "approved", ChangeState.PROPOSED);
            List<Rule.Approval> approvals = ChangeTable.approvals(tx, id);
            if (approvals.stream().anyMatch(approval -> approval.principal().equals(principal))) {
                throw Refusal.invalidState(Refusal.quote(principal) + " has already approved this. It needs "
                        + governance.approvalsNeeded() + " different approvers.");
            }
            if (approvals.size() + 1 >= governance.approvalsNeeded()) {
                apply(tx, call, id, checked);
            }
            ChangeTable.addApproval(tx, id, principal);
            record(tx, call, id, "approved", "Approved change " + id + ".");
        });
    }

    /** During the cooldown this stops the new splits; the items and aliases that the change has added stay. */
    public Reply<CatalogueChange> reject(Call call, Id id, Decision decision) {
        settledTurn();
        return decide(call, "reject", id, List.of(id, decision), (tx, change) -> {
            requireState(tx, change, "rejected", ChangeState.PROPOSED, ChangeState.APPLYING);
            requireNoneBeingAdded(tx);
            ChangeTable.setState(tx, id, ChangeState.REJECTED, null);
            ChangeTable.setDecision(tx, id, call.caller().principal(), decision.reason());
            record(tx, call, id, "rejected", "Rejected change " + id + ": " + decision.reason());
            events.publish(tx, EventType.CATALOGUE_CHANGE_REJECTED, id);
        });
    }

    /** The emergency path: in force at once, without the cooldown or further approvals. */
    public Reply<CatalogueChange> activate(Call call, Id id, Decision decision) {
        Checked checked = check(id);
        return decide(call, "activate", id, List.of(id, decision), (tx, change) -> {
            governance.requireSecondPerson(change.proposedBy(), call.caller().principal(), "activate");
            requireState(tx, change, "activated", ChangeState.PROPOSED, ChangeState.APPLYING);
            if (change.state() == ChangeState.PROPOSED) {
                apply(tx, call, id, checked);
            } else if (change.activatesAt() != null) {
                cooldown.end(tx, id, tx.now());
            }
            ChangeTable.setDecision(tx, id, call.caller().principal(), decision.reason());
            record(tx, call, id, "emergency_activated", "Activated change " + id + " at once: " + decision.reason());
        });
    }

    /** For a caller that must not end before a change's items are all in, however long that takes. */
    public CatalogueChange awaitAdded(Id id) {
        while (store.read(ChangeTable::beingAdded).equals(Optional.of(id))) {
            application.advance(id);
        }
        return store.read(view -> reader.get(view, id));
    }

    /** @param turn the catalogue's, when the search for a conflict began */
    private record Checked(long turn, Optional<String> conflict) {}

    private Checked check(Id id) {
        long turn = settledTurn();
        ChangeTable.Stored change = store.read(view -> ChangeTable.get(view, id));
        return new Checked(turn, change.state() == ChangeState.PROPOSED ? conflicts.find(change) : Optional.empty());
    }

    /** Helps any change that is being added to its end. The turn is -1, which nothing matches, if that takes too long. */
    private long settledTurn() {
        store.read(ChangeTable::beingAdded).ifPresent(application::advance);
        return store.read(view -> ChangeTable.beingAdded(view).isPresent() ? -1 : ChangeTable.lastTurn(view));
    }

    private void apply(Transaction tx, Call call, Id id, Checked checked) {
        if (ChangeTable.lastTurn(tx) != checked.turn()) {
            throw busy();
        }
        checked.conflict().ifPresent(conflict -> {
            throw Refusal.invalidState(
                    "Since change " + id + " was proposed, " + conflict + ". Reject it, and propose it again.");
        });
        application.start(tx, id, call.caller().principal());
        events.publish(tx, EventType.CATALOGUE_CHANGE_APPROVED, id);
    }

    private Reply<CatalogueChange> decide(
            Call call, String deed, Id id, Object request, BiConsumer<Transaction, ChangeTable.Stored> decision) {
        return finish(new Once<>(call, action("catalogue_change." + deed), request, tx -> {
                    decision.accept(tx, ChangeTable.get(tx, id));
                    return reader.get(tx, id);
                })
                .in(store));
    }

    /** Adds the items while the caller waits. */
    private Reply<CatalogueChange> finish(Reply<CatalogueChange> reply) {
        CatalogueChange change = reply.value();
        if (reply.kind() == Reply.Kind.DRY_RUN || change.state() != ChangeState.APPLYING) {
            return reply;
        }
        application.advance(change.id());
        return reply.with(store.read(view -> reader.get(view, change.id())));
    }

    private void record(Transaction tx, Call call, Id id, String deed, String detail) {
        audit.record(tx, call.caller(), "catalogue_change." + deed, "catalogue_change:" + id, detail);
    }

    private Action<CatalogueChange> action(String name) {
        return new Action<>(name, OperationClass.BATCH, reader::get);
    }

    private static void requireState(View view, ChangeTable.Stored change, String deed, ChangeState... allowed) {
        ChangeState state = change.stateAt(view.now());
        if (!List.of(allowed).contains(state)) {
            throw Refusal.invalidState(
                    "Change " + change.id() + " is " + Words.of(state) + ", so it cannot be " + deed + ".");
        }
    }

    private static void requireNoneBeingAdded(View view) {
        if (ChangeTable.beingAdded(view).isPresent()) {
            throw busy();
        }
    }

    private static Refusal busy() {
        return new Refusal(Code.UNAVAILABLE, "Another catalogue change is being applied. Send this request again.");
    }
}
