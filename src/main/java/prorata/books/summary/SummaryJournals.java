package prorata.books.summary;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import prorata.books.period.Period;
import prorata.books.period.PeriodStatements;
import prorata.books.period.Periods;
import prorata.books.statement.StatedBalance;
import prorata.books.summary.SummaryJournal.SummaryEntry;
import prorata.books.summary.SummaryJournal.SummaryPosting;
import prorata.ledger.journal.Assets;
import prorata.money.Asset;
import prorata.platform.organisation.Organisation;
import prorata.platform.organisation.Organisations;
import prorata.platform.store.Store;
import prorata.platform.store.View;
import prorata.platform.value.Times;
import prorata.refusal.Refusal;

/** Sums statements into entries. A closed period has its sums stored, so only the open one's statements are read. */
@Service
public class SummaryJournals {
    private final Store store;
    private final Assets assets;
    private final Periods periods;
    private final PeriodStatements statements;
    private final Organisations organisations;
    private final SummaryAccountSettings settings;

    SummaryJournals(
            Store store,
            Assets assets,
            Periods periods,
            PeriodStatements statements,
            Organisations organisations,
            SummaryAccountSettings settings) {
        this.store = store;
        this.assets = assets;
        this.periods = periods;
        this.statements = statements;
        this.organisations = organisations;
        this.settings = settings;
    }

    /** @param currency the only one wanted */
    public SummaryJournal of(String id, @Nullable String currency) {
        Period period = store.read(view -> {
            if (currency != null && Asset.iso(currency).isEmpty()) {
                assets.get(view, currency);
            }
            return periods.get(view, id);
        });
        Currencies sums = new Currencies();
        store.walk(periods::list)
                .takeWhile(earlier -> !earlier.id().equals(period.id()))
                .forEach(earlier -> {
                    addClosed(sums, earlier);
                    sums.byUnit.values().forEach(RunningTotals::endPeriod);
                });
        if (period.state() == Period.State.OPEN) {
            statements
                    .all(id)
                    .forEach(each ->
                            sums.add(each.summary().balances(), each.summary().house()));
        } else {
            addClosed(sums, period);
        }
        return store.read(view -> journal(view, period, sums, currency));
    }

    private static void addClosed(Currencies sums, Period period) {
        if (period.state() != Period.State.CLOSED) {
            throw Refusal.invalidState(
                    "The period " + Refusal.quote(period.name()) + " is still closing. Ask again when it has closed.");
        }
        sums.add(requireNonNull(period.totals()), false);
        sums.add(requireNonNull(period.houseTotals()), true);
    }

    private SummaryJournal journal(View view, Period period, Currencies sums, @Nullable String only) {
        SummaryAccounts accounts = settings.get(view);
        String home = organisations.find(view).map(Organisation::currency).orElse(null);
        List<SummaryEntry> entries = new ArrayList<>();
        sums.byUnit.forEach((unit, totals) -> {
            List<SummaryPosting> lines = totals.endPeriod().entrySet().stream()
                    .map(line -> new SummaryPosting(
                            line.getKey().accountIn(accounts), line.getKey().description, line.getValue()))
                    .toList();
            if (!lines.isEmpty() && (only == null || only.equals(unit.code()))) {
                entries.add(new SummaryEntry(
                        unit.code(), unit.currency() != null, home != null && !home.equals(unit.code()), lines));
            }
        });
        return new SummaryJournal(
                period.id(),
                period.name(),
                Times.day(requireNonNullElse(period.to(), view.now())),
                accounts.taxRate(),
                entries);
    }

    /** Twins count together, as their currency. */
    private final class Currencies {
        final SortedMap<Asset, RunningTotals> byUnit = new TreeMap<>(Comparator.comparing(Asset::code));
        private final Map<String, RunningTotals> byAsset = new HashMap<>();

        void add(Map<String, StatedBalance> balances, boolean house) {
            balances.forEach((asset, balance) -> {
                RunningTotals totals = byAsset.computeIfAbsent(asset, this::totalsOf);
                if (house) {
                    totals.addHouse(balance);
                } else {
                    totals.addPayees(balance);
                }
            });
        }

        private RunningTotals totalsOf(String code) {
            Asset asset = store.read(view -> assets.get(view, code));
            Asset unit =
                    Optional.ofNullable(asset.currency()).flatMap(Asset::iso).orElse(asset);
            return byUnit.computeIfAbsent(unit, found -> new RunningTotals(found.scale()));
        }
    }
}
