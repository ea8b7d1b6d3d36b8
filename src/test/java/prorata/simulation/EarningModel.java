package prorata.simulation;

import static prorata.simulation.Documents.object;

import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import tools.jackson.databind.node.ObjectNode;

/** What each payee has earned and given back, and settlement. */
final class EarningModel {
    static final Duration DEFAULT_HOLD = Duration.ofDays(2);
    private static final int SETTLED_PER_BATCH = 50;
    private static final int MOST_DRAWN = 500;
    private static final Comparator<Line> FIRST_DUE =
            Comparator.<Line, Instant>comparing(line -> line.dueAt).thenComparingLong(line -> line.number);

    static final class Line {
        final Version.Part part;
        final Coin coin;
        /** Null for one that is only listed. */
        final Stake stake;

        long clawedBack;
        /** What refunds with no known sale have settled early of a reserve. Its own refunds take that last. */
        long drawn;

        boolean settled;
        Instant occurredAt;
        Instant dueAt;
        /** In order of posting. */
        long number;

        Line(Version.Part part, Coin coin, Stake stake) {
            this.part = part;
            this.coin = coin;
            this.stake = stake;
        }

        long pending() {
            return settled ? 0 : Math.max(0, remaining() - drawn);
        }

        long remaining() {
            return part.units() - clawedBack;
        }

        boolean isPending() {
            return dueAt != null && pending() > 0;
        }

        ObjectNode json() {
            return object(
                    "kind",
                    part.kind(),
                    "asset",
                    coin,
                    "amount",
                    coin.text(part.units()),
                    "clawed_back",
                    coin.text(clawedBack),
                    "state",
                    isPending() ? "pending" : clawedBack > 0 && !settled && drawn == 0 ? "clawed_back" : "settled");
        }
    }

    private record Earner(String payee, Coin coin) {}

    private final Books books;
    private final Map<String, NavigableMap<Instant, List<Line>>> byPayee = new HashMap<>();
    private final Map<Earner, NavigableMap<Instant, Long>> byDay = new HashMap<>();
    private final NavigableMap<Instant, Set<Line>> byDueTime = new TreeMap<>();

    private long linesEarned;

    EarningModel(Books books) {
        this.books = books;
    }

    void earn(Line line, String from, Instant occurredAt, Instant dueAt) {
        books.move(from, Books.pocket(line.part.payee(), "pending"), line.coin, line.part.units());
        line.dueAt = dueAt;
        line.occurredAt = occurredAt;
        line.number = linesEarned++;
        await(line);
        list(line, occurredAt);
    }

    /** From the earning while it is unsettled, and afterwards from the payee. Negative units give it back. */
    void takeBack(Line line, String to, long units) {
        books.deals.changed(line.stake, line, -takeUncounted(line, to, units));
    }

    void reschedule(Line line, Instant dueAt) {
        Set<Line> waiting = byDueTime.get(line.dueAt);
        if (waiting != null) {
            waiting.remove(line);
        }
        line.dueAt = dueAt;
    }

    /** Tells no deal, and gives how much of it had been settled. */
    long takeUncounted(Line line, String to, long units) {
        String payee = books.current(line.part.payee());
        long before = line.pending();
        line.clawedBack += units;
        long settled = units - (before - line.pending());
        books.move(Books.net(payee), to, line.coin, settled);
        books.move(Books.pocket(payee, "pending"), to, line.coin, units - settled);
        if (!line.settled) {
            books.reached.addIf(settled > 0, Milestone.REFUND_OF_A_DRAWN_RESERVE);
            await(line);
        }
        return settled;
    }

    /** Settles up to that much of the payee's oldest reserves under a rule. */
    void drawReserves(String payee, Coin coin, String rule, long units) {
        List<Line> reserves = byDueTime.values().stream()
                .flatMap(Set::stream)
                .filter(line -> line.coin == coin && line.part.kind().equals("reserve") && line.isPending())
                .filter(line -> rule.equals(line.stake.rule)
                        && books.current(line.part.payee()).equals(payee))
                .sorted(Comparator.<Line, Instant>comparing(line -> line.occurredAt)
                        .thenComparingLong(line -> line.number))
                .limit(MOST_DRAWN)
                .toList();
        long left = units;
        for (Line line : reserves) {
            long piece = Math.min(left, line.pending());
            books.reached.addIf(piece > 0, Milestone.RESERVE_DRAWN);
            makeAvailable(line, piece);
            line.drawn += piece;
            left -= piece;
        }
    }

