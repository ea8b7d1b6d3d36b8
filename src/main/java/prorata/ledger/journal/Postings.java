package prorata.ledger.journal;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import prorata.money.Asset;

/** The postings of an entry in the making. Money can only be moved, so they always sum to zero. */
public final class Postings {
    record Line(Account account, long amount) {}

    private final Asset asset;
    private final List<Line> lines = new ArrayList<>();
    private final Map<Account, Integer> positions = new HashMap<>();

    public Postings(Asset asset) {
        this.asset = asset;
    }

    public Asset asset() {
        return asset;
    }

    /** Moves an amount, netted with earlier moves into one posting for each account. Zero moves nothing. */
    public Postings move(Account from, Account to, long amount) {
        if (amount < 0) {
            throw new IllegalArgumentException("Cannot move a negative amount");
        }
        if (amount > 0) {
            add(from, -amount);
            add(to, amount);
        }
        return this;
    }

    /** Moves an amount as a pair of postings of its own. */
    public Postings leg(Account from, Account to, long amount) {
        move(from, to, amount);
        positions.clear();
        return this;
    }

    /** What {@link #move} has so far added to an account. */
    long netOf(Account account) {
        Integer position = positions.get(account);
        return position == null ? 0 : lines.get(position).amount();
    }

    List<Line> lines() {
        return lines;
    }

    private void add(Account account, long amount) {
        Integer position = positions.putIfAbsent(account, lines.size());
        if (position == null) {
            lines.add(new Line(account, amount));
        } else {
            lines.set(
                    position,
                    new Line(
                            account,
                            asset.add("The total moved", lines.get(position).amount(), amount)));
        }
    }
}
