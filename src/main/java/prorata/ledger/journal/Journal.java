package prorata.ledger.journal;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import prorata.money.Asset;
import prorata.platform.store.RowCache;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Hash;
import prorata.platform.value.Id;
import prorata.platform.value.Times;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/** Appends entries. */
@Service
public class Journal {
    /** The newest entry. An empty journal's has the id 0. */
    public record Head(Id id, Instant recordedAt, Hash hash) {}

    private record Key(Account account, String asset) {}

    /** @param id null until the account's first posting */
    private record Balance(@Nullable Id id, long units) {}

    private static final String CHAIN = "entries";

    private final RowCache<String, Head> heads = new RowCache<>(
            (view, chain) -> view.one(
                            "SELECT id, recorded_at, hash FROM entries ORDER BY id DESC LIMIT 1",
                            row -> new Head(row.id("id"), row.time("recorded_at"), row.hash("hash")))
                    .orElse(new Head(new Id(0), Times.EARLIEST, Hash.ZERO)),
            (tx, chain, head) -> {});
    private final RowCache<Key, Balance> balances = new RowCache<>(
            (view, key) -> view.one(
                            "SELECT id, balance FROM accounts WHERE name = ? AND asset = ?",
                            row -> new Balance(row.id("id"), row.number("balance")),
                            key.account().name(),
                            key.asset())
                    .orElse(new Balance(null, 0)),
            (tx, key, balance) ->
                    tx.defer("UPDATE accounts SET balance = ? WHERE id = ?", balance.units(), balance.id()));
    private final Assets assets;

    Journal(Assets assets) {
        this.assets = assets;
    }

    public Head head(View view) {
        return heads.get(view, CHAIN);
    }

    /** How far {@code recorded_at}, which never falls, is ahead of a clock that has been set back. */
    public Duration leadOverClock(View view) {
        return Duration.between(view.now(), Times.later(view.now(), head(view).recordedAt()));
    }

    public long balance(View view, Account account, Asset asset) {
        return balances.get(view, new Key(account, asset.code())).units();
    }

    /** The balance that an account will have once these postings are in. */
    public long balanceWith(View view, Postings postings, Account account) {
        return postings.asset().add("The balance", balance(view, account, postings.asset()), postings.netOf(account));
    }

    /** Refuses, having written nothing, if a posting would overdraw or overflow its account. */
    public Entry post(Transaction tx, EntryKind kind, @Nullable Id subject, Origin origin, Postings postings) {
        Asset asset = postings.asset();
        List<Postings.Line> lines = postings.lines();
        long[] after = balancesAfter(tx, asset, lines);

        assets.markUsed(tx, asset);
        Head head = head(tx);
        Id id = tx.idAfter(head.id().value());
        List<Entry.Posting> posted = new ArrayList<>(lines.size());
        for (int i = 0; i < lines.size(); i++) {
            Postings.Line line = lines.get(i);
            Id account = setBalance(tx, new Key(line.account(), asset.code()), after[i]);
            tx.defer(
                    "INSERT INTO postings (entry_id, position, account_id, amount, balance) VALUES (?, ?, ?, ?, ?)",
                    id,
                    i,
                    account,
                    line.amount(),
                    after[i]);
            posted.add(new Entry.Posting(line.account().name(), asset.amount(line.amount()), asset.amount(after[i])));
        }
        // Whatever the clock does, this time never falls and never precedes the event: searches by time rest on both.
        Instant recordedAt = Times.later(Times.later(tx.now(), head.recordedAt()), origin.occurredAt());
        Entry entry = new Entry(id, kind, asset.code(), subject, posted, origin, recordedAt, Hash.ZERO)
                .chainedTo(head.hash());
        tx.defer(
                """
                INSERT INTO entries (id, kind, asset, subject, principal, reference, memo, metadata, occurred_at, recorded_at, hash)
                VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)""",
                id,
                kind,
                asset.code(),
                subject,
                origin.principal(),
                origin.reference(),
                origin.memo(),
                origin.metadata(),
                origin.occurredAt(),
                entry.recordedAt(),
                entry.hash());
        heads.put(tx, CHAIN, new Head(id, entry.recordedAt(), entry.hash()));
        return entry;
    }

    private long[] balancesAfter(View view, Asset asset, List<Postings.Line> lines) {
        if (lines.isEmpty()) {
            throw new IllegalArgumentException("An entry must move something");
        }
        long[] after = new long[lines.size()];
        Map<Account, Long> running = new HashMap<>();
        for (int i = 0; i < after.length; i++) {
            Account account = lines.get(i).account();
            long amount = lines.get(i).amount();
            Long earlier = running.get(account);
            long before = earlier == null ? balance(view, account, asset) : earlier;
            try {
                after[i] = asset.add("Its balance", before, amount);
            } catch (Refusal overflow) {
                throw overflow.at(Refusal.quote(account));
            }
            if (after[i] < 0 && !account.mayGoNegative()) {
                throw new Refusal(
                        Code.INSUFFICIENT_FUNDS,
                        "The account " + Refusal.quote(account) + " holds " + asset.format(before) + ", but "
                                + asset.format(-amount) + " is needed. Lower the amount, or fund the account first.");
            }
            running.put(account, after[i]);
        }
        return after;
    }

    private Id setBalance(Transaction tx, Key key, long units) {
        Id id = balances.get(tx, key).id();
        if (id == null) {
            id = tx.nextRow("accounts");
            tx.defer(
                    "INSERT INTO accounts (id, name, asset, balance) VALUES (?, ?, ?, 0)",
                    id,
                    key.account().name(),
                    key.asset());
        }
        balances.put(tx, key, new Balance(id, units));
        return id;
    }
}
