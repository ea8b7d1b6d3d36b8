package prorata.ledger.restatement;

import static java.util.Objects.requireNonNullElse;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import prorata.ledger.catalogue.CatalogueChanges;
import prorata.ledger.catalogue.ChangePlan;
import prorata.ledger.catalogue.ChangeReader;
import prorata.ledger.catalogue.ChangeRequest;
import prorata.ledger.catalogue.Difference;
import prorata.ledger.catalogue.Splits;
import prorata.ledger.clawback.Basis;
import prorata.ledger.clawback.Corrections;
import prorata.ledger.clawback.Holdings;
import prorata.ledger.deal.Deals;
import prorata.ledger.deal.Forecast;
import prorata.ledger.distribution.Impact;
import prorata.ledger.distribution.Impacts;
import prorata.ledger.distribution.RuleTotal;
import prorata.ledger.distribution.RuleTotals;
import prorata.ledger.distribution.SplitRehearsal;
import prorata.ledger.distribution.Splitter;
import prorata.ledger.earning.StoredPart;
import prorata.ledger.governance.RuleRequest;
import prorata.ledger.governance.RuleVersion;
import prorata.ledger.governance.Rules;
import prorata.ledger.governance.Terms;
import prorata.ledger.journal.Account;
import prorata.ledger.journal.Assets;
import prorata.ledger.journal.Journal;
import prorata.ledger.payee.Payees;
import prorata.money.Asset;
import prorata.platform.store.OperationClass;
import prorata.platform.store.Store;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.platform.value.Name;
import prorata.platform.value.Times;
import prorata.refusal.Refusal;

/** Works out what new splits would do to posted sales, by reading alone. */
@Service
public class RestatementPreviews {
    private static final int PAGES_A_READ = 5;

    private record Earner(Name payee, Asset asset) {}

    /** @param settled the change to money that is not pending, which alone can become debt */
    private record Sums(long held, long due, long settled) {
        Sums plus(Sums other) {
            return new Sums(held + other.held, due + other.due, settled + other.settled);
        }
    }

    private final Store store;
    private final Assets assets;
    private final Journal journal;
    private final Payees payees;
    private final Rules rules;
    private final CatalogueChanges changes;
    private final ChangeReader reader;
    private final Splitter splitter;
    private final RuleTotals totals;
    private final Holdings holdings;
    private final Impacts impacts;
    private final JournalReplay replay;
    private final Deals deals;

    RestatementPreviews(
            Store store,
            Assets assets,
            Journal journal,
            Payees payees,
            Rules rules,
            CatalogueChanges changes,
            ChangeReader reader,
            Splitter splitter,
            RuleTotals totals,
            Holdings holdings,
            Impacts impacts,
            JournalReplay replay,
            Deals deals) {
        this.store = store;
        this.assets = assets;
        this.journal = journal;
        this.payees = payees;
        this.rules = rules;
        this.changes = changes;
        this.reader = reader;
        this.splitter = splitter;
        this.totals = totals;
        this.holdings = holdings;
        this.impacts = impacts;
        this.replay = replay;
        this.deals = deals;
    }

    /** A version that restates shows what it would book. One with tiers needs the sales in their order, and so is replayed alike. */
    public Impact impactOf(Id rule, @Nullable Instant from, @Nullable Instant to) {
        RuleVersion version = store.read(view -> rules.version(view, rule));
        Terms terms = version.terms();
        if (terms.restateFrom() == null && terms.tiers() == null) {
            return impacts.of(rule, from, to);
        }
        RestatementPreview preview =
                run(new Rehearsal(version, Map.of(), from == null ? terms.restateFrom() : from, to));
        return new Impact(rule, preview.sales(), preview.refused(), false, preview.data());
    }

    /** Of a version that has not been proposed. With no {@code restate_from}, over all past sales. */
    public RestatementPreview of(RuleRequest request) {
        Terms terms = request.terms();
        store.scan(OperationClass.READ, view -> terms.requireSound(view, assets));
        return run(new Rehearsal(
                RuleVersion.of(new Id(0), request.name(), 0, terms), Map.of(), terms.restateFrom(), null));
    }

    /** Of a change that has not been proposed. With no {@code restate_from}, over all past sales. */
    public RestatementPreview of(ChangeRequest request) {
        return of(changes.plan(request));
    }

    public RestatementPreview of(ChangePlan plan) {
        plan.requireSound();
        return of(plan.differences().stream(), plan.restateFrom());
    }

    public RestatementPreview ofRule(Id rule) {
        RuleVersion version = store.read(view -> rules.version(view, rule));
        return run(new Rehearsal(version, Map.of(), version.terms().restateFrom(), null));
    }

    public RestatementPreview ofChange(Id change) {
        Instant from = store.read(view -> reader.get(view, change)).restateFrom();
        return of(store.walk((view, paging) -> reader.differences(view, change, paging)), from);
    }

    private RestatementPreview of(Stream<Difference> differences, @Nullable Instant from) {
        Map<Name, Splits> items = differences
                .filter(Difference::makesVersion)
                .collect(Collectors.toMap(
                        difference -> difference.after().id(),
                        difference -> difference.after().splits()));
        return run(new Rehearsal(null, items, from, null));
    }

