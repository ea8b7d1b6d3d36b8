package prorata.console.overview;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static prorata.console.page.Formats.SHOW;

import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.servlet.ModelAndView;
import prorata.books.reconciliation.Reconciliation;
import prorata.books.reconciliation.Reconciliations;
import prorata.books.reports.LedgerTotals;
import prorata.console.page.AssetChoice;
import prorata.console.page.Form;
import prorata.console.page.Links;
import prorata.console.page.Screen;
import prorata.ledger.catalogue.Catalogue;
import prorata.ledger.catalogue.CatalogueChange;
import prorata.ledger.catalogue.ChangeReader;
import prorata.ledger.earning.Revenue;
import prorata.ledger.earning.Revenue.RevenueDay;
import prorata.ledger.governance.Governance;
import prorata.ledger.governance.Rule;
import prorata.ledger.governance.Rules;
import prorata.ledger.journal.Assets;
import prorata.ledger.journal.Entries;
import prorata.ledger.journal.EntryKind;
import prorata.ledger.settlement.Settlement;
import prorata.ledger.settlement.Settlements;
import prorata.operations.backup.Backup;
import prorata.operations.backup.Backups;
import prorata.platform.access.Caller;
import prorata.platform.access.Requires;
import prorata.platform.access.Scope;
import prorata.platform.store.ListFilter;
import prorata.platform.store.Paging;
import prorata.platform.store.Store;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.platform.value.Times;

@Controller
class OverviewPages {
    record Overview(
            AssetChoice assets,
            LedgerTotals.AssetTotals totals,
            RevenueRange range,
            List<RevenueRange> ranges,
            @Nullable RevenueChart chart,
            List<Concern> attention,
            @Nullable Reconciliation reconciliation,
            BackupStatus backup) {}

    /**
     * For a ledger in which no money has moved.
     *
     * @param proposal the page of a rule or catalogue change that awaits approval
     */
    record FirstSteps(boolean hasSplits, @Nullable String proposal, boolean needsApproval, List<Concern> attention) {}

    private final Store store;
    private final Assets assets;
    private final Entries entries;
    private final Revenue revenue;
    private final LedgerTotals totals;
    private final Rules rules;
    private final Catalogue catalogue;
    private final ChangeReader changes;
    private final Governance governance;
    private final Attention attention;
    private final Reconciliations reconciliations;
    private final Backups backups;
    private final Settlements settlements;

    OverviewPages(
            Store store,
            Assets assets,
            Entries entries,
            Revenue revenue,
            LedgerTotals totals,
            Rules rules,
            Catalogue catalogue,
            ChangeReader changes,
            Governance governance,
            Attention attention,
            Reconciliations reconciliations,
            Backups backups,
            Settlements settlements) {
        this.store = store;
        this.assets = assets;
        this.entries = entries;
        this.revenue = revenue;
        this.totals = totals;
        this.rules = rules;
        this.catalogue = catalogue;
        this.changes = changes;
        this.governance = governance;
        this.attention = attention;
        this.reconciliations = reconciliations;
        this.backups = backups;
        this.settlements = settlements;
    }

    @GetMapping("/")
    @Requires(value = Scope.READ, orOwnPayee = true)
    ModelAndView overviewPage(Caller caller, Form form) {
        if (!caller.has(Scope.READ)) {
            return Screen.redirect(Links.TO.payee(caller.payees().iterator().next()));
        }
        if (store.read(view -> entries.list(view, (EntryKind) null, ListFilter.NONE, Paging.first(1)))
                .data()
                .isEmpty()) {
            return Screen.of("overview/start", store.read(this::firstSteps));
        }
        AssetChoice choice = store.read(view -> AssetChoice.of(view, assets, entries, form.text("asset")));
        String asset = requireNonNull(choice.chosen());
        Instant now = store.read(View::now);
        LocalDate today = Times.day(now);
        List<RevenueDay> days = store.walk((view, paging) -> revenue.days(view, asset, null, null, paging))
                .toList();
        RevenueRange range = form.wordOr("range", RevenueRange.fitting(days, today));
        return Screen.of(
                "overview/overview",
                new Overview(
                        choice,
                        totalsOf(asset),
                        range,
                        List.of(RevenueRange.values()),
                        range.chart(days, today),
                        store.read(attention::concerns),
                        store.read(reconciliations::latest).orElse(null),
                        BackupStatus.of(backups, now)));
    }

    @PostMapping("/settlements")
    @Requires(Scope.WRITE)
    ModelAndView settleNow(Form form) {
        Settlement settlement = settlements.settle(form.call()).value();
        return form.done(
                "/",
                settlement.settled() == 0
                        ? "Nothing was due. Earnings are settled once their hold has passed."
                        : "Settled " + SHOW.count(settlement.settled(), "earning")
                                + (settlement.more() ? ". More are due; settle again." : "."));
    }

    @PostMapping("/backups")
    @Requires(Scope.ADMIN)
    ModelAndView backUpNow(Form form) {
        Backup backup = backups.take(form.call()).value();
        return form.done(
                "/",
                "Took and verified the snapshot " + backup.file() + ". " + requireNonNullElse(backup.warning(), ""));
    }

    private LedgerTotals.AssetTotals totalsOf(String asset) {
        BigDecimal zero = store.read(view -> assets.get(view, asset)).amount(0);
        return totals.byAsset().stream()
                .filter(each -> each.asset().equals(asset))
                .findFirst()
                .orElse(new LedgerTotals.AssetTotals(asset, zero, zero, zero, zero, zero, zero, zero));
    }

    private FirstSteps firstSteps(View view) {
        return new FirstSteps(
                firstRule(view, Rule.State.ACTIVE).isPresent() || !catalogue.isEmpty(view),
                firstRule(view, Rule.State.PROPOSED)
                        .map(id -> "/rules/" + id)
                        .or(() ->
                                changes
                                        .list(view, CatalogueChange.ChangeState.PROPOSED, Paging.first(1))
                                        .data()
                                        .stream()
                                        .map(change -> "/catalogue/changes/" + change.id())
                                        .findFirst())
                        .orElse(null),
                governance.approvalsNeeded() > 0,
                attention.concerns(view));
    }

    private Optional<Id> firstRule(View view, Rule.State state) {
        return rules.list(view, null, state, Paging.first(1)).data().stream()
                .map(Rule::id)
                .findFirst();
    }
}
