package prorata.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/**
 * Follows what an import posts and takes back. The order of its entries, and which of its rows are rounded up, are the
 * server's choice within what the manual promises.
 */
final class ImportedEntries {
    private record Pool(Feed feed, Coin coin) {}

    private final Books books;
    private final Wire wire;
    private final RuleModel rules;
    private final EarningModel earnings;
    private final SaleModel sales;
    private final RefundModel refunds;
    private final ReversalModel reversals;
    /** Exact units less those posted, over a feed's imports. */
    private final Map<Pool, BigDecimal> carries = new HashMap<>();

    ImportedEntries(Model model) {
        books = model.books;
        wire = model.wire;
        rules = model.rules;
        earnings = model.earnings;
        sales = model.sales;
        refunds = model.refunds;
        reversals = model.reversals;
    }

    /** @param saleOf what was posted for a row that a refund names */
    void follow(Import subject, Function<Feed.Row, Sale> saleOf) {
        Map<String, Feed.Row> due = new LinkedHashMap<>();
        subject.rowsThatAre(Import.Fate.POSTED).forEach(row -> due.put(row.order(), row));
        Map<Feed.Row, BigDecimal> rests = new LinkedHashMap<>();
        due.values().forEach(row -> rests.put(row, row.units()));
        List<JsonNode> listed = listed(subject);
        for (JsonNode entry : listed) {
            Feed.Row row = due.remove(entry.get("reference").asString());
            assertThat(row).as("a row still to be posted, for %s", entry).isNotNull();
            long units = row.coin().units(entry.get("amount"));
            rests.merge(row, BigDecimal.valueOf(row.isRefund() ? units : -units), BigDecimal::add);
            post(subject, row, units, entry, saleOf);
        }
        for (int i = 0; i < listed.size(); i++) {
            Documents.requireMatch(subject.entries.get(i).expected(), listed.get(i));
        }
        books.reached.addIf(!due.isEmpty(), Milestone.ROW_CARRIED_WHOLE);
        requireFairRounding(subject, rests);
    }

    /** Newest first. Each is dated as its original. */
    void takeBack(Import subject) {
        for (int i = subject.entries.size() - 1; i >= 0; i--) {
            if (subject.entries.get(i) instanceof Sale sale) {
                books.reached.addIf(
                        sale.lines.stream().anyMatch(line -> line.settled), Milestone.UNDO_OF_A_SETTLED_SALE);
                Map<String, Long> all = sale.remainingByName();
                refunds.take(sale, all);
                earnings.list(sale.coin, all, -1, "undo", sale.occurredAt);
                sale.version.carry(sale.coin, sale.parts(), false, -1);
            } else if (subject.entries.get(i) instanceof Refund refund && refund.reversedBy == null) {
                books.reached.add(Milestone.UNDO_OF_A_REFUND);
                String undo = wire.get(refund.path()).json().get("reversed_by").asString();
                reversals.giveBack(refund, undo, "undo", refund.occurredAt);
            }
        }
        subject.carried.forEach((coin, rest) -> {
            books.reached.addIf(rest.signum() != 0, Milestone.UNDO_OF_A_CARRY);
            carries.merge(new Pool(subject.feed, coin), rest.negate(), BigDecimal::add);
        });
    }

    private List<JsonNode> listed(Import subject) {
        return Stream.of("/distributions", "/clawbacks")
                .flatMap(list -> wire.list(subject.path() + list + "?limit=200").stream())
                .sorted(Comparator.comparingLong(
                        entry -> Long.parseLong(entry.get("id").asString())))
                .toList();
    }

    private void post(Import subject, Feed.Row row, long units, JsonNode shown, Function<Feed.Row, Sale> saleOf) {
        Subject.Placement placed =
                rules.subject(RuleModel.MARKET, Map.of("seller", row.seller())).place(new Plan(), row.time());
        Thing entry;
        if (!row.isRefund()) {
            Sale sale = sales.draft(placed, row.coin(), units, row.time(), "world");
            sale.reference = row.order();
            books.name(sale, shown.get("id").asString());
            sales.post(sale, "world");
            subject.sales.put(row, sale);
            entry = sale;
        } else {
            Sale sale = row.refundOf() == null ? null : saleOf.apply(row.refundOf());
            Refund refund = sale == null
                    ? refunds.draft(placed, row.coin(), units, row.time(), row.order())
                    : refunds.draft(sale, RefundModel.divide(sale, units), row.time(), row.order());
            books.name(refund, shown.get("id").asString());
            refunds.post(refund);
            entry = refund;
        }

        subject.entries.add(entry);
    }

    /** Less than a unit is left of each row, of each seller's rows, of the import, and of the feed unless an undo has left more. */
    private void requireFairRounding(Import subject, Map<Feed.Row, BigDecimal> rests) {
        Map<String, BigDecimal> bySeller = new HashMap<>();
        rests.forEach((row, rest) -> {
            requireUnderAUnit(rest, row.line());
            bySeller.merge(row.seller() + " in " + row.coin(), rest, BigDecimal::add);
            subject.carried.merge(row.coin(), rest, BigDecimal::add);
        });
        bySeller.forEach((seller, rest) -> requireUnderAUnit(rest, seller));
        subject.carried.forEach((coin, rest) -> {
            requireUnderAUnit(rest, "the import's " + coin);
            Pool pool = new Pool(subject.feed, coin);
            BigDecimal before = carries.getOrDefault(pool, BigDecimal.ZERO);
            BigDecimal after = carries.merge(pool, rest, BigDecimal::add);
            if (after.abs().compareTo(before.abs()) > 0) {
                requireUnderAUnit(after, "the feed's " + coin);
            }
        });
    }

    private static void requireUnderAUnit(BigDecimal rest, String what) {
        assertThat(rest.abs()).as("the units not posted of %s", what).isLessThan(BigDecimal.ONE);
    }
}
