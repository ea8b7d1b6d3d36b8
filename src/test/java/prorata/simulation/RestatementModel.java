package prorata.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static prorata.simulation.Documents.object;
import static prorata.simulation.Documents.requireMatch;

import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** Goes through the journal as a restatement must, and expects a correction for just those entries that change. */
final class RestatementModel {
    private final Books books;
    private final Wire wire;
    private final ItemModel items;
    private final RuleModel rules;
    private final CorrectionModel corrections;
    /** Sales that a restatement has had to leave as they were, where they stay until the next. */
    private final Set<Divided> left = new HashSet<>();

    private int followed;

    RestatementModel(Model model) {
        books = model.books;
        wire = model.wire;
        items = model.items;
        rules = model.rules;
        corrections = model.corrections;
    }

    /** Their order is the server's choice. An undo needs none if it changes nothing. */
    void timersRan() {
        List<Thing> causes = books.journal.causes;
        if (causes.isEmpty()) {
            return;
        }
        List<JsonNode> all = wire.list("/restatements?limit=1000");
        for (JsonNode shown : all.subList(followed, all.size())) {
            Thing cause = causes.stream()
                    .filter(each -> shown.path(field(each)).asString("").equals(each.id))
                    .findFirst()
                    .orElseThrow(() -> new AssertionError("The model knows no cause for " + shown));
            causes.remove(cause);
            List<JsonNode> made = wire.list(
                    "/corrections?limit=1000&restatement=" + shown.get("id").asString());
            int refused = replay(cause, made, Set.of());
            requireMatch(object("state", "completed", "corrections", made.size(), "refused", refused), shown);
        }
        followed = all.size();
        assertThat(causes).as("what has had no restatement").allMatch(Import.class::isInstance);
        if (!causes.isEmpty()) {
            replay(causes.get(0), List.of(), Set.copyOf(left));
        }
        causes.clear();
    }

    private static String field(Thing cause) {
        return cause instanceof Version ? "rule_id" : cause instanceof Change ? "change" : "undone_import";
    }

    /** Gives the number of sales that must stay as they were. */
    private int replay(Thing cause, List<JsonNode> made, Set<Divided> exempt) {
        int refused = 0;
        Map<String, JsonNode> unexplained = new HashMap<>();
        made.forEach(correction -> unexplained.put(correction.get("corrects").asString(), correction));
        Instant from = cause instanceof Version version
                ? version.restateFrom
                : cause instanceof Change change ? change.restateFrom : Instant.MAX;
        Journal journal = books.journal;
        journal.lines.removeIf(line -> line.entry().undone || (line.by() != null && line.by().undone));
        journal.totals = new Totals();
        for (Journal.Line line : journal.lines) {
            Divided entry = line.entry();
            if (line.by() == entry
                    && !exempt.contains(entry)
                    && !(entry instanceof Refund refund && refund.reversedBy != null)) {
                Subject.Placement right = entry.occurredAt.isBefore(from) ? null : placeAgain(entry);
                boolean decided = right != null && right.deciders().contains(cause);
                Subject.Placement placed = decided ? right : entry.basis.placed();
                Version version =
                        journal.totals.blend(placed.version(), entry.coin, entry.units(), entry.quantity, entry.sign());
                if ((decided || placed.version().terms.tiers() != null) && !entry.basis.splitsAs(placed, version)) {
                    if (wouldPayItsPayer(entry, placed, version)) {
                        refused++;
                        left.add(entry);
                    } else {
                        note(cause, entry, decided);
                        corrections.restate(entry, placed, version, unexplained.remove(entry.id));
                    }
                }
            }
            journal.totals.count(entry, line.units());
        }
        assertThat(unexplained.values())
                .as("corrections of entries that were right, after %s", cause.path())
                .isEmpty();
        return refused;
    }

    private boolean wouldPayItsPayer(Divided entry, Subject.Placement placed, Version version) {
        return entry instanceof Sale sale
                && sale.payer != null
                && Stream.concat(
                                version.terms.filledBy(placed.roles()).shares().stream()
                                        .map(Version.Share::payee),
                                version.terms.fees().stream().map(Version.Fee::payee))
                        .anyMatch(name -> books.current(name).equals(books.current(sale.payer)));
    }

    private Subject.Placement placeAgain(Divided entry) {
        Subject.Placement placed = entry.basis.placed();
        return placed.item() == null
                ? rules.subject(placed.version().name, placed.given()).place(new Plan(), entry.occurredAt)
                : items.place(new Plan(), placed.item(), placed.given(), entry.occurredAt);
    }

    private void note(Thing cause, Divided entry, boolean decided) {
        books.reached.addIf(entry.restated != null, Milestone.RESTATED_TWICE);
        books.reached.addIf(decided && cause instanceof Change, Milestone.RESTATED_BY_A_CATALOGUE_CHANGE);
        books.reached.addIf(
                !decided,
                cause instanceof Import ? Milestone.RESTATED_AFTER_AN_UNDO : Milestone.RESTATED_FOR_ITS_TOTAL);
    }
}
