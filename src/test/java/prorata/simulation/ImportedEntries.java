package prorata.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.time.Instant;
import java.time.YearMonth;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/**
 * Follows what imports post and take back. The order of their entries, and which of them are rounded up, are the
 * server's choice within what the manual promises.
 */
final class ImportedEntries {
    private record Listed(Import subject, JsonNode entry) {
        String id() {
            return entry.get("id").asString();
        }
    }

    /** The import that has each row, whether posted, waiting or dismissed. */
    final Map<Feed.Row, Import> known = new HashMap<>();

    private final Books books;
    private final Wire wire;
    private final RuleModel rules;
    private final ItemModel items;
    private final EarningModel earnings;
    private final SaleModel sales;
    private final RefundModel refunds;
    private final ReversalModel reversals;
    private final CorrectionModel corrections;
    private final Fractions fractions = new Fractions();

    ImportedEntries(Model model) {
        books = model.books;
        wire = model.wire;
        rules = model.rules;
        items = model.items;
        earnings = model.earnings;
        sales = model.sales;
        refunds = model.refunds;
        reversals = model.reversals;
        corrections = model.corrections;
    }

    /** The first of its identifiers that names an item, or null. */
    Identifier matchOf(Feed.Row row) {
        return row.identifiers().stream()
                .filter(items.owners::containsKey)
                .findFirst()
                .orElse(null);
    }

    /** Null unless it stands in the ledger. */
    Sale saleOf(Feed.Row row) {
        return known.containsKey(row) ? known.get(row).sales.get(row) : null;
    }

    void followFile(Import subject) {
        fractions.requireFairFile(subject, follow(List.of(subject)));
    }

    void followLateRows(List<Import> subjects) {
        follow(subjects);
    }

    /** Newest first. Each is dated as its original. */
    void takeBack(Import subject) {
        for (int i = subject.entries.size() - 1; i >= 0; i--) {
            if (subject.entries.get(i) instanceof Sale sale) {
                books.reached.addIf(
                        sale.lines.stream().anyMatch(line -> line.settled), Milestone.UNDO_OF_A_SETTLED_SALE);
                books.reached.addIf(!sale.corrections.isEmpty(), Milestone.UNDO_OF_A_CORRECTED_SALE);
                corrections.takeBack(sale, true);
                books.journal.add(sale, null, -sale.remaining());
                sale.undone = true;
                Map<String, Long> all = sale.holdings();
                refunds.take(sale, all);
                earnings.list(sale.coin, all, -1, "undo", sale.occurredAt);
                sale.basis.version().carry(sale.coin, sale.basis.split(), false, -1);
            } else if (subject.entries.get(i) instanceof Refund refund && refund.reversedBy == null) {
                books.reached.add(Milestone.UNDO_OF_A_REFUND);
                String undo = wire.get(refund.path()).json().get("reversed_by").asString();
                reversals.giveBack(refund, undo, "undo", refund.occurredAt);
                refund.undone = true;
            }
        }
        books.reached.addIf(
                subject.carried.values().stream().anyMatch(rest -> rest.signum() != 0), Milestone.UNDO_OF_A_CARRY);
        fractions.giveBack(subject);
        books.journal.causes.add(subject);
        known.values().removeIf(subject::equals);
    }

    /** Every new entry must be for rows that are due, and a row with no entry must be less than a unit. */
    private List<Fractions.Rest> follow(List<Import> subjects) {
        List<Listed> listed = subjects.stream()
                .flatMap(this::newEntries)
                .sorted(Comparator.comparingLong(each -> Long.parseLong(each.id())))
                .toList();
        List<Fractions.Rest> rests = new ArrayList<>();
        List<Thing> posted = new ArrayList<>();
        for (Listed each : listed) {
            List<Feed.Row> rows = rowsOf(each);
            long units = rows.get(0).coin().units(each.entry.get("amount"));
            Divided entry = post(each, rows, units);
            posted.add(entry);
            each.subject.entries.add(entry);
            rests.add(settle(each.subject, rows, units));
        }
        for (int i = 0; i < listed.size(); i++) {
            Documents.requireMatch(posted.get(i).expected(), listed.get(i).entry);
        }
        for (Import subject : subjects) {
            for (Feed.Row row : subject.rowsThatAre(Import.Fate.DUE)) {
                books.reached.add(Milestone.ROW_CARRIED_WHOLE);
                rests.add(settle(subject, List.of(row), 0));
            }
        }
        fractions.add(rests);
        return rests;
    }

