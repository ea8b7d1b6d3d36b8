package prorata.simulation;

import java.util.Set;
import java.util.TreeSet;
import tools.jackson.databind.node.ObjectNode;

/** What a request must do if it arrives now. Making a plan changes nothing, which is all that a dry run is. */
final class Plan {
    private final Set<String> refusals = new TreeSet<>();
    private Thing thing;
    private Runnable effect;
    private ObjectNode preview;

    /** Any one of the reasons that apply is a right answer, since the contract does not rank them. */
    Plan refuseIf(boolean applies, String code) {
        if (applies) {
            refusals.add(code);
        }
        return this;
    }

    Plan check(Amount amount) {
        return amount == null ? this : refuseIf(amount.flaw() != null, amount.flaw());
    }

    Plan checkNamed(String account) {
        return refuseIf(account != null && !Dice.ACCOUNTS.contains(account), "managed_account");
    }

    /** @param answer what the request answers with */
    Plan then(Thing answer, Runnable change) {
        thing = answer;
        effect = change;
        return this;
    }

    /** What a dry run answers, where the thing cannot say so before the change. */
    Plan previewing(ObjectNode answer) {
        preview = answer;
        return this;
    }

    ObjectNode preview() {
        return preview == null ? thing.expected() : preview;
    }

    boolean isRefused() {
        return !refusals.isEmpty();
    }

    Thing thing() {
        return thing;
    }

    void apply(Books books, String id) {
        if (thing.id == null) {
            books.name(thing, id);
        }
        effect.run();
    }

    void requireRefusal(int status, String code) {
        int expected = switch (code) {
            case "invalid_state", "lease_expired", "payouts_paused", "stale_attempt" -> 409;
            case "self_approval", "forbidden" -> 403;
            default -> 422;
        };
        if (!refusals.contains(code) || status != expected) {
            throw new AssertionError("The model expects " + (isRefused() ? "one of " + refusals : "success") + ", not "
                    + status + " " + code);
        }
    }
}
