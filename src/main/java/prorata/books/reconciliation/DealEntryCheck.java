package prorata.books.reconciliation;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import prorata.ledger.journal.Account;
import prorata.ledger.journal.EntryKind;
import prorata.platform.store.Row;
import prorata.platform.store.View;
import prorata.platform.value.Name;
import prorata.refusal.Refusal;

/** Each recoupment moved its amount between its deal's payees, and deals count exactly what is settled of the right earnings. */
final class DealEntryCheck {
    private static final List<String> WITH_RULE_AND_ITEM = List.of("distributions", "clawbacks", "corrections");

    private final Run run;
    private final Agreements deals;

    private record Key(long entry, String payee) {}

    private record Sold(@Nullable String item, @Nullable String rule) {}

    /** One earning's rows of deal_earnings. */
    private record Count(long deal, String asset, long firstUncounted, long counted, long total) {}

    /** @param since the entry by which the last of it became settled money */
    private record Settled(long units, long since) {
        Settled plus(Settled other) {
            return new Settled(units + other.units, Math.max(since, other.since));
        }
    }

    DealEntryCheck(Run run) {
        this.run = run;
        this.deals = new Agreements(run);
        run.guard(deals::load, Check.DEALS);
    }

    void examine(Stretch stretch) {
        deals.catchUp(stretch.view());
        stretch.eachRecord(
                "recoupments",
                "deal_id, payee, to_payee, amount, occurred_at",
                Set.of(EntryKind.RECOUPMENT),
                (entry, row) -> examineRecoupment(stretch.view(), entry, row));
        Map<Key, Count> counts = countsIn(stretch);
        List<Booked> concerned = stretch.entries().stream()
                .filter(entry -> entry.parts().stream()
                        .anyMatch(part -> !deals.of(part.payee()).isEmpty()
                                || counts.containsKey(new Key(entry.id(), part.payee()))))
                .toList();
        if (!concerned.isEmpty()) {
            examineEarnings(stretch, concerned, counts);
        }
        counts.forEach((key, count) -> run.found(
                Check.DEALS,
                "Deal " + count.deal() + " counts an earning of entry " + key.entry() + " that was never settled."));
    }

    private void examineRecoupment(View view, Booked entry, Row row) {
        Agreements.Agreed deal = deals.get(entry.subject());
        if (deal == null
                || deal.id() != row.number("deal_id")
                || !deal.currency().equals(deals.currencyOf(view, entry.asset()))
                || !Agreements.samePayee(view, deal.payee(), row.text("payee"))
                || !Agreements.samePayee(view, deal.to(), row.text("to_payee"))
                || !row.time("occurred_at").equals(entry.entry().origin().occurredAt())) {
            run.found(
                    Check.DEALS,
                    "The " + entry
                            + " has other payees, another currency or another time than its deal and record say.");
        }
        expectGain(view, entry, row.name("payee"), -row.number("amount"));
        expectGain(view, entry, row.name("to_payee"), row.number("amount"));
    }

    private void expectGain(View view, Booked entry, Name payee, long units) {
        run.expect(
                view,
                Check.DEALS,
                () -> "What " + entry + " gives " + Refusal.quote(payee),
                entry.asset(),
                entry.postedTo(Account.of(payee, Account.Pocket.AVAILABLE))
                        + entry.postedTo(Account.of(payee, Account.Pocket.DEBT)),
                "the recoupments",
                units);
    }

    /** Removes the counts that it finds an earning for. */
    private void examineEarnings(Stretch stretch, List<Booked> entries, Map<Key, Count> counts) {
        View view = stretch.view();
        Map<Long, Sold> sources = sourcesIn(stretch);
        Set<Long> reversed = new HashSet<>();
        stretch.range()
                .each(
                        view,
                        "SELECT original FROM reversals WHERE original > ? AND original <= ?",
                        row -> reversed.add(row.number("original")));
        Map<Long, Map<String, Settled>> besides = drawsAndLossesIn(stretch);
        for (Booked entry : entries) {
            Sold sold = sources.getOrDefault(entry.id(), new Sold(null, null));
            String currency = deals.currencyOf(view, entry.asset());
            settledOf(entry, reversed.contains(entry.id()), besides.getOrDefault(entry.id(), Map.of()))
                    .forEach((payee, settled) -> {
                        Supplier<String> what = () -> "earning of " + Refusal.quote(payee) + " in " + entry;
                        Count count = counts.remove(new Key(entry.id(), payee));
                        if (count == null) {
                            deals.of(payee).stream()
                                    .filter(deal ->
                                            deal.since() < settled.since() && covers(deal, currency, sold, false))
                                    .findFirst()
                                    .ifPresent(deal -> run.found(
                                            Check.DEALS,
                                            "No deal counts the " + what.get() + ", though deal " + deal.id()
                                                    + " covers it."));
                            return;
                        }
                        Agreements.Agreed deal = deals.get(count.deal());
                        if (deal == null
                                || !count.asset().equals(entry.asset())
                                || !covers(deal, currency, sold, true)
                                || !Agreements.samePayee(view, deal.payee(), payee)) {
                            run.found(
                                    Check.DEALS,
                                    "Deal " + count.deal() + " counts the " + what.get()
                                            + ", which it does not cover.");
                        }
                        long due = count.firstUncounted() == 0
                                ? settled.units()
                                : Math.max(0, settled.units() - count.firstUncounted());
                        run.expect(
                                view,
                                Check.DEALS,
                                () -> "What deals know of the " + what.get(),
                                entry.asset(),
                                count.total(),
                                "the earnings",
                                settled.units());
                        run.expect(
                                view,
                                Check.DEALS,
                                () -> "What counts of the " + what.get(),
                                entry.asset(),
                                count.counted(),
                                "the earnings",
                                due);
                    });
        }
    }

