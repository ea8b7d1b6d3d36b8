package prorata.console.rule;

import static prorata.console.page.Formats.SHOW;

import java.time.Duration;
import java.time.LocalDate;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.servlet.ModelAndView;
import prorata.console.page.Days;
import prorata.console.page.Form;
import prorata.console.page.Preview;
import prorata.console.page.Screen;
import prorata.ledger.distribution.Distributions;
import prorata.ledger.governance.Decision;
import prorata.ledger.governance.Governance;
import prorata.ledger.governance.Rule;
import prorata.ledger.governance.RuleRequest;
import prorata.ledger.governance.Rules;
import prorata.ledger.restatement.Restatement;
import prorata.ledger.restatement.RestatementPreviews;
import prorata.ledger.restatement.Restatements;
import prorata.platform.access.Caller;
import prorata.platform.access.Requires;
import prorata.platform.access.Scope;
import prorata.platform.idempotency.Reply;
import prorata.platform.store.ListFilter;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Store;
import prorata.platform.value.Id;
import prorata.platform.value.Name;
import prorata.platform.value.Times;
import prorata.platform.value.Words;

@Controller
@RequestMapping("/rules")
class RulePages {
    private static final int DAYS_REPLAYED = 90;

    record RuleList(Page<Rule> rules, List<String> states) {}

    record ProposalPage(
            RuleDraft draft, @Nullable Preview<ShownImpact> preview, int approvalsNeeded, Duration cooldown) {}

    /**
     * @param correction what it would book, while it is open and reaches back to past sales
     * @param restatements the one that it began, once it has
     * @param mayDecide false for the proposer, unless the ledger needs no second person
     */
    record RulePage(
            Rule rule,
            @Nullable Rule base,
            List<TermChange> changes,
            Days days,
            @Nullable ShownImpact impact,
            @Nullable ShownImpact correction,
            List<Restatement> restatements,
            List<TierStandings.Standing> standings,
            int approvalsNeeded,
            Duration cooldown,
            boolean mayDecide,
            boolean mayApprove) {}

    private final Store store;
    private final Rules rules;
    private final Governance governance;
    private final RestatementPreviews impacts;
    private final Distributions distributions;
    private final Restatements restatements;
    private final TierStandings standings;

    RulePages(
            Store store,
            Rules rules,
            Governance governance,
            RestatementPreviews impacts,
            Distributions distributions,
            Restatements restatements,
            TierStandings standings) {
        this.store = store;
        this.rules = rules;
        this.governance = governance;
        this.impacts = impacts;
        this.distributions = distributions;
        this.restatements = restatements;
        this.standings = standings;
    }

    @GetMapping
    @Requires(Scope.READ)
    ModelAndView rulesPage(Form form, Paging paging) {
        Page<Rule> found = store.read(view -> rules.list(
                view, form.read("name", Name::new), form.word("state", Rule.State.class), paging.newestFirst()));
        return Screen.of("rules/list", new RuleList(found, Words.all(Rule.State.class)));
    }

    @GetMapping("/new")
    @Requires(Scope.PROPOSE)
    ModelAndView proposalPage(Form form) {
        Id like = form.read("like", Id::parse);
        return proposal(
                like == null ? RuleDraft.BLANK : RuleDraft.of(store.<Rule>read(view -> rules.get(view, like))), null);
    }

    @PostMapping("/new")
    @Requires(Scope.PROPOSE)
    ModelAndView propose(Form form) {
        RuleDraft draft = RuleDraft.of(form);
        return form.submit(
                () -> {
                    if (TermsDraft.isReshaped(form)) {
                        return proposal(draft.withAnother(form.cell("add", 0)), null);
                    }
                    RuleRequest request = draft.toRequest();
                    return request.restateFrom() == null || Preview.isConfirmed(form, request)
                            ? outcome(form, "Proposed.", governance.propose(form.call(), request))
                            : proposal(draft, Preview.of(request, ShownImpact.ofTyped(() -> impacts.of(request))));
                },
                () -> proposal(draft, null));
    }

