package prorata.books.reports;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.io.OutputStream;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import prorata.ledger.journal.Account;
import prorata.ledger.journal.Accounts;
import prorata.ledger.journal.Assets;
import prorata.ledger.journal.Entries;
import prorata.ledger.journal.Journal;
import prorata.ledger.payee.Payees;
import prorata.ledger.payee.Profile;
import prorata.platform.csv.CsvOutput;
import prorata.platform.store.Store;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.platform.value.Name;
import prorata.platform.value.Times;

/** The two balances of a statement are worked out apart from its movements, and must agree with them. */
@Service
public class Statements {
    private static final List<Account.Pocket> OWED =
            List.of(Account.Pocket.PENDING, Account.Pocket.AVAILABLE, Account.Pocket.ESCROW, Account.Pocket.DEBT);

    private final Store store;
    private final Assets assets;
    private final Accounts accounts;
    private final Entries entries;
    private final Journal journal;
    private final Payees payees;

    Statements(Store store, Assets assets, Accounts accounts, Entries entries, Journal journal, Payees payees) {
        this.store = store;
        this.assets = assets;
        this.accounts = accounts;
        this.entries = entries;
        this.journal = journal;
        this.payees = payees;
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
        Iterator<Change> changes = statement.basis() == Statement.Basis.OCCURRED
                ? occurred(statement)
                        .between(
                                requireNonNullElse(statement.from(), Times.EARLIEST),
                                requireNonNullElse(statement.to(), Times.LATEST))
                : store.read(view -> recorded(view, statement));
        Map<String, BigDecimal> balances = new HashMap<>(statement.opening());
        return StreamSupport.stream(
                new Spliterators.AbstractSpliterator<Statement.Movement>(Long.MAX_VALUE, Spliterator.ORDERED) {
                    @Override
                    public boolean tryAdvance(Consumer<? super Statement.Movement> action) {
                        while (changes.hasNext()) {
                            Change change = changes.next();
                            if (change.units() != 0 && balances.containsKey(change.asset())) {
                                action.accept(apply(change, balances));
                                return true;
                            }
                        }
                        if (!balances.equals(statement.closing())) {
                            throw new IllegalStateException("A statement's movements lead to " + balances
                                    + ", and not to " + statement.closing() + ". Run verify.");
                        }
                        return false;
                    }
                },
                false);
    }

    public Document document(Name payee, ReportFilter filter, Statement.Basis basis, ReportFormat format) {
        Statement statement = open(payee, filter, basis);
        Document.Body body = switch (format) {
            case JSON ->
                out -> new JsonObjectOutput(out, statement)
                        .array("movements", movements(statement))
                        .end();
            case CSV -> out -> writeCsv(statement, out);
            case HTML -> out -> StatementPage.write(statement, movements(statement), out);
            case HLEDGER -> throw format.notFor("a statement", "json, csv or html");
        };
        return new Document("statement", format, statement.lastEntry(), body);
    }

    /** By business time, a bound's balance still lacks what {@link #addRestBefore} adds. */
    private Statement begin(View view, Name payee, ReportFilter filter, Statement.Basis basis) {
        Profile profile = payees.profile(view, payee);
        Id head = journal.head(view).id();
        List<Accounts.Holding> holdings = holdings(view, payee).stream()
                .filter(holding -> filter.covers(holding.asset().code()))
                .toList();
        SortedMap<String, BigDecimal> opening = filter.from() == null
                ? sum(holdings, holding -> 0)
                : before(view, payee, holdings, basis, filter.from());
        SortedMap<String, BigDecimal> closing = filter.to() == null
                ? sum(holdings, Accounts.Holding::units)
                : before(view, payee, holdings, basis, filter.to());
        Id lastEntry =
                basis == Statement.Basis.RECORDED && filter.to() != null ? lastRecordedBefore(view, filter.to()) : head;
        // An asset that the payee came by later must not appear on a statement that promises never to change.
        Set<String> held = holdings.stream()
                .filter(holding -> view.exists(
                        "SELECT 1 FROM postings WHERE account_id = ? AND entry_id <= ? ORDER BY entry_id",
                        holding.id(),
                        lastEntry))
                .map(holding -> holding.asset().code())
                .collect(Collectors.toSet());
        for (SortedMap<String, BigDecimal> balances : List.of(opening, closing)) {
            balances.keySet().retainAll(held);
            if (filter.asset() != null) {
                balances.putIfAbsent(
                        filter.asset(), assets.get(view, filter.asset()).amount(0));
            }
        }
        return new Statement(payee, profile.name(), filter.from(), filter.to(), basis, lastEntry, opening, closing);
    }

