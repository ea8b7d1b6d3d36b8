package prorata.ledger.journal;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import prorata.money.Asset;
import prorata.platform.store.ListFilter;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Select;
import prorata.platform.store.View;
import prorata.platform.value.Hash;
import prorata.platform.value.Id;
import prorata.refusal.Refusal;

/** Reads balances and the postings behind them. */
@Service
public class Accounts {
    /** @param balances by asset */
    public record AccountBalances(String name, SortedMap<String, BigDecimal> balances) {}

    /** One account's balance in one asset. */
    public record Holding(Id id, Account account, Asset asset, long units) {}

    public record AccountPosting(
            Id entry,
            int position,
            EntryKind kind,
            @Nullable Id subject,
            String asset,
            BigDecimal amount,
            BigDecimal balance,
            @JsonUnwrapped Origin origin,
            Instant recordedAt,
            Hash hash) {}

    private final Assets assets;

    Accounts(Assets assets) {
        this.assets = assets;
    }

    /** @param asOf counts only the entries recorded by then */
    public AccountBalances get(View view, Account account, @Nullable Instant asOf) {
        List<Holding> holdings = existing(view, account);
        Id lastEntry = asOf == null ? null : Timeline.lastRecordedBy(view, asOf);
        SortedMap<String, BigDecimal> balances = new TreeMap<>();
        for (Holding holding : holdings) {
            balances.put(
                    holding.asset().code(),
                    holding.asset()
                            .amount(lastEntry == null ? holding.units() : balanceAfter(view, holding, lastEntry)));
        }
        return new AccountBalances(account.name(), balances);
    }

    public Page<AccountBalances> list(View view, @Nullable String prefix, Paging paging) {
        Page<Account> names = new Select("SELECT DISTINCT name FROM accounts")
                .where("name >= ?", prefix)
                .where("name < ?", prefix == null ? null : prefix + Character.toString(Character.MAX_CODE_POINT))
                .page(view, paging, row -> new Account(row.text("name")), Select.Key.text("name"));
        Map<Account, SortedMap<String, BigDecimal>> balances = new HashMap<>();
        for (Holding holding : holdings(view, names.data())) {
            balances.computeIfAbsent(holding.account(), account -> new TreeMap<>())
                    .put(holding.asset().code(), holding.asset().amount(holding.units()));
        }
        return names.map(account -> new AccountBalances(account.name(), requireNonNull(balances.get(account))));
    }

    public List<Holding> holdings(View view, Collection<Account> accounts) {
        return view.listIn(
                "SELECT * FROM accounts WHERE name IN (?)",
                row -> new Holding(
                        row.id("id"),
                        new Account(row.text("name")),
                        assets.get(view, row.text("asset")),
                        row.number("balance")),
                accounts.stream().map(Account::name).toList());
    }

    /** With a plain equality, PostgreSQL may walk the whole journal backwards in search of a dormant account. */
    public long balanceAfter(View view, Holding holding, Id entry) {
        return view.one("""
SELECT balance FROM postings WHERE (account_id, entry_id) <= (?, ?) AND account_id >= ?
ORDER BY account_id DESC, entry_id DESC, position DESC LIMIT 1""", row -> row.number("balance"), holding.id(), entry, holding.id())
                .orElse(0L);
    }

    /** In the order of the chain: one index range for each asset, merged. */
    public Page<AccountPosting> postings(
            View view, Account account, @Nullable String asset, ListFilter filter, Paging paging) {
        Comparator<AccountPosting> order = Comparator.<AccountPosting>comparingLong(
                        posting -> posting.entry().value())
                .thenComparingInt(AccountPosting::position);
        Span span = Timeline.spanOf(view, filter);
        List<AccountPosting> merged = existing(view, account).stream()
                .filter(holding -> asset == null || holding.asset().code().equals(asset))
                .flatMap(holding -> postings(view, holding, span, paging).stream())
                .sorted(paging.descending() ? order.reversed() : order)
                .toList();
        return paging.page(
                merged, posting -> List.of(posting.entry().toString(), Integer.toString(posting.position())));
    }

    private List<AccountPosting> postings(View view, Holding holding, Span span, Paging paging) {
        Asset asset = holding.asset();
        Select select = new Select(
                        "SELECT e.*, p.position, p.amount, p.balance FROM postings p JOIN entries e ON e.id = p.entry_id")
                // With a reference, its index is the shorter way in; the + 0 keeps the planner off the account's.
                .where(span.filter().reference() == null ? "p.account_id = ?" : "p.account_id + 0 = ?", holding.id());
        return span.narrow(select, "p.entry_id")
                .fetch(
                        view,
                        paging,
                        List.of(Select.Key.number("p.entry_id"), Select.Key.number("p.position")),
                        row -> new AccountPosting(
                                row.id("id"),
                                row.integer("position"),
                                row.word("kind", EntryKind.class),
                                row.idOrNull("subject"),
                                asset.code(),
                                asset.amount(row.number("amount")),
                                asset.amount(row.number("balance")),
                                Origin.read(row),
                                row.time("recorded_at"),
                                row.hash("hash")));
    }

    private List<Holding> existing(View view, Account account) {
        List<Holding> holdings = holdings(view, List.of(account));
        if (holdings.isEmpty()) {
            throw Refusal.notFound("account", account);
        }
        return holdings;
    }
}
