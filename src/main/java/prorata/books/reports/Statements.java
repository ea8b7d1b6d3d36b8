package prorata.books.reports;

import java.math.BigDecimal;
import java.time.Instant;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import prorata.ledger.journal.Accounts;
import prorata.ledger.journal.Assets;
import prorata.ledger.journal.Journal;
import prorata.ledger.journal.Timeline;
import prorata.ledger.payee.Payees;
import prorata.ledger.payee.Profile;
import prorata.money.Asset;
import prorata.platform.store.Store;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.platform.value.Name;

/** The two balances of a statement are worked out apart from its movements, and must agree with them. */
@Service
public class Statements {
    private final Store store;
    private final Assets assets;
    private final Accounts accounts;
    private final Journal journal;
    private final Payees payees;
    private final OccurredChanges occurred;
    private final RecordedChanges recorded;

    Statements(
            Store store,
            Assets assets,
            Accounts accounts,
            Journal journal,
            Payees payees,
            OccurredChanges occurred,
            RecordedChanges recorded) {
        this.store = store;
        this.assets = assets;
        this.accounts = accounts;
        this.journal = journal;
        this.payees = payees;
        this.occurred = occurred;
        this.recorded = recorded;
    }

    public Statement open(Name payee, ReportFilter filter, Statement.Basis basis) {
        Statement statement = store.read(view -> begin(view, payee, filter, basis));
        if (basis == Statement.Basis.OCCURRED) {
            addRestBefore(statement, statement.from(), statement.opening());
            addRestBefore(statement, statement.to(), statement.closing());
        }
        return statement;
    }

    /** In order of the statement's basis, and read a page at a time as they are taken. */
    public Stream<Statement.Movement> movements(Statement statement) {
        Iterator<Statement.Change> changes =
                statement.basis() == Statement.Basis.OCCURRED ? occurred.of(statement) : recorded.of(statement);
        return StreamSupport.stream(new RunningBalances(statement, changes), false);
    }

    public Document document(Name payee, ReportFilter filter, Statement.Basis basis, ReportFormat format) {
        Statement statement = open(payee, filter, basis);
        Document.Body body = switch (format) {
            case JSON ->
                out -> new JsonObjectOutput(out, statement)
                        .array("movements", movements(statement))
                        .end();
            case CSV -> out -> StatementCsv.write(statement, movements(statement), out);
            case HTML -> out -> StatementHtml.write(statement, movements(statement), out);
            case HLEDGER -> throw format.notFor("a statement", "json, csv or html");
        };
        return new Document("statement", format, statement.lastEntry(), body);
    }

    /** All that must come from one view. By business time, a balance still lacks what {@link #addRestBefore} adds. */
    private Statement begin(View view, Name payee, ReportFilter filter, Statement.Basis basis) {
        Profile profile = payees.profile(view, payee);
        Instant from = filter.from();
        Instant to = filter.to();
        Id lastEntry = basis == Statement.Basis.RECORDED && to != null
                ? Timeline.lastRecordedBefore(view, to)
                : journal.head(view).id();
        // An asset that the payee came by later must not appear on a statement that promises never to change.
        List<Accounts.Holding> holdings = recorded.holdings(view, payee, filter::covers).stream()
                .filter(holding -> existedAt(view, holding, lastEntry))
                .toList();
        SortedMap<String, BigDecimal> opening =
                from == null ? sum(holdings, holding -> 0) : before(view, payee, holdings, basis, from);
        SortedMap<String, BigDecimal> closing =
                to == null ? sum(holdings, Accounts.Holding::units) : before(view, payee, holdings, basis, to);
        if (filter.asset() != null) {
            Asset asked = assets.get(view, filter.asset());
            opening.putIfAbsent(asked.code(), asked.amount(0));
            closing.putIfAbsent(asked.code(), asked.amount(0));
        }
        return new Statement(payee, profile.name(), from, to, basis, lastEntry, opening, closing);
    }

    private SortedMap<String, BigDecimal> before(
            View view, Name payee, List<Accounts.Holding> holdings, Statement.Basis basis, Instant time) {
        if (basis == Statement.Basis.RECORDED) {
            Id last = Timeline.lastRecordedBefore(view, time);
            return sum(holdings, holding -> accounts.balanceAfter(view, holding, last));
        }
        SortedMap<String, BigDecimal> earned = new TreeMap<>();
        for (Accounts.Holding holding : holdings) {
            Asset asset = holding.asset();
            earned.computeIfAbsent(
                    asset.code(), code -> asset.amount(OccurredChanges.earnedBeforeDayOf(view, payee, code, time)));
        }
        return earned;
    }

    private void addRestBefore(Statement statement, @Nullable Instant time, Map<String, BigDecimal> balances) {
        if (time != null) {
            occurred.restBefore(statement, time)
                    .forEach(change ->
                            balances.computeIfPresent(change.asset(), (asset, sum) -> sum.add(change.amount())));
        }
    }

    private static boolean existedAt(View view, Accounts.Holding holding, Id entry) {
        return view.exists(
                "SELECT 1 FROM postings WHERE account_id = ? AND entry_id <= ? ORDER BY entry_id", holding.id(), entry);
    }

    private static SortedMap<String, BigDecimal> sum(
            List<Accounts.Holding> holdings, ToLongFunction<Accounts.Holding> units) {
        SortedMap<String, BigDecimal> sums = new TreeMap<>();
        for (Accounts.Holding holding : holdings) {
            Asset asset = holding.asset();
            sums.merge(asset.code(), asset.amount(units.applyAsLong(holding)), BigDecimal::add);
        }
        return sums;
    }
}