    @GetMapping("/{id}")
    @Requires(Scope.READ)
    ModelAndView rulePage(Caller caller, Form form, @PathVariable Id id) {
        Rule rule = store.read(view -> rules.get(view, id));
        Rule base = baseOf(rule);
        Days asked = form.days();
        Days days = asked.isUnlimited() ? latestSales() : asked;
        boolean willCorrect = rule.isOpen() && rule.terms().restateFrom() != null;
        boolean replay = !willCorrect && (!asked.isUnlimited() || (rule.isOpen() && base != null));
        boolean mayDecide = governance.mayDecide(rule.proposedBy(), caller.principal());
        boolean hasApproved = rule.approvals().stream()
                .anyMatch(approval -> approval.principal().equals(caller.principal()));
        return Screen.of(
                "rules/rule",
                new RulePage(
                        rule,
                        base,
                        TermChange.between(base == null ? null : base.terms(), rule.terms()),
                        days,
                        replay ? ShownImpact.of(impacts.impactOf(id, days.start(), days.end())) : null,
                        willCorrect ? ShownImpact.of(impacts.ofRule(id)) : null,
                        store.read(view -> restatements.list(view, id, null, Paging.first(1)))
                                .data(),
                        store.read(view -> standings.of(view, rules.version(view, id))),
                        governance.approvalsNeeded(),
                        governance.cooldown(),
                        mayDecide,
                        mayDecide && !hasApproved && rule.state() == Rule.State.PROPOSED));
    }

    @PostMapping("/{id}/approve")
    @Requires(Scope.APPROVE)
    ModelAndView approve(Caller caller, Form form, @PathVariable Id id) {
        return form.submit(
                () -> outcome(form, "Approved.", governance.approve(form.call(), id)),
                () -> rulePage(caller, form, id));
    }

    @PostMapping("/{id}/reject")
    @Requires(Scope.APPROVE)
    ModelAndView reject(Caller caller, Form form, @PathVariable Id id) {
        return form.submit(
                () -> outcome(
                        form, "Rejected.", governance.reject(form.call(), id, new Decision(form.required("reason")))),
                () -> rulePage(caller, form, id));
    }

    @PostMapping("/{id}/activate")
    @Requires(Scope.APPROVE)
    ModelAndView activate(Caller caller, Form form, @PathVariable Id id) {
        return form.submit(
                () -> outcome(
                        form,
                        "Activated.",
                        governance.activate(form.call(), id, new Decision(form.required("reason")))),
                () -> rulePage(caller, form, id));
    }

    private ModelAndView proposal(RuleDraft draft, @Nullable Preview<ShownImpact> preview) {
        return Screen.of(
                "rules/propose", new ProposalPage(draft, preview, governance.approvalsNeeded(), governance.cooldown()));
    }

    private static ModelAndView outcome(Form form, String deed, Reply<Rule> reply) {
        Rule rule = reply.value();
        return form.done(
                "/rules/" + rule.id(),
                deed
                        + switch (rule.state()) {
                            case PROPOSED -> " It now waits for someone else's approval.";
                            case APPROVED -> " It comes into force on " + SHOW.time(rule.activatesAt()) + " UTC.";
                            case ACTIVE -> " It is now in force.";
                            case SUPERSEDED, REJECTED, CATALOGUE -> "";
                        });
    }

    private @Nullable Rule baseOf(Rule rule) {
        Integer version = rule.baseVersion();
        return version == null
                ? null
                : store.walk((view, paging) -> rules.list(view, rule.name(), null, paging))
                        .filter(other -> other.version() == version)
                        .findFirst()
                        .orElseThrow();
    }

    /** Counted back from the newest sale, so that a ledger of imported history has something to show. */
    private Days latestSales() {
        LocalDate last = store.read(view -> Times.day(
                distributions.list(view, ListFilter.NONE, Paging.first(1).newestFirst()).data().stream()
                        .map(sale -> sale.origin().occurredAt())
                        .findFirst()
                        .orElse(view.now())));
        return new Days(last.minusDays(DAYS_REPLAYED - 1), last);
    }
}
