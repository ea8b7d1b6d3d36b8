package prorata.simulation;

import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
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

    /** A payee's money in a currency, which its finest twin stands for. */
    record Purse(String payee, Coin coin) {}

    final Set<String> frozen = new HashSet<>();
    final Map<String, Rail> rails = new HashMap<>();
    final Map<String, String> mergedInto = new HashMap<>();
    final Ids ids = new Ids();
    final Milestone.Count reached = new Milestone.Count();
    final PayeeRounding rounding = new PayeeRounding(this);
    final Recouping deals = new Recouping(this);
    final Journal journal = new Journal();
    Instant now = Instant.parse("2030-01-01T00:00:00Z");
    boolean payoutsPaused;

    private final Map<Key, NavigableMap<Instant, Long>> history = new HashMap<>();
    /** How much of a payee's shortfall in a currency cuts their payouts, in its finest twin. */
    private final Map<Purse, Long> toCut = new HashMap<>();
    /** Whom the entry in progress has touched, with the rest of their shortfall before it. */
    private final Map<Purse, Long> otherDebt = new LinkedHashMap<>();

    private Instant recordedAt = Instant.MIN;

    static String pocket(String payee, String pocket) {
        return "payees:" + payee + ":" + pocket;
    }

    static String net(String payee) {
        return pocket(payee, "net");
    }

    private static Purse purse(String payee, Coin coin) {
        return new Purse(payee, coin.twins().get(0));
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

    Map<String, Long> byCurrentPayee(Map<String, Long> byName) {
        Map<String, Long> byPayee = new LinkedHashMap<>();
        byName.forEach((name, units) -> byPayee.merge(current(name), units, Long::sum));
        return byPayee;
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
        return coin.upToACent(toCut.getOrDefault(purse(payee, coin), 0L));
    }

    boolean covers(String account, Coin coin, long units) {
        return mayGoNegative(account) || balance(account, coin) >= units;
    }

    Plan checkFunds(Plan plan, String account, Coin coin, long units) {
        return plan.checkNamed(account).refuseIf(!covers(account, coin, units), "insufficient_funds");
    }

    /** Each entry that can change a payee's money ends with this, or with its like. The deals then take their step. */
    void endEntry(Coin coin) {
        endEntry(coin, false, null);
    }

    /** For one whose shortfall cuts payouts, and which repays that part first. */
    void endCuttingEntry(Coin coin) {
        endEntry(coin, true, null);
    }

    /** @param hold null unless it holds a payout */
    void endEntry(Coin coin, boolean cuts, Attempt hold) {
        deals.step(coin, hold);
        otherDebt.forEach((purse, other) -> toCut.put(
                purse,
                cuts
                        ? Math.max(0, shortfall(purse) - other)
                        : Math.min(toCut.getOrDefault(purse, 0L), shortfall(purse))));
        otherDebt.clear();
    }

    void touch(String payee, Coin coin) {
        otherDebt.computeIfAbsent(purse(payee, coin), purse -> shortfall(purse) - toCut.getOrDefault(purse, 0L));
    }

    Set<Purse> touched() {
        return otherDebt.keySet();
    }

    void move(String from, String to, Coin coin, long units) {
        if (units != 0) {
            recordedAt = now.isAfter(recordedAt) ? now : recordedAt;
            add(from, coin, -units);
            add(to, coin, units);
        }
    }

    private void add(String account, Coin coin, long units) {
        if (account.endsWith(":net")) {
            touch(account.substring("payees:".length(), account.lastIndexOf(':')), coin);
        }
        long after = Math.addExact(balance(account, coin), units);
        history.computeIfAbsent(new Key(account, coin), key -> new TreeMap<>()).put(recordedAt, after);
    }

    /** Over all twins, in the finest. */
    long worth(String account, Coin coin) {
        return coin.twins().stream()
                .mapToLong(twin -> balance(account, twin) * twin.inFinest())
                .sum();
    }

    private long shortfall(Purse purse) {
        return Math.max(0, -worth(net(purse.payee), purse.coin));
    }
}