    private RestatementPreview run(Rehearsal rehearsal) {
        Optional<Id> reached = Optional.of(new Id(0));
        while (reached.isPresent()) {
            Optional<Id> start = reached;
            reached = store.read(view -> {
                Optional<Id> last = start;
                for (int pages = 0; pages < PAGES_A_READ; pages++) {
                    last = last.flatMap(after -> replay.next(view, after, rehearsal));
                }
                return last;
            });
        }
        store.read(rehearsal.recoupments::gains)
                .forEach(gain -> rehearsal.sums.merge(
                        new Earner(gain.payee(), gain.asset()), new Sums(0, 0, gain.units()), Sums::plus));
        List<Impact.PayeeImpact> data = new ArrayList<>();
        OperationClass.inBatches(List.copyOf(rehearsal.sums.entrySet()))
                .forEach(some -> store.scan(
                        OperationClass.READ,
                        view -> some.forEach(each -> data.add(describe(view, each.getKey(), each.getValue())))));
        data.sort(Comparator.comparing(Impact.PayeeImpact::asset)
                .thenComparing(Impact.PayeeImpact::difference)
                .thenComparing(Impact.PayeeImpact::payee));
        return new RestatementPreview(rehearsal.sales, rehearsal.refused, rehearsal.refusal, data);
    }

    private Impact.PayeeImpact describe(View view, Earner earner, Sums sums) {
        Asset asset = earner.asset();
        long left = sums.settled()
                + journal.balance(view, Account.of(earner.payee(), Account.Pocket.AVAILABLE), asset)
                + journal.balance(view, Account.of(earner.payee(), Account.Pocket.DEBT), asset);
        return new Impact.PayeeImpact(
                earner.payee(),
                asset.code(),
                asset.amount(sums.held()),
                asset.amount(sums.due()),
                asset.amount(sums.due() - sums.held()),
                left < 0 ? asset.amount(-left) : null);
    }

    private final class Rehearsal implements JournalReplay.Restater {
        private final @Nullable RuleVersion version;
        private final Map<Name, Splits> items;
        private final Instant from;
        private final Instant to;
        private final SplitRehearsal carries = new SplitRehearsal(splitter, totals);
        private final Map<Name, RuleTotal> counted = new HashMap<>();
        private final Map<Id, Name> movedTo = new HashMap<>();
        private final Map<Earner, Sums> sums = new HashMap<>();
        private final Forecast recoupments = deals.forecast();
        private long sales;
        private long refused;
        private @Nullable String refusal;

        Rehearsal(
                @Nullable RuleVersion version, Map<Name, Splits> items, @Nullable Instant from, @Nullable Instant to) {
            this.version = version;
            this.items = items;
            this.from = requireNonNullElse(from, Times.EARLIEST);
            this.to = requireNonNullElse(to, Times.LATEST);
        }

        @Override
        public @Nullable Splits ofItem(View view, Name item, Instant time) {
            return covers(time) ? items.get(item) : null;
        }

        @Override
        public @Nullable RuleVersion ofRule(View view, Name rule, Instant time) {
            return version != null && version.name().equals(rule) && covers(time) ? version : null;
        }

        @Override
        public RuleTotal total(View view, Name rule) {
            return counted.getOrDefault(rule, RuleTotal.NONE);
        }

        @Override
        public void count(View view, Name rule, Asset asset, RuleTotal.Count count) {
            counted.put(rule, total(view, rule).plus(asset.code(), count));
        }

        @Override
        public Name ruleOf(Basis basis) {
            return movedTo.getOrDefault(basis.id(), basis.version().name());
        }

        @Override
        public boolean restate(View view, Basis now, Basis right) {
            Holdings.Held held = holdings.held(view, now);
            Map<Name, Long> due;
            try {
                due = holdings.resplit(view, carries, now, held, right).due();
            } catch (Refusal cause) {
                refused(now, cause);
                return false;
            }
            sales++;
            // Only a sale's refunds come later and ask for its rule.
            if (held.refunded() > 0
                    && !now.version().name().equals(right.version().name())) {
                movedTo.put(now.id(), right.version().name());
            }
            int sign = now.flow().sign;
            Corrections.changes(now, held.byPayee(), due).forEach((payee, change) -> {
                long settled = settledPart(view, right, held, payee, change);
                sums.merge(
                        new Earner(payee, now.asset()),
                        new Sums(
                                sign * held.byPayee().getOrDefault(payee, 0L),
                                sign * due.getOrDefault(payee, 0L),
                                settled),
                        Sums::plus);
                recoupments.addNew(view, now.asset(), payee, right.version().name(), right.item(), settled);
            });
            return true;
        }

        @Override
        public void refused(Basis basis, Refusal cause) {
            refused++;
            refusal = requireNonNullElse(refusal, "Entry " + basis.id() + ": " + cause.detail());
        }

        @Override
        public boolean isFull() {
            return false;
        }

        private boolean covers(Instant time) {
            return !time.isBefore(from) && time.isBefore(to);
        }

        /** A gain is settled at once if the sale's hold has passed. A loss comes out of what is pending first. */
        private long settledPart(View view, Basis basis, Holdings.Held held, Name payee, long change) {
            if (change > 0) {
                return basis.isSale()
                                && basis.occurredAt()
                                        .plus(basis.version().terms().hold())
                                        .isAfter(view.now())
                        ? 0
                        : change;
            }
            long pending = held.earnings().stream()
                    .filter(earning ->
                            payees.current(view, earning.part().payee()).equals(payee))
                    .mapToLong(StoredPart::pending)
                    .sum();
            return Math.min(0, change + pending);
        }
    }
}
