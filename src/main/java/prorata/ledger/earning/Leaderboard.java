package prorata.ledger.earning;

import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import prorata.ledger.journal.Assets;
import prorata.ledger.journal.Journal;
import prorata.ledger.payee.Payees;
import prorata.money.Asset;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.View;
import prorata.platform.value.Name;
import prorata.refusal.Refusal;

/** Ranks payees by net earnings. Any range costs two index probes for each payee, however many sales it holds. */
@Service
public class Leaderboard {
    private static final int MAX_ENTRIES_SINCE_FIRST_PAGE = 250_000;
    private static final String TOTAL_BEFORE =
            "COALESCE((SELECT total FROM earned_to_date d WHERE d.asset = ? AND d.payee = p.id AND d.day < ? ORDER BY d.day DESC LIMIT 1), 0)";

    public record Standing(int rank, Name payee, BigDecimal earned) {}

    private record Score(String payee, long units) {}

    private final Assets assets;
    private final Journal journal;
    private final Payees payees;

    Leaderboard(Assets assets, Journal journal, Payees payees) {
        this.assets = assets;
        this.journal = journal;
        this.payees = payees;
    }

    /** Later pages show the board as it stood for the first, so nobody is missed or listed twice while sales go on. */
    public Page<Standing> page(
            View view, String assetCode, @Nullable Instant from, @Nullable Instant to, Paging paging) {
        Asset asset = assets.get(view, assetCode);
        long head = journal.head(view).id().value();
        long lastEntry = paging.after().isEmpty() ? head : paging.afterNumber(0);
        long skipped = paging.after().isEmpty() ? 0 : paging.afterNumber(1);
        if (skipped < 0 || lastEntry < head - MAX_ENTRIES_SINCE_FIRST_PAGE) {
            throw Refusal.malformed("cursor is too old, for the ledger has moved on; start again from the first page.");
        }
        if (lastEntry > head) {
            throw Paging.badCursor();
        }
        List<Score> scores = scores(view, asset, DayRange.of(from, to), lastEntry);
        List<Standing> standings = new ArrayList<>();
        int rank = 0;
        for (int i = 0; i < scores.size() && standings.size() <= paging.limit(); i++) {
            Score score = scores.get(i);
            rank = i > 0 && scores.get(i - 1).units() == score.units() ? rank : i + 1;
            if (i >= skipped) {
                standings.add(new Standing(rank, new Name(score.payee()), asset.amount(score.units())));
            }
        }
        return paging.page(
                standings, last -> List.of(Long.toString(lastEntry), Long.toString(skipped + paging.limit())));
    }

    private List<Score> scores(View view, Asset asset, DayRange days, long lastEntry) {
        Map<String, Long> since = new HashMap<>();
        // The + 0 keeps the planner on the primary key, where the newest entries are.
        view.each(
                "SELECT payee, amount FROM earnings WHERE entry_id > ? AND asset = ? AND occurred_at + 0 >= ? AND occurred_at + 0 < ?",
                row -> since.merge(row.text("payee"), row.number("amount"), Math::addExact),
                lastEntry,
                asset.code(),
                days.start(),
                days.end());
        Map<String, Long> earned = new LinkedHashMap<>();
        Map<Name, Long> ofMergedNames = new HashMap<>();
        view.each(
                "SELECT p.id, p.merged_into, " + TOTAL_BEFORE + " - " + TOTAL_BEFORE
                        + " AS earned FROM payees p ORDER BY p.id",
                row -> {
                    long units = row.number("earned") - since.getOrDefault(row.text("id"), 0L);
                    if (row.textOrNull("merged_into") == null) {
                        earned.put(row.text("id"), units);
                    } else {
                        ofMergedNames.put(row.name("id"), units);
                    }
                },
                asset.code(),
                days.to(),
                asset.code(),
                days.from());
        ofMergedNames.forEach(
                (name, units) -> earned.merge(payees.current(view, name).value(), units, Math::addExact));
        // The sort is stable, so ties stay in order of id.
        return earned.entrySet().stream()
                .map(payee -> new Score(payee.getKey(), payee.getValue()))
                .filter(score -> score.units() != 0)
                .sorted(Comparator.comparingLong(Score::units).reversed())
                .toList();
    }
}
