package prorata.simulation;

import static prorata.simulation.Documents.object;

import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import tools.jackson.databind.node.ObjectNode;

/** What each payee has earned and given back, and settlement. */
final class EarningModel {
    static final Duration DEFAULT_HOLD = Duration.ofDays(2);
    private static final int SETTLED_PER_BATCH = 50;

    static final class Line {
        final Version.Part part;
        final Coin coin;
        long clawedBack;
        boolean settled;

        Line(Version.Part part, Coin coin) {
            this.part = part;
            this.coin = coin;
        }

        long remaining() {
            return part.units() - clawedBack;
        }

        boolean isPending() {
            return !settled && remaining() > 0;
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
                    isPending() ? "pending" : clawedBack > 0 && !settled ? "clawed_back" : "settled");
        }
    }

    private record Earner(String payee, Coin coin) {}

    private final Books books;
    private final Map<String, NavigableMap<Instant, List<Line>>> byPayee = new HashMap<>();
    private final Map<Earner, NavigableMap<Instant, Long>> byDay = new HashMap<>();
    private final NavigableMap<Instant, List<Line>> byDueTime = new TreeMap<>();

    EarningModel(Books books) {
        this.books = books;
        Dice.PAYEES.forEach(payee -> byPayee.put(payee, new TreeMap<>()));
    }

    void earn(Line line, String from, Instant occurredAt, Duration hold) {
        books.move(from, Books.pocket(line.part.payee(), "pending"), line.coin, line.part.units());
        byDueTime
                .computeIfAbsent(occurredAt.plus(hold), time -> new ArrayList<>())
                .add(line);
        list(line, occurredAt);
    }

    /** Puts a line in the payee's history, without moving money. */
    void list(Line line, Instant occurredAt) {
        if (line.part.units() != 0) {
            byPayee.get(line.part.payee())
                    .computeIfAbsent(occurredAt, time -> new ArrayList<>())
                    .add(line);
            days(line.part.payee(), line.coin)
                    .merge(occurredAt.truncatedTo(ChronoUnit.DAYS), line.part.units(), Long::sum);
        }
    }

    Request settle() {
        return Request.action("/settlements", object(), () -> {
            Map<Instant, List<Line>> passed = byDueTime.headMap(books.now, true);
            List<Line> due = passed.values().stream()
                    .flatMap(List::stream)
                    .filter(Line::isPending)
                    .toList();
            int batches = (due.size() + SETTLED_PER_BATCH - 1) / SETTLED_PER_BATCH;
            return new Plan()
                    .then(
                            Thing.unchanging(null, object("settled", due.size(), "batches", batches, "more", false)),
                            () -> {
                                for (Line line : due) {
                                    books.move(
                                            Books.pocket(line.part.payee(), "pending"),
                                            Books.net(line.part.payee()),
                                            line.coin,
                                            line.remaining());
                                    line.settled = true;
                                }
                                passed.clear();
                            });
        });
    }

    List<ObjectNode> history(String payee, Instant from, Instant to, int limit) {
        return byPayee.get(payee).subMap(from, to).values().stream()
                .flatMap(List::stream)
                .limit(limit)
                .map(Line::json)
                .toList();
    }

    /** A payee's rank is one more than the number who earned more. */
    List<ObjectNode> leaderboard(Coin coin, Instant from, Instant to) {
        record Score(String payee, long units) {}
        List<Score> scores = Dice.PAYEES.stream()
                .map(payee -> new Score(
                        payee,
                        days(payee, coin).subMap(from, to).values().stream()
                                .mapToLong(Long::longValue)
                                .sum()))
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