    private SortedMap<String, BigDecimal> before(
            View view, Name payee, List<Accounts.Holding> holdings, Statement.Basis basis, Instant time) {
        if (basis == Statement.Basis.RECORDED) {
            Id last = lastRecordedBefore(view, time);
            return sum(holdings, holding -> accounts.balanceAfter(view, holding, last));
        }
        SortedMap<String, BigDecimal> earned = new TreeMap<>();
        holdings.stream()
                .map(Accounts.Holding::asset)
                .distinct()
                .forEach(asset -> earned.put(
                        asset.code(),
                        asset.amount(OccurredChanges.earnedBeforeDayOf(view, payee, asset.code(), time))));
        return earned;
    }

    private void addRestBefore(Statement statement, @Nullable Instant time, Map<String, BigDecimal> balances) {
        if (time != null) {
            occurred(statement)
                    .restBefore(time)
                    .forEach(change -> balances.computeIfPresent(
                            change.asset(),
                            (asset, balance) -> balance.add(BigDecimal.valueOf(change.units(), balance.scale()))));
        }
    }

    private OccurredChanges occurred(Statement statement) {
        return new OccurredChanges(store, statement.payee(), statement.lastEntry());
    }

    private Iterator<Change> recorded(View view, Statement statement) {
        List<Accounts.Holding> holdings = holdings(view, statement.payee()).stream()
                .filter(holding ->
                        statement.opening().containsKey(holding.asset().code()))
                .toList();
        Id after = statement.from() == null ? new Id(0) : lastRecordedBefore(view, statement.from());
        return new RecordedChanges(store, holdings).between(after, statement.lastEntry());
    }

    private List<Accounts.Holding> holdings(View view, Name payee) {
        return accounts.holdings(
                view, OWED.stream().map(pocket -> Account.of(payee, pocket)).toList());
    }

    private Id lastRecordedBefore(View view, Instant time) {
        return entries.lastRecordedBy(view, time.minus(1, ChronoUnit.MICROS));
    }

    private void writeCsv(Statement statement, OutputStream out) {
        CsvOutput csv = new CsvOutput(
                out,
                "payee",
                "entry",
                "kind",
                "subject",
                "reference",
                "occurred_at",
                "recorded_at",
                "asset",
                "amount",
                "balance");
        Name payee = statement.payee();
        statement
                .opening()
                .forEach((asset, balance) ->
                        csv.row(payee, null, "opening", null, null, null, null, asset, null, balance));
        movements(statement)
                .forEach(line -> csv.row(
                        payee,
                        line.entry(),
                        line.kind(),
                        line.subject(),
                        line.reference(),
                        line.occurredAt(),
                        line.recordedAt(),
                        line.asset(),
                        line.amount(),
                        line.balance()));
        statement
                .closing()
                .forEach((asset, balance) ->
                        csv.row(payee, null, "closing", null, null, null, null, asset, null, balance));
        csv.flush();
    }

    private static Statement.Movement apply(Change change, Map<String, BigDecimal> balances) {
        BigDecimal before = requireNonNull(balances.get(change.asset()));
        BigDecimal amount = BigDecimal.valueOf(change.units(), before.scale());
        BigDecimal after = before.add(amount);
        balances.put(change.asset(), after);
        return new Statement.Movement(
                change.entry(),
                change.kind(),
                change.subject(),
                change.reference(),
                change.occurredAt(),
                change.recordedAt(),
                change.asset(),
                amount,
                after);
    }

    private static SortedMap<String, BigDecimal> sum(
            List<Accounts.Holding> holdings, ToLongFunction<Accounts.Holding> units) {
        SortedMap<String, BigDecimal> sums = new TreeMap<>();
        holdings.forEach(holding -> sums.merge(
                holding.asset().code(), holding.asset().amount(units.applyAsLong(holding)), BigDecimal::add));
        return sums;
    }
}
