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
import prorata.platform.store.Row;
import prorata.platform.store.View;
import prorata.platform.value.Hash;
import prorata.platform.value.Id;
import prorata.platform.value.Words;
import prorata.refusal.Refusal;

/** One version of each rule is in force, and every version is what the audit log says was proposed and approved. */
final class RuleCheck {
    /** Few, since each version's proposal spells out up to 250 shares. */
    private static final int RULES_PER_READ = 20;

    private final Run run;

    RuleCheck(Run run) {
        this.run = run;
    }

    void examine() {
        run.sweep("rules", RULES_PER_READ, (view, range) -> {
            range.each(view, """
                    SELECT r.*, (SELECT COUNT(*) FROM rules a WHERE a.name = r.name AND a.state = 'active') AS active,
                        (SELECT n.activates_at FROM rules n WHERE n.name = r.name AND n.version > r.version
                            AND n.state IN ('active', 'superseded') ORDER BY n.version LIMIT 1) AS next_from
                    FROM rules r WHERE r.id > ? AND r.id <= ? AND r.item IS NULL""", rule -> {
                examineSuccession(rule);
                compareWithLog(rule, deedsOf(view, rule.id("id")), approversOf(view, rule.id("id")));
            });
            range.each(view, "SELECT * FROM carries WHERE rule_id > ? AND rule_id <= ?", this::examineCarry);
        });
        // Summed modulo a prime, since SQLite refuses a sum that overflows on the way.
        run.examine(view -> view.each(
                "SELECT asset FROM payee_carries GROUP BY asset HAVING SUM(carry % 1000000007) % 1000000007 <> 0",
                asset -> run.found(
                        Check.RULES,
                        "The fractions that payees carry in " + asset.text("asset") + " do not sum to zero.")));
    }

    /** By action. */
    private static Map<String, List<Deed>> deedsOf(View view, Id rule) {
        return Deed.about(view, "rule:" + rule).stream().collect(Collectors.groupingBy(Deed::action));
    }

    private static Set<String> approversOf(View view, Id rule) {
        return Set.copyOf(view.list(
                "SELECT principal FROM rule_approvals WHERE rule_id = ?", row -> row.text("principal"), rule));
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
        Hash terms = Terms.hash(rule.text("name"), rule.number("version"), rule.text("terms"));
        if (deeds.getOrDefault("rule.proposed", List.of()).stream()
                .noneMatch(deed -> deed.principal().equals(rule.text("proposed_by")) && deed.endsWith(terms))) {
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
        } else if (!activations.stream().allMatch(deed -> deed.endsWith(rule.timeOrNull("activates_at")))) {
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
