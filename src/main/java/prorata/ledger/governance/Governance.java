package prorata.ledger.governance;

import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.function.Function;
import org.springframework.stereotype.Service;
import prorata.ledger.journal.Assets;
import prorata.platform.access.Caller;
import prorata.platform.audit.AuditLog;
import prorata.platform.events.EventType;
import prorata.platform.events.Events;
import prorata.platform.idempotency.Action;
import prorata.platform.idempotency.Call;
import prorata.platform.idempotency.Once;
import prorata.platform.idempotency.Reply;
import prorata.platform.settings.Settings;
import prorata.platform.store.OperationClass;
import prorata.platform.store.Store;
import prorata.platform.store.Transaction;
import prorata.platform.value.Id;
import prorata.platform.value.Name;
import prorata.platform.value.Times;
import prorata.platform.value.Words;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/** Proposing, approving, rejecting and activating versions. */
@Service
public class Governance {
    private static final int MAX_OPEN_PROPOSALS = 20;

    private final Store store;
    private final Assets assets;
    private final Activation activation;
    private final AuditLog audit;
    private final Events events;
    private final int approvalsNeeded;
    private final Duration cooldown;

    Governance(Store store, Assets assets, Activation activation, AuditLog audit, Events events, Settings settings) {
        this.store = store;
        this.assets = assets;
        this.activation = activation;
        this.audit = audit;
        this.events = events;
        this.approvalsNeeded = settings.number("PRORATA_APPROVALS", 1, 0, 20);
        this.cooldown = settings.duration("PRORATA_RULE_COOLDOWN", Duration.ofDays(2));
    }

    public int approvalsNeeded() {
        return approvalsNeeded;
    }

    public Duration cooldown() {
        return cooldown;
    }

    public Reply<Rule> propose(Call call, RuleRequest request) {
        Terms terms = request.terms();
        return write(call, "rule", request, tx -> {
            terms.requireSound(tx, assets);
            ItemRules.requireNotOwned(tx, request.name());
            activation.catchUp(tx, request.name());
            if (RuleTable.open(tx, request.name()).size() >= MAX_OPEN_PROPOSALS) {
                throw new Refusal(
                        Code.LIMIT_REACHED,
                        "This rule already has " + MAX_OPEN_PROPOSALS + " open proposals; reject some first.");
            }
            Rule rule = RuleTable.insert(tx, request, terms, call.caller().principal());
            // Reconciliation reads the hash at the end; the words before it are for people.
            String detail = "Proposed " + rule.describe() + ": " + terms.describe() + ". Its hash is "
                    + RuleTable.termsHash(tx, rule.id()) + ".";
            audit.record(tx, call.caller(), "rule.proposed", "rule:" + rule.id(), detail);
            events.publish(tx, EventType.RULE_PROPOSED, rule.id());
            scheduleIfApproved(tx, call.caller(), rule, 0);
            return rule.id();
        });
    }

    public Reply<Rule> approve(Call call, Id id) {
        Name principal = call.caller().principal();
        return write(call, "rule.approve", id, tx -> {
            Rule rule = current(tx, id);
            requireSecondPerson(rule.proposedBy(), principal, "approve");
            if (rule.state() != Rule.State.PROPOSED) {
                throw closed(rule, "approved");
            }
            if (rule.approvals().stream()
                    .anyMatch(approval -> approval.principal().equals(principal))) {
                throw Refusal.invalidState(Refusal.quote(principal) + " has already approved this. It needs "
                        + approvalsNeeded + " different approvers.");
            }
            RuleTable.addApproval(tx, rule, principal);
            audit.record(tx, call.caller(), "rule.approved", "rule:" + id, "Approved " + rule.describe() + ".");
            events.publish(tx, EventType.RULE_APPROVAL_ADDED, id);
            scheduleIfApproved(tx, call.caller(), rule, rule.approvals().size() + 1);
            return id;
        });
    }

    public Reply<Rule> reject(Call call, Id id, Decision decision) {
        return write(call, "rule.reject", List.of(id, decision), tx -> {
            Rule rule = current(tx, id);
            if (!rule.isOpen()) {
                throw closed(rule, "rejected");
            }
            activation.reject(tx, call.caller(), rule, decision.reason());
            return id;
        });
    }

    /** The emergency path: in force at once, without the cooldown or further approvals. */
    public Reply<Rule> activate(Call call, Id id, Decision decision) {
        return write(call, "rule.activate", List.of(id, decision), tx -> {
            Rule rule = current(tx, id);
            requireSecondPerson(rule.proposedBy(), call.caller().principal(), "activate");
            if (!rule.isOpen()) {
                throw closed(rule, "activated");
            }
            RuleTable.setDecision(tx, rule, call.caller().principal(), decision.reason());
            audit.record(
                    tx,
                    call.caller(),
                    "rule.emergency_activated",
                    "rule:" + id,
                    "Activated " + rule.describe() + " at once: " + decision.reason());
            activation.activate(tx, rule, tx.now());
            return id;
        });
    }

    private void scheduleIfApproved(Transaction tx, Caller caller, Rule rule, int approvals) {
        if (approvals >= approvalsNeeded) {
            Instant at = rule.baseVersion() == null
                    ? tx.now()
                    : Times.later(tx.now().plus(cooldown), requireNonNullElse(rule.effectiveAt(), tx.now()));
            activation.schedule(tx, caller, rule, at);
        }
    }

    private Rule current(Transaction tx, Id id) {
        activation.catchUp(tx, RuleTable.version(tx, id).name());
        return RuleTable.get(tx, id);
    }

    public boolean mayDecide(Name proposer, Name principal) {
        return approvalsNeeded == 0 || !proposer.equals(principal);
    }

    /** @param deed what the principal wants to do to the proposal */
    public void requireSecondPerson(Name proposer, Name principal, String deed) {
        if (!mayDecide(proposer, principal)) {
            throw new Refusal(
                    Code.SELF_APPROVAL,
                    Refusal.quote(principal) + " proposed this, so another principal must " + deed
                            + " it. A one-person shop can set PRORATA_APPROVALS=0.");
        }
    }

    private static Refusal closed(Rule rule, String deed) {
        return Refusal.invalidState("Rule " + rule.id() + " is " + Words.of(rule.state()) + ", so it cannot be " + deed
                + "." + (rule.state() == Rule.State.REJECTED ? " The reason: " + rule.reason() : ""));
    }

    private Reply<Rule> write(Call call, String action, Object request, Function<Transaction, Id> change) {
        return new Once<>(
                        call,
                        new Action<>(action, OperationClass.GOVERNANCE, RuleTable::get),
                        request,
                        tx -> RuleTable.get(tx, change.apply(tx)))
                .in(store);
    }
}
