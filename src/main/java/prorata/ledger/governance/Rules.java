package prorata.ledger.governance;

import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.platform.value.Name;
import prorata.platform.value.Times;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/** Looks rules up. */
@Service
public class Rules {
    private final Activation activation;

    Rules(Activation activation) {
        this.activation = activation;
    }

    public Rule get(View view, Id id) {
        return RuleTable.get(view, id);
    }

    public RuleVersion version(View view, Id id) {
        return RuleTable.version(view, id);
    }

    public Page<Rule> list(View view, @Nullable Name name, Rule.@Nullable State state, Paging paging) {
        return RuleTable.page(view, name, state, paging);
    }

    /** The version that splits a sale of that time, having checked that the rule knows each of the sale's roles. */
    public RuleVersion forSale(Transaction tx, Name name, Instant occurredAt, Roles roles) {
        activation.catchUp(tx, name);
        RuleVersion version = inForce(tx, name, occurredAt);
        for (Name role : roles.payees().keySet()) {
            if (!version.roles().contains(role) && !everyRole(tx, name).contains(role)) {
                throw new Refusal(
                        Code.UNKNOWN_ROLE,
                        "roles has " + Refusal.quote(role) + ", which the rule " + Refusal.quote(name)
                                + " does not know. Its roles are: " + everyRole(tx, name) + ".");
            }
        }
        return version;
    }

    /**
     * The last version that had come into force by then, however late its timer is, or has since restated that time; or the first if the time is earlier
     * than all. This moment has the newest, even if the clock has been set back to before its start.
     */
    public RuleVersion inForce(View view, Name name, Instant time) {
        Instant until = time.isBefore(view.now()) ? time : Times.LATEST;
        List<RuleTable.Slot> schedule = RuleTable.schedule(view, name);
        RuleTable.Slot found = null;
        for (RuleTable.Slot slot : schedule) {
            if (slot.state() != Rule.State.APPROVED && (found == null || slot.covers(until))) {
                found = slot;
            }
        }
        if (found == null) {
            throw new Refusal(
                    Code.UNKNOWN_RULE,
                    "No version of the rule " + Refusal.quote(name)
                            + " is in force. Give a rule's name, not its id, and have its first version approved.");
        }
        boolean isLatest = found.state() == Rule.State.ACTIVE;
        RuleTable.Slot chosen = schedule.stream()
                .filter(slot ->
                        slot.state() == Rule.State.APPROVED && !slot.from().isAfter(view.now()))
                .findFirst()
                .filter(due -> due.restates(until) || (isLatest && due.covers(until)))
                .orElse(found);
        return RuleTable.version(view, chosen.id());
    }

    /** Whether any sale under this name can have been split by tiers. */
    public boolean hasTiers(View view, Name name) {
        return view.exists("SELECT 1 FROM rules WHERE name = ? AND terms LIKE '%\"tiers\":{%'", name);
    }

    /** The roles of all approved versions. A caller may send them all, whichever version applies. */
    public Set<Name> everyRole(View view, Name name) {
        Set<Name> roles = new TreeSet<>();
        RuleTable.schedule(view, name)
                .forEach(slot -> roles.addAll(RuleTable.version(view, slot.id()).roles()));
        return roles;
    }

    /** When each version of any rule came or will come into force, and how far back any restates. */
    public List<Instant> startTimes(View view) {
        return RuleTable.startTimes(view);
    }
}