    /** By payee. A refund that names no sale is settled money from the start. */
    private static Map<String, Settled> settledOf(Booked entry, boolean reversed, Map<String, Settled> besides) {
        boolean takesAtOnce = entry.kind() == EntryKind.CLAWBACK && entry.subject() == 0;
        Map<String, Settled> settled = new HashMap<>(besides);
        for (Booked.Earned part : entry.parts()) {
            Long settledIn = part.settledIn();
            if (settledIn != null || (takesAtOnce && part.amount() < 0)) {
                settled.merge(
                        part.payee(),
                        settledIn != null
                                ? new Settled(part.amount() - part.clawedBack(), settledIn)
                                : new Settled(reversed ? 0 : part.amount(), entry.id()),
                        Settled::plus);
            }
        }
        return settled;
    }

    /**
     * By entry and payee: what has been drawn from reserves that are not settled yet, and what corrections have taken of
     * settled money, which counts as theirs and not as the earning's.
     */
    private static Map<Long, Map<String, Settled>> drawsAndLossesIn(Stretch stretch) {
        Map<Long, Map<String, Settled>> found = new HashMap<>();
        for (String sql : List.of(
                """
                SELECT g.entry_id AS id, g.payee, MAX(w.clawback_id) AS since,
                    CASE WHEN g.drawn < g.amount - g.clawed_back THEN g.drawn ELSE g.amount - g.clawed_back END AS units
                FROM reserve_draws w JOIN earnings g ON g.entry_id = w.entry_id AND g.position = w.position
                WHERE w.entry_id > ? AND w.entry_id <= ? AND g.settled_in IS NULL GROUP BY g.entry_id, g.position""",
                "SELECT earned_in AS id, name_in_sale AS payee, 0 AS since, amount AS units FROM settled_losses WHERE earned_in > ? AND earned_in <= ?",
                "SELECT correction_id AS id, payee, correction_id AS since, -amount AS units FROM settled_losses WHERE correction_id > ? AND correction_id <= ?")) {
            stretch.range()
                    .each(
                            stretch.view(),
                            sql,
                            row -> found.computeIfAbsent(row.number("id"), first -> new HashMap<>())
                                    .merge(
                                            row.text("payee"),
                                            new Settled(row.number("units"), row.number("since")),
                                            Settled::plus));
        }
        return found;
    }

    /** @param ifGroup the answer for a deal on groups, since an item may have changed its group */
    private static boolean covers(Agreements.Agreed deal, String currency, Sold sold, boolean ifGroup) {
        return deal.currency().equals(currency)
                && switch (deal.cover()) {
                    case "items" -> sold.item() != null && deal.covered().contains(sold.item());
                    case "groups" -> sold.item() != null && ifGroup;
                    case "rules" -> sold.rule() != null && deal.covered().contains(sold.rule());
                    default -> true;
                };
    }

    private Map<Key, Count> countsIn(Stretch stretch) {
        Map<Key, Count> counts = new HashMap<>();
        stretch.join(
                "deal_earnings",
                """
                SELECT d.entry_id AS id, payee, deal_id, asset, amount, uncounted FROM deal_earnings d
                WHERE d.entry_id > ? AND d.entry_id <= ? ORDER BY d.entry_id, d.id""",
                (entry, row) -> counts.merge(
                        new Key(entry.id(), row.text("payee")),
                        new Count(
                                row.number("deal_id"),
                                row.text("asset"),
                                row.number("uncounted"),
                                row.number("amount"),
                                row.number("amount") + row.number("uncounted")),
                        (first, next) -> {
                            if (first.deal() != next.deal() || !first.asset().equals(next.asset())) {
                                run.found(
                                        Check.DEALS,
                                        "An earning of " + entry + " counts under two deals, or in two assets.");
                            }
                            return new Count(
                                    first.deal(),
                                    first.asset(),
                                    first.firstUncounted(),
                                    first.counted() + next.counted(),
                                    first.total() + next.total());
                        }));
        return counts;
    }

    private static Map<Long, Sold> sourcesIn(Stretch stretch) {
        Map<Long, Sold> sources = new HashMap<>();
        for (String table : WITH_RULE_AND_ITEM) {
            stretch.range()
                    .each(
                            stretch.view(),
                            "SELECT id, item, (SELECT name FROM rules r WHERE r.id = s.rule_id) AS rule_name FROM "
                                    + table + " s WHERE id > ? AND id <= ?",
                            row -> sources.put(
                                    row.number("id"), new Sold(row.textOrNull("item"), row.textOrNull("rule_name"))));
        }
        return sources;
    }
}
