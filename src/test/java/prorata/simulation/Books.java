package prorata.simulation;

import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;

/**
 * The model's time, its balances and their history. What a payee has available and what they owe are one signed number
 * here, so the rules about debt hold by construction.
 */
final class Books {
    private record Key(String account, Coin coin) {}

    final Set<String> frozen = new HashSet<>();
    final Map<String, String> mergedInto = new HashMap<>();
    final Ids ids = new Ids();
    final Milestone.Count reached = new Milestone.Count();
    final PayeeRounding rounding = new PayeeRounding(this);
    Instant now = Instant.parse("2030-01-01T00:00:00Z");
    boolean payoutsPaused;

    private final Map<Key, NavigableMap<Instant, Long>> history = new HashMap<>();
    /** How much of a payee's shortfall in a currency cuts their payouts, in its finest twin. */
    private final Map<Key, Long> toCut = new HashMap<>();

    private Instant recordedAt = Instant.MIN;

    static String pocket(String payee, String pocket) {
        return "payees:" + payee + ":" + pocket;
    }

    static String net(String payee) {
        return pocket(payee, "net");
    }

    private static Key currency(String account, Coin coin) {
        return new Key(account, coin.twins().get(0));
    }

    static boolean mayGoNegative(String account) {
        return account.startsWith("world");
    }

    /** Gives a new thing the id that the server gave it. */
    void name(Thing thing, String id) {
        thing.id = id;
        if (thing.collection != null) {
            ids.add(thing.collection, id);
        }
    }

    boolean isMerged(String name) {
        return mergedInto.containsKey(name);
    }

    /** Who gets what is meant for a name. */
    String current(String name) {
        return isMerged(name) ? current(mergedInto.get(name)) : name;
    }

    List<Version.Part> forCurrentPayees(List<Version.Part> parts) {
        return parts.stream()
                .map(part -> new Version.Part(current(part.payee()), part.units(), part.kind()))
                .toList();
    }

    boolean hasCome(Instant time) {
        return time != null && !time.isAfter(now);
    }

    /** Starts the plan of a request with an optional {@code occurred_at}. */
    Plan planAt(Instant occurredAt) {
        return new Plan().refuseIf(occurredAt != null && !hasCome(occurredAt), "invalid_time");
    }

    Instant orNow(Instant time) {
        return time == null ? now : time;
    }

    long balance(String account, Coin coin) {
        return balanceAsOf(account, coin, Instant.MAX);
    }

    long balanceAsOf(String account, Coin coin, Instant time) {
        NavigableMap<Instant, Long> balances = history.get(new Key(account, coin));
        Map.Entry<Instant, Long> last = balances == null ? null : balances.floorEntry(time);
        return last == null ? 0 : last.getValue();
    }

    /** What could be paid out. */
    long payable(String payee, Coin coin) {
        long inAllTwins = worth(net(payee), coin) / coin.inFinest();
        return coin.inWholeCents(Math.max(0, Math.min(balance(net(payee), coin), inAllTwins)));
    }

    /**
     * Rounded up to a cent. A payout is only held while there is no shortfall, so whatever there is has come since the
     * hold, and one figure serves for all of a payee's payouts.
     */
    long debtToCut(String payee, Coin coin) {
        long cent = coin.payoutStep * coin.inFinest();
        return (toCut.getOrDefault(currency(net(payee), coin), 0L) + cent - 1) / cent * coin.payoutStep;
    }

    boolean covers(String account, Coin coin, long units) {
        return mayGoNegative(account) || balance(account, coin) >= units;
    }

    Plan checkFunds(Plan plan, String account, Coin coin, long units) {
        return plan.checkNamed(account).refuseIf(!covers(account, coin, units), "insufficient_funds");
    }

    /** Takes from a payee in a way that cuts their payouts by any shortfall. Negative units repay that part first. */
    void takeBack(String payee, String to, Coin coin, long units) {
        Key key = currency(net(payee), coin);
        long otherDebt = shortfall(key) - toCut.getOrDefault(key, 0L);
        move(net(payee), to, coin, units);
        toCut.put(key, Math.max(0, shortfall(key) - otherDebt));
    }

    void move(String from, String to, Coin coin, long units) {
        if (units != 0) {
            recordedAt = now.isAfter(recordedAt) ? now : recordedAt;
            add(from, coin, -units);
            add(to, coin, units);
        }
    }

    private void add(String account, Coin coin, long units) {
        long after = Math.addExact(balance(account, coin), units);
        history.computeIfAbsent(new Key(account, coin), key -> new TreeMap<>()).put(recordedAt, after);
        toCut.computeIfPresent(currency(account, coin), (key, debt) -> Math.min(debt, shortfall(key)));
    }

    private long worth(String account, Coin coin) {
        return coin.twins().stream()
                .mapToLong(twin -> balance(account, twin) * twin.inFinest())
                .sum();
    }

    private long shortfall(Key currency) {
        return Math.max(0, -worth(currency.account, currency.coin));
    }
}
