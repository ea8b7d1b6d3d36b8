package prorata.simulation;

import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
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
    Instant now = Instant.parse("2030-01-01T00:00:00Z");
    boolean payoutsPaused;

    private final Map<Key, NavigableMap<Instant, Long>> history = new HashMap<>();
    private Instant recordedAt = Instant.MIN;

    static String pocket(String payee, String pocket) {
        return "payees:" + payee + ":" + pocket;
    }

    static String net(String payee) {
        return pocket(payee, "net");
    }

    static boolean mayGoNegative(String account) {
        return account.startsWith("world");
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
        return coin.inWholeCents(Math.max(0, balance(net(payee), coin)));
    }

    Plan checkFunds(Plan plan, String account, Coin coin, long units) {
        return plan.checkNamed(account)
                .refuseIf(!mayGoNegative(account) && balance(account, coin) < units, "insufficient_funds");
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
    }
}
