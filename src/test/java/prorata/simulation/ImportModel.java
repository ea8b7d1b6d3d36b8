package prorata.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static prorata.simulation.Documents.object;
import static prorata.simulation.Documents.requireMatch;

import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** Files that overlap, what becomes of each of their rows, and undoing them. */
final class ImportModel {
    private final Dice dice;
    private final Books books;
    private final Wire wire;
    private final RuleModel rules;
    private final ItemModel items;
    private final UnmatchedModel unmatched;
    private final ImportedEntries entries;
    private final List<Feed> feeds;
    private final Sample<Import> imports;

    ImportModel(Model model, ImportedEntries entries) {
        dice = model.dice;
        books = model.books;
        wire = model.wire;
        rules = model.rules;
        items = model.items;
        unmatched = model.unmatched;
        this.entries = entries;
        this.feeds =
                Stream.of(Feed.Kind.values()).map(kind -> new Feed(kind, dice)).toList();
        this.imports = new Sample<>(dice);
    }

    Optional<String> importNext() {
        if (rules.inForce(RuleModel.MARKET, books.now) == null) {
            return Optional.empty();
        }
        Feed any = dice.pick(feeds);
        Feed feed = any.kind.hasRule ? dice.pick(feeds) : any;
        List<Feed.Row> rows =
                feed.nextExport(books.now, () -> dice.percent(50) ? items.freeIdentifier() : items.sold());
        if (rows.isEmpty()) {
            return Optional.empty();
        }
        if (dice.percent(5)) {
            String file = Feed.file(rows) + "bad," + books.now + ",USD,a lot,ada,,,\n";
            requireMatch(
                    object("code", "invalid_file", "failed", 1),
                    upload(feed, "wait=true", file).expect(422).json());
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

    Instant latestRowThatMayWait() {
        return feeds.stream()
                .filter(feed -> !feed.kind.hasRule)
                .flatMap(feed -> feed.rows.stream())
                .map(Feed.Row::time)
                .max(Instant::compareTo)
                .orElse(Instant.MIN);
    }

    Optional<Request> undo() {
        Predicate<Divided> corrected = entry -> !entry.corrections.isEmpty();
        Predicate<Divided> telling = dice.percent(40)
                ? null
                : dice.pick(List.of(corrected, entry -> books.journal.precedesACrossing(entry, entry.rule)));
        Import.Fate likely = dice.pick(List.of(Import.Fate.POSTED, Import.Fate.POSTED, Import.Fate.WAITING));
        return imports.pickMostly(subject -> !subject.undone
                        && subject.has(likely)
                        && (telling == null || subject.entries.stream().anyMatch(telling)))
                .map(subject -> Request.moving(subject.path() + "/undo", object("reason", "wrong file"), () -> {
                    boolean refunded = !subject.undone && hasRefundFromElsewhere(subject);
                    return new Plan()
                            .refuseIf(refunded, "invalid_state")
                            .previewing(
                                    subject.expected().put("state", "undone").without("unmatched"))
                            .then(subject, () -> undo(subject));
                }));
    }

    private void undo(Import subject) {
        if (!subject.undone) {
            books.reached.addIf(subject.has(Import.Fate.WAITING), Milestone.UNDO_OF_WAITING_ROWS);
            entries.takeBack(subject);
            subject.undone = true;
        }
    }

    private static boolean hasRefundFromElsewhere(Import subject) {
        return subject.sales.values().stream()
                .flatMap(sale -> sale.refunds.stream())
                .anyMatch(refund -> refund.reversedBy == null && !subject.entries.contains(refund));
    }

    private void send(Feed feed, List<Feed.Row> rows, boolean previewFirst) {
        Import next = new Import(feed, feed.kind == Feed.Kind.LABEL && dice.percent(60));
        decideFates(next, rows);
        String options = next.summarised ? "summarise=true&" : "";
        JsonNode preview = previewFirst
                ? upload(feed, options + "dry_run=true", Feed.file(rows))
                        .expect(200)
                        .json()
                : null;
        JsonNode answer =
                upload(feed, options + "wait=true", Feed.file(rows)).expect(201).json();
        requireMatch(next.expected(), answer);
        books.name(next, answer.get("id").asString());
        next.rowsThatAre(Import.Fate.DUE, Import.Fate.WAITING).forEach(row -> entries.known.put(row, next));
        entries.followFile(next);
        imports.add(next);
        unmatched.watch(next);
        next.rowsThatAre(Import.Fate.WAITING).forEach(row -> items.wanted.addAll(row.identifiers()));
        if (preview != null) {
            requireMatch(next.expected(), preview);
            requireAsPreviewed(next, preview);
        }
    }

    private void decideFates(Import next, List<Feed.Row> rows) {
        Map<Feed.Row, Long> left = new HashMap<>();
        for (Feed.Row row : rows) {
            Import earlier = entries.known.get(row);
            if (earlier != null) {
                books.reached.addIf(earlier.rows.get(row) == Import.Fate.WAITING, Milestone.WAITING_ROW_CAME_AGAIN);
                books.reached.addIf(earlier.rows.get(row) == Import.Fate.DISMISSED, Milestone.DISMISSED_ROW_CAME_AGAIN);
                books.reached.addIf(earlier.summarised != next.summarised, Milestone.ROW_KNOWN_ACROSS_A_SUMMARY);
                next.rows.put(row, Import.Fate.KNOWN);
            } else if (row.refundOf() != null) {
                next.rows.put(row, fateOfRefund(row, next, left));
            } else {
                boolean placed = next.feed.kind.hasRule || entries.matchOf(row) != null;
                next.rows.put(row, placed ? Import.Fate.DUE : Import.Fate.WAITING);
            }
        }
        books.reached.addIf(next.has(Import.Fate.KNOWN) && next.has(Import.Fate.DUE), Milestone.FILES_OVERLAPPED);
        books.reached.addIf(next.has(Import.Fate.FAILED), Milestone.IMPORTED_REFUND_FAILED);
    }

    /** @param left of each sale, after the file's earlier refunds */
    private Import.Fate fateOfRefund(Feed.Row refund, Import next, Map<Feed.Row, Long> left) {
        Feed.Row row = refund.refundOf();
        Import.Fate fateOfSale = entries.known.getOrDefault(row, next).rows.get(row);
        if (fateOfSale == null) {
            return Import.Fate.FAILED;
        }
        if (fateOfSale == Import.Fate.WAITING || fateOfSale == Import.Fate.DISMISSED) {
            return Import.Fate.WAITING;
        }
        Sale sale = entries.saleOf(row);
        long after = left.getOrDefault(row, sale == null ? row.units().longValueExact() : sale.remaining())
                + refund.units().longValueExact();
        if (after < 0) {
            return Import.Fate.FAILED;
        }
        left.put(row, after);
        return Import.Fate.DUE;
    }

    private void requireAsPreviewed(Import done, JsonNode preview) {
        Map<String, Long> got = new TreeMap<>();
        for (Thing entry : done.entries) {
            if (entry instanceof Sale sale) {
                sale.parts.forEach(part -> got.merge(part.payee() + " in " + sale.coin, part.units(), Long::sum));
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

    private Wire.Response upload(Feed feed, String options, String file) {
        return wire.upload("/imports?" + feed.query() + "&" + options, file);
    }
}