    private void makeAvailable(Line line, long units) {
        String payee = books.current(line.part.payee());
        books.move(Books.pocket(payee, "pending"), Books.net(payee), line.coin, units);
        books.deals.settled(line.stake, line, units);
    }

    /** One entry for each asset, in order of code. */
    private void settle(List<Line> batch) {
        batch.stream()
                .map(line -> line.coin)
                .distinct()
                .sorted(Comparator.comparing(Coin::name))
                .forEach(coin -> {
                    for (Line line : batch) {
                        if (line.coin == coin) {
                            books.reached.addIf(line.part.kind().equals("reserve"), Milestone.RESERVE_SETTLED);
                            makeAvailable(line, line.pending());
                            line.settled = true;
                        }
                    }
                    books.endEntry(coin);
                });
    }

    /** Puts a line in the history of each payee, as they are known at present, without moving money. */
    void list(Coin coin, Map<String, Long> byName, int sign, String kind, Instant occurredAt) {
        byName.forEach((name, units) ->
                list(new Line(new Version.Part(books.current(name), sign * units, kind), coin, null), occurredAt));
    }

    private void await(Line line) {
        byDueTime.computeIfAbsent(line.dueAt, time -> new LinkedHashSet<>()).add(line);
    }

    private void list(Line line, Instant occurredAt) {
        if (line.part.units() != 0) {
            byPayee.computeIfAbsent(line.part.payee(), payee -> new TreeMap<>())
                    .computeIfAbsent(occurredAt, time -> new ArrayList<>())
                    .add(line);
            days(line.part.payee(), line.coin)
                    .merge(occurredAt.truncatedTo(ChronoUnit.DAYS), line.part.units(), Long::sum);
        }
    }

    Request settle() {
        return Request.action("/settlements", object(), () -> {
            Map<Instant, Set<Line>> passed = byDueTime.headMap(books.now, true);
            List<Line> due = passed.values().stream()
                    .flatMap(Set::stream)
                    .filter(Line::isPending)
                    .sorted(FIRST_DUE)
                    .toList();
            int batches = (due.size() + SETTLED_PER_BATCH - 1) / SETTLED_PER_BATCH;
            return new Plan()
                    .then(
                            Thing.unchanging(null, object("settled", due.size(), "batches", batches, "more", false)),
                            () -> {
                                for (int i = 0; i < due.size(); i += SETTLED_PER_BATCH) {
                                    settle(due.subList(i, Math.min(due.size(), i + SETTLED_PER_BATCH)));
                                }
                                passed.clear();
                            });
        });
    }

    boolean isAnyDue() {
        return byDueTime.headMap(books.now, true).values().stream()
                .flatMap(Set::stream)
                .anyMatch(Line::isPending);
    }

    /** Net, under this name alone. */
    long total(String name, Coin coin) {
        return days(name, coin).values().stream().mapToLong(Long::longValue).sum();
    }

    List<ObjectNode> history(String payee, Instant from, Instant to, int limit) {
        return byPayee.getOrDefault(payee, new TreeMap<>()).subMap(from, to).values().stream()
                .flatMap(List::stream)
                .limit(limit)
                .map(Line::json)
                .toList();
    }

    /** A payee's rank is one more than the number who earned more, under all their names. */
    List<ObjectNode> leaderboard(Coin coin, Instant from, Instant to) {
        record Score(String payee, long units) {}
        Map<String, Long> earned = new TreeMap<>();
        for (String name : byPayee.keySet()) {
            days(name, coin)
                    .subMap(from, to)
                    .values()
                    .forEach(units -> earned.merge(books.current(name), units, Long::sum));
        }
        List<Score> scores = earned.entrySet().stream()
                .map(score -> new Score(score.getKey(), score.getValue()))
                .filter(score -> score.units != 0)
                .sorted(Comparator.comparingLong(score -> -score.units))
                .toList();
        return scores.stream()
                .map(score -> object(
                        "rank",
                        1
                                + (int) scores.stream()
                                        .filter(other -> other.units > score.units)
                                        .count(),
                        "payee",
                        score.payee,
                        "earned",
                        coin.text(score.units)))
                .toList();
    }

    private NavigableMap<Instant, Long> days(String payee, Coin coin) {
        return byDay.computeIfAbsent(new Earner(payee, coin), earner -> new TreeMap<>());
    }
}
