package prorata.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static prorata.simulation.Documents.object;
import static prorata.simulation.Documents.requireMatch;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** Files that overlap, what becomes of each of their rows, and undoing them. */
final class ImportModel {
    private final Dice dice;
    private final Books books;
    private final Wire wire;
    private final RuleModel rules;
    private final ImportedEntries entries;
    private final List<Feed> feeds;
    private final Sample<Import> imports;
    /** The import that has each row. */
    private final Map<Feed.Row, Import> known = new HashMap<>();

    ImportModel(Dice dice, Books books, Wire wire, RuleModel rules, ImportedEntries entries) {
        this.dice = dice;
        this.books = books;
        this.wire = wire;
        this.rules = rules;
        this.entries = entries;
        this.feeds =
                Stream.of(Feed.Kind.values()).map(kind -> new Feed(kind, dice)).toList();
        this.imports = new Sample<>(dice);
    }

    Optional<String> importNext() {
        if (rules.inForce(RuleModel.MARKET, books.now) == null) {
            return Optional.empty();
        }
        Feed feed = dice.pick(feeds);
        List<Feed.Row> rows = feed.nextExport(books.now);
        if (rows.isEmpty()) {
            return Optional.empty();
        }
        if (dice.percent(5)) {
            String file = Feed.file(rows) + "bad," + books.now + ",USD,a lot,ada,\n";
            requireMatch(
                    object("code", "invalid_file", "failed", 1),
                    upload(feed, "wait", file).expect(422).json());
            return Optional.of("invalid_file");
        }
        send(feed, rows, dice.percent(40));
        return Optional.of(Referee.DONE);
    }

    /** What an undo or a restore has dropped is posted now, and nothing else is. */
    void importEverythingAgain() {
        for (Feed feed : feeds) {

            send(feed, feed.rows, false);
        }
    }

    Optional<Request> undo() {
        return imports.pickMostly(subject -> !subject.undone && !subject.entries.isEmpty())
                .map(subject -> Request.moving(subject.path() + "/undo", object("reason", "wrong file"), () -> {
                    boolean refunded = !subject.undone && hasRefundFromElsewhere(subject);
                    return new Plan()
                            .refuseIf(refunded, "invalid_state")
                            .previewing(subject.expected().put("state", "undone"))
                            .then(subject, () -> undo(subject));
                }));
    }

    private void undo(Import subject) {
        if (!subject.undone) {
            entries.takeBack(subject);
            known.values().removeIf(subject::equals);
            subject.undone = true;
        }
    }

    private static boolean hasRefundFromElsewhere(Import subject) {
        return subject.sales.values().stream()
                .flatMap(sale -> sale.refunds.stream())
                .anyMatch(refund -> refund.reversedBy == null && !subject.entries.contains(refund));
    }

    private void send(Feed feed, List<Feed.Row> rows, boolean previewFirst) {
        Import next = new Import(feed);
        decideFates(next, rows);
        JsonNode preview = previewFirst
                ? upload(feed, "dry_run", Feed.file(rows)).expect(200).json()
                : null;
        JsonNode answer = upload(feed, "wait", Feed.file(rows)).expect(201).json();
        requireMatch(next.expected(), answer);
        books.name(next, answer.get("id").asString());
        next.rowsThatAre(Import.Fate.POSTED).forEach(row -> known.put(row, next));
        entries.follow(next, row -> known.get(row).sales.get(row));
        imports.add(next);
        if (preview != null) {
            requireMatch(next.expected(), preview);
            requireAsPreviewed(next, preview);
        }
    }

    /** Refunds that name a sale come after all of the file's sales. */
    private void decideFates(Import next, List<Feed.Row> rows) {
        Map<Feed.Row, Long> left = new HashMap<>();
        for (Feed.Row row : rows) {
            Import.Fate fate = known.containsKey(row) ? Import.Fate.KNOWN : Import.Fate.POSTED;
            if (fate == Import.Fate.POSTED && row.refundOf() != null) {
                long before = left.computeIfAbsent(row.refundOf(), sale -> refundable(sale, rows));
                long after = before + row.units().longValueExact();
                fate = after < 0 ? Import.Fate.FAILED : fate;
                left.put(row.refundOf(), after < 0 ? before : after);
            }
            next.rows.put(row, fate);
        }
        books.reached.addIf(
                next.rows.containsValue(Import.Fate.KNOWN) && next.rows.containsValue(Import.Fate.POSTED),
                Milestone.FILES_OVERLAPPED);
        books.reached.addIf(next.rows.containsValue(Import.Fate.FAILED), Milestone.IMPORTED_REFUND_FAILED);
    }

    private long refundable(Feed.Row sale, List<Feed.Row> file) {
        if (known.containsKey(sale)) {
            return known.get(sale).sales.get(sale).remaining();
        }
        return file.contains(sale) ? sale.units().longValueExact() : 0;
    }

    private void requireAsPreviewed(Import done, JsonNode preview) {
        Map<String, Long> got = new TreeMap<>();
        for (Thing entry : done.entries) {
            if (entry instanceof Sale sale) {
                sale.parts().forEach(part -> got.merge(part.payee() + " in " + sale.coin, part.units(), Long::sum));
            } else if (entry instanceof Refund refund) {
                refund.taken.forEach(
                        (name, units) -> got.merge(books.current(name) + " in " + refund.coin, -units, Long::sum));
            }
        }
        Map<String, Long> shown = new TreeMap<>();
        for (JsonNode part : preview.path("payees")) {
            Coin coin = Coin.valueOf(part.get("asset").asString());
            shown.put(part.get("payee").asString() + " in " + coin, coin.units(part.get("amount")));
        }
        Stream.of(got, shown).forEach(amounts -> amounts.values().removeIf(units -> units == 0));
        assertThat(shown).as("what the preview promised each payee").isEqualTo(got);
    }

    private Wire.Response upload(Feed feed, String flag, String file) {
        return wire.upload("/imports?" + feed.query() + "&" + flag + "=true", file);
    }
}