    private Stream<Listed> newEntries(Import subject) {
        return Stream.of("/distributions", "/clawbacks")
                .flatMap(list -> wire.list(subject.path() + list + "?limit=200").stream())
                .map(entry -> new Listed(subject, entry))
                .filter(listed -> subject.entries.stream().noneMatch(entry -> entry.id.equals(listed.id())));
    }

    /** A refund that waits behind its sale is tried on a timer of its own, so it may come without being due. */
    private List<Feed.Row> rowsOf(Listed listed) {
        Import subject = listed.subject;
        List<String> orders = (subject.summarised
                        ? wire.list("/entries/" + listed.id() + "/summed-rows")
                        : List.of(listed.entry))
                .stream().map(row -> row.get("reference").asString()).toList();
        List<Feed.Row> rows = subject.rowsThatAre(Import.Fate.DUE, Import.Fate.WAITING).stream()
                .filter(row -> subject.rows.get(row) == Import.Fate.DUE || saleOf(row.refundOf()) != null)
                .filter(row -> orders.contains(row.order()))
                .toList();
        assertThat(rows.stream().map(Feed.Row::order))
                .as("the rows still to be posted, of those behind %s", listed.entry)
                .isNotEmpty()
                .containsExactlyInAnyOrderElementsOf(orders);
        assertThat(rows.stream().map(this::summaryKey).distinct())
                .as("what the rows %s must have in common to be summed", orders)
                .hasSize(1);
        books.reached.addIf(rows.size() > 1, Milestone.ROWS_SUMMED);
        books.reached.addIf(
                subject.rows.get(rows.get(0)) == Import.Fate.WAITING, Milestone.REFUND_POSTED_BEHIND_ITS_SALE);
        return rows;
    }

    private Object summaryKey(Feed.Row row) {
        if (row.refundOf() != null) {
            return row;
        }
        Subject.Placement placed = place(row, row.time());
        return List.of(
                payeesOf(row),
                row.coin(),
                row.isRefund(),
                YearMonth.from(row.time().atOffset(ZoneOffset.UTC)),
                placed.version().terms.filledBy(placed.roles()).meaning());
    }

    private Subject.Placement place(Feed.Row row, Instant time) {
        Identifier match = matchOf(row);
        Subject subject = match == null
                ? rules.subject(RuleModel.MARKET, Map.of("seller", row.seller()))
                : items.subject(match, Map.of());
        return subject.place(new Plan(), time);
    }

    private String payeesOf(Feed.Row row) {
        Identifier match = matchOf(row);
        return match == null ? row.seller() : "item " + items.owners.get(match).id;
    }

    /** A summary has the time of its latest row, and each row counts as one sold. */
    private Divided post(Listed listed, List<Feed.Row> rows, long units) {
        Feed.Row row = rows.get(0);
        Instant time = rows.stream().map(Feed.Row::time).max(Instant::compareTo).orElseThrow();
        String reference = rows.size() == 1 ? row.order() : null;
        BigDecimal quantity = BigDecimal.valueOf(rows.size());
        if (!row.isRefund()) {
            Sale sale = sales.draft(place(row, time), row.coin(), units, quantity, time, "world");
            sale.reference = reference;
            books.name(sale, listed.id());
            sales.post(sale, "world");
            listed.subject.sales.put(row, sale);
            return sale;
        }
        Sale sale = row.refundOf() == null ? null : Objects.requireNonNull(saleOf(row.refundOf()));
        Refund refund = sale == null
                ? refunds.draft(place(row, time), row.coin(), units, quantity, time, reference)
                : refunds.draft(sale, RefundModel.divide(sale, units), time, reference);
        books.name(refund, listed.id());
        refunds.post(refund);
        return refund;
    }

    private Fractions.Rest settle(Import subject, List<Feed.Row> rows, long units) {
        Feed.Row first = rows.get(0);
        rows.forEach(row -> subject.rows.put(row, Import.Fate.POSTED));
        BigDecimal exact = rows.stream().map(Feed.Row::units).reduce(BigDecimal.ZERO, BigDecimal::add);
        return new Fractions.Rest(
                subject, first, payeesOf(first), exact.subtract(BigDecimal.valueOf(first.isRefund() ? -units : units)));
    }
}
