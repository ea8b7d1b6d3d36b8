package prorata.console.rule;

import prorata.console.page.Days;
import prorata.console.page.Form;
import prorata.ledger.governance.Rule;
import prorata.ledger.governance.RuleRequest;
import prorata.ledger.governance.Terms;
import prorata.platform.value.Name;
import prorata.platform.value.Words;

/** The proposal form's fields as text. */
record RuleDraft(String name, TermsDraft terms, String rounding, String effectiveOn, String restateFrom) {
    static final RuleDraft BLANK = new RuleDraft("", TermsDraft.BLANK, Words.of(Terms.Rounding.PAYEE), "", "");

    static RuleDraft of(Rule rule) {
        return new RuleDraft(
                rule.name().value(),
                TermsDraft.of(rule.terms()),
                Words.of(rule.terms().rounding()),
                "",
                "");
    }

    static RuleDraft of(Form form) {
        return new RuleDraft(
                form.cell("name", 0),
                TermsDraft.of(form),
                form.cell("rounding", 0),
                form.cell("effective_on", 0),
                form.cell("restate_from", 0));
    }

    RuleDraft withAnother(String row) {
        return new RuleDraft(name, terms.withAnother(row), rounding, effectiveOn, restateFrom);
    }

    RuleRequest toRequest() {
        return new RuleRequest(
                Form.at("Name", () -> new Name(name)),
                ShareRow.toShares(terms.shares()),
                terms.toFees(),
                terms.toHold(),
                Form.at("Rounding", () -> Words.parse(Terms.Rounding.class, rounding)),
                Days.startOfTyped("Start", effectiveOn),
                terms.tiers().steps().isEmpty() ? null : terms.tiers().toTiers(),
                Days.startOfTyped("Correct past sales", restateFrom));
    }
}
