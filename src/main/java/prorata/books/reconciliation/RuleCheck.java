package prorata.books.reconciliation;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import prorata.ledger.governance.Rule;
import prorata.ledger.governance.Terms;
import prorata.platform.json.Json;
import prorata.platform.store.Row;
import prorata.platform.value.Words;
import prorata.refusal.Refusal;

/** One version of each rule is in force, and every version is what the audit log says was proposed and approved. */
final class RuleCheck {
    private static final String SUBJECT = "rule:";

    private final Run run;

    private record Deed(String subject, String action, String principal, String detail) {}

    private record Approval(long rule, String principal) {}

    RuleCheck(Run run) {
        this.run = run;
    }

    void examine() {
        // A version can have 1,000 shares.
        run.sweep("rules", 20, (view, range) -> {
            List<Long> ids = view.list(
                    "SELECT id FROM rules WHERE id > ? AND id <= ?",
                    row -> row.number("id"),
                    range.after(),
                    range.last());
            List<Deed> deeds = view.listIn(
                    "SELECT * FROM audit_records WHERE subject IN (?)",
                    row -> new Deed(row.text("subject"), row.text("action"), row.text("principal"), row.text("detail")),
                    ids.stream().map(id -> SUBJECT + id).toList());
            List<Approval> approvals = view.listIn(
                    "SELECT rule_id, principal FROM rule_approvals WHERE rule_id IN (?)",
                    row -> new Approval(row.number("rule_id"), row.text("principal")),
                    ids);
            range.each(view, """
                    SELECT r.*, (SELECT COUNT(*) FROM rules a WHERE a.name = r.name AND a.state = 'active') AS active,
                        (SELECT n.activates_at FROM rules n WHERE n.name = r.name AND n.version > r.version
                            AND n.state IN ('active', 'superseded') ORDER BY n.version LIMIT 1) AS next_from
                    FROM rules r WHERE r.id > ? AND r.id <= ?""", rule -> {
                long id = rule.number("id");
                examineSuccession(rule);
                compareWithLog(
                        rule,
                        deeds.stream()
                                .filter(deed -> deed.subject().equals(SUBJECT + id))
                                .collect(Collectors.groupingBy(Deed::action)),
                        approvals.stream()
                                .filter(approval -> approval.rule() == id)
                                .map(Approval::principal)
                                .collect(Collectors.toSet()));
            });
            range.each(view, "SELECT * FROM carries WHERE rule_id > ? AND rule_id <= ?", this::examineCarry);
        });
    }

    private void examineSuccession(Row rule) {
        Rule.State state = rule.word("state", Rule.State.class);
        if (hasBeenInForce(state) && rule.number("active") != 1) {
            found(rule, "has been in force, but " + rule.number("active") + " versions of that rule are active now");
        }
        if (hasBeenInForce(state)
                && !Objects.equals(rule.numberOrNull("superseded_at"), rule.numberOrNull("next_from"))) {
            found(rule, "does not end when the next version begins");
        }
    }

    private void compareWithLog(Row rule, Map<String, List<Deed>> deeds, Set<String> approvers) {
        Rule.State state = rule.word("state", Rule.State.class);
        String proposal = "Proposed version " + rule.number("version") + " of " + rule.text("name") + ": "
                + Json.stored(rule.text("terms"), Terms.class).describe() + ".";
        if (deeds.getOrDefault("rule.proposed", List.of()).stream()
                .noneMatch(deed -> deed.principal().equals(rule.text("proposed_by"))
                        && deed.detail().equals(proposal))) {
            found(rule, "has another proposer, name or terms than the audit log says");
        }
        if (!approvers.equals(deeds.getOrDefault("rule.approved", List.of()).stream()
                .map(Deed::principal)
                .collect(Collectors.toSet()))) {
            found(rule, "has other approvals than the audit log says");
        }
        List<Deed> activations = deeds.getOrDefault("rule.activated", List.of());
        if (hasBeenInForce(state) == activations.isEmpty()
                || (state == Rule.State.REJECTED) != deeds.containsKey("rule.rejected")) {
            found(rule, "is " + Words.of(state) + ", which the audit log does not bear out");
        } else if (!activations.stream()
                .allMatch(deed -> deed.detail().endsWith(" from " + rule.timeOrNull("activates_at") + "."))) {
            found(rule, "came into force at another time than the audit log says");
        }
    }

    /** What one share is owed, others have had too much. */
    private void examineCarry(Row carry) {
        BigInteger sum = Arrays.stream(carry.text("carry").split(",", -1))
                .map(BigInteger::new)
                .reduce(BigInteger.ZERO, BigInteger::add);
        if (sum.signum() != 0) {
            run.found(
                    Check.RULES,
                    "The fractions that rule " + carry.id("rule_id") + " carries in " + carry.text("asset")
                            + " do not sum to zero.");
        }
    }

    private void found(Row rule, String fault) {
        run.found(
                Check.RULES,
                "Rule " + rule.id("id") + ", version " + rule.number("version") + " of "
                        + Refusal.quote(rule.text("name")) + ", " + fault + ".");
    }

    private static boolean hasBeenInForce(Rule.State state) {
        return state == Rule.State.ACTIVE || state == Rule.State.SUPERSEDED;
    }
}
