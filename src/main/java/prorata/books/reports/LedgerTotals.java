package prorata.books.reports;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.springframework.stereotype.Service;
import prorata.ledger.journal.Assets;
import prorata.ledger.journal.Journal;
import prorata.money.Asset;
import prorata.platform.store.Store;
import prorata.platform.value.Id;

/** What all payees together hold, as of one entry. */
@Service
public class LedgerTotals {
    private static final int ACCOUNTS_PER_READ = 25_000;
    private static final BigInteger SPLIT = BigInteger.ONE.shiftLeft(32);

    private static final String POCKET = """
            CASE WHEN substr(a.name, 1, 8) = 'escrows:' THEN 'escrows' WHEN substr(a.name, 1, 7) <> 'payees:' THEN 'other'
                WHEN a.name LIKE '%:pending' THEN 'pending' WHEN a.name LIKE '%:available' THEN 'available'
                WHEN a.name LIKE '%:escrow' THEN 'escrow' WHEN a.name LIKE '%:debt' THEN 'debt' ELSE 'credits' END""";

    /** The balances of a range of accounts, less what was posted to them after an entry. Summed in halves, it cannot overflow. */
    private static final String SUMS = "SELECT a.asset, " + POCKET + " AS pocket, CAST(SUM(a.units / " + SPLIT
            + ") AS BIGINT) AS high, CAST(SUM(a.units % " + SPLIT + ") AS BIGINT) AS low" + """
             FROM (
                SELECT name, asset, balance AS units FROM accounts WHERE id > ? AND id <= ? AND balance <> 0
                UNION ALL
                SELECT (SELECT name FROM accounts WHERE id = p.account_id), (SELECT asset FROM accounts WHERE id = p.account_id), -amount
                FROM postings p WHERE entry_id > ? AND account_id + 0 > ? AND account_id + 0 <= ?) a
            GROUP BY 1, 2""";

    /**
     * @param escrow held for payouts that have no result yet
     * @param debt what payees owe, shown positive
     * @param owed what payees are owed: pending, available and escrow, less debt
     * @param heldInEscrows in open escrows, which is not yet any payee's
     */
    public record AssetTotals(
            String asset,
            BigDecimal pending,
            BigDecimal available,
            BigDecimal escrow,
            BigDecimal debt,
            BigDecimal owed,
            BigDecimal credits,
            BigDecimal heldInEscrows) {}

    private record Start(Id lastEntry, long lastAccount) {}

    private record Sum(Asset asset, String pocket, BigInteger units) {}

    private final Store store;
    private final Assets assets;
    private final Journal journal;

    LedgerTotals(Store store, Assets assets, Journal journal) {
        this.store = store;
        this.assets = assets;
        this.journal = journal;
    }

    /** One for each asset in which some account has a balance, in order of code. It makes its own reads. */
    public List<AssetTotals> byAsset() {
        Start start = store.read(view -> new Start(
                journal.head(view).id(),
                view.one("SELECT COALESCE(MAX(id), 0) AS id FROM accounts", row -> row.number("id"))
                        .orElseThrow()));
        Map<Asset, Map<String, BigInteger>> sums = new TreeMap<>(Comparator.comparing(Asset::code));
        for (long after = 0; after < start.lastAccount(); after += ACCOUNTS_PER_READ) {
            for (Sum sum : sumsOf(after, Math.min(start.lastAccount(), after + ACCOUNTS_PER_READ), start.lastEntry())) {
                sums.computeIfAbsent(sum.asset(), asset -> new HashMap<>())
                        .merge(sum.pocket(), sum.units(), BigInteger::add);
            }
        }
        return sums.entrySet().stream()
                .map(entry -> describe(entry.getKey(), entry.getValue()))
                .toList();
    }

    private List<Sum> sumsOf(long after, long last, Id lastEntry) {
        return store.read(view -> view.list(
                SUMS,
                row -> new Sum(
                        assets.get(view, row.text("asset")),
                        row.text("pocket"),
                        BigInteger.valueOf(row.number("high"))
                                .multiply(SPLIT)
                                .add(BigInteger.valueOf(row.number("low")))),
                after,
                last,
                lastEntry,
                after,
                last));
    }

    private static AssetTotals describe(Asset asset, Map<String, BigInteger> sums) {
        Function<String, BigDecimal> sumOf = pocket -> asset.amount(sums.getOrDefault(pocket, BigInteger.ZERO));
        BigDecimal pending = sumOf.apply("pending");
        BigDecimal available = sumOf.apply("available");
        BigDecimal escrow = sumOf.apply("escrow");
        BigDecimal debt = sumOf.apply("debt").negate();
        BigDecimal owed = pending.add(available).add(escrow).subtract(debt);
        return new AssetTotals(
                asset.code(), pending, available, escrow, debt, owed, sumOf.apply("credits"), sumOf.apply("escrows"));
    }
}
