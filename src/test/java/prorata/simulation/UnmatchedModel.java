package prorata.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static prorata.simulation.Documents.object;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import tools.jackson.databind.JsonNode;

/** The rows that wait for an item: listed, dismissed, and posted by the timers once it has come. */
final class UnmatchedModel {
    private final Dice dice;
    private final Books books;
    private final Wire wire;
    private final ImportedEntries entries;
    private final List<Import> imports = new ArrayList<>();

    UnmatchedModel(Dice dice, Books books, Wire wire, ImportedEntries entries) {
        this.dice = dice;
        this.books = books;
        this.wire = wire;
        this.entries = entries;
    }

    void watch(Import subject) {
        imports.add(subject);
    }

    void timersRan() {
        imports.removeIf(subject -> subject.undone || !subject.has(Import.Fate.WAITING));
        change(row -> row.refundOf() == null && entries.matchOf(row) != null, Import.Fate.DUE);
        books.reached.addIf(
                imports.stream().anyMatch(subject -> subject.has(Import.Fate.DUE)), Milestone.ROW_POSTED_LATE);
        books.reached.addIf(
                imports.stream().anyMatch(subject -> subject.summarised && subject.has(Import.Fate.DUE)),
                Milestone.SUMMARY_POSTED_LATE);
        List<Import> moving = imports.stream()
                .filter(subject -> subject.has(Import.Fate.DUE)
                        || subject.rowsThatAre(Import.Fate.WAITING).stream().anyMatch(this::mayFollowItsSale))
                .toList();
        entries.followLateRows(moving);
        moving.forEach(subject -> Documents.requireMatch(
                subject.expected(), wire.get(subject.path()).json()));
    }

    /** Compares the list with the model's, and gives it. */
    List<JsonNode> list() {
        Map<String, BigDecimal> expected = new HashMap<>();
        for (Feed.Row row : waiting()) {
            Identifier under = row.identifiers().get(0);
            expected.merge(under + " rows", BigDecimal.ONE, BigDecimal::add);
            expected.merge(under + " " + row.coin(), row.units().movePointLeft(row.coin().scale), BigDecimal::add);
        }
        List<JsonNode> listed = wire.list("/unmatched?limit=200");
        Map<String, BigDecimal> shown = new HashMap<>();
        for (JsonNode line : listed) {
            Identifier under = Identifier.of(line.get("identifier").asString());
            assertThat(shown.put(under + " rows", line.get("rows").decimalValue()))
                    .as("another line for %s", under)
                    .isNull();
            line.get("amounts")
                    .forEachEntry((coin, sum) -> shown.put(under + " " + coin, new BigDecimal(sum.asString())));
        }
        for (Map<String, BigDecimal> figures : List.of(expected, shown)) {
            figures.values().removeIf(figure -> figure.signum() == 0);
            figures.replaceAll((what, figure) -> figure.stripTrailingZeros());
        }
        assertThat(shown).as("the rows that wait").isEqualTo(expected);
        return listed;
    }

    Optional<Request> dismiss() {
        List<JsonNode> listed = list();
        if (listed.isEmpty() || dice.percent(60)) {
            return Optional.empty();
        }
        JsonNode line = dice.pick(listed);
        Identifier under = Identifier.of(line.get("identifier").asString());
        Thing dismissed = Thing.unchanging("/unmatched", object("reason", "not ours"));
        dismissed.id = line.get("id").asString();
        return Optional.of(Request.action(
                dismissed.path() + "/dismiss",
                object("reason", "not ours"),
                () -> new Plan()
                        .then(
                                dismissed,
                                () -> change(row -> row.identifiers().get(0).equals(under), Import.Fate.DISMISSED))));
    }

    /** Call it once every retry has had its time. */
    void requireNoRefundLeftBehind() {
        assertThat(waiting().stream().filter(row -> {
                    Sale sale = entries.saleOf(row.refundOf());
                    return sale != null && sale.remaining() >= -row.units().longValueExact();
                }))
                .as("refunds that still wait, though their sales could take them")
                .isEmpty();
    }

    private boolean mayFollowItsSale(Feed.Row row) {
        Import withSale = entries.known.get(row.refundOf());
        return withSale != null
                && List.of(Import.Fate.DUE, Import.Fate.POSTED).contains(withSale.rows.get(row.refundOf()));
    }

    private List<Feed.Row> waiting() {
        return imports.stream()
                .filter(subject -> !subject.undone)
                .flatMap(subject -> subject.rowsThatAre(Import.Fate.WAITING).stream())
                .toList();
    }

    private void change(Predicate<Feed.Row> which, Import.Fate fate) {
        imports.stream()
                .filter(subject -> !subject.undone)
                .forEach(subject -> subject.rows.replaceAll(
                        (row, old) -> old == Import.Fate.WAITING && which.test(row) ? fate : old));
    }
}
