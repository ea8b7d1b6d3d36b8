package prorata.intake.importing;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;
import prorata.intake.salesfile.WrittenItem;
import prorata.ledger.catalogue.Catalogue;
import prorata.ledger.catalogue.ItemKey;
import prorata.ledger.governance.Roles;
import prorata.ledger.governance.RuleVersion;
import prorata.ledger.governance.Rules;
import prorata.platform.store.View;
import prorata.platform.value.Name;

/** Says what splits a row when it is posted. Posting and a dry run both ask it. */
@Component
final class Placing {
    /** Either a rule or an item. */
    record SplitBy(@Nullable Name rule, @Nullable Name item) {
        static SplitBy ofSale(Name rule, @Nullable Name item) {
            return item == null ? new SplitBy(rule, null) : new SplitBy(null, item);
        }
    }

    private final Rules rules;
    private final Catalogue catalogue;

    Placing(Rules rules, Catalogue catalogue) {
        this.rules = rules;
        this.catalogue = catalogue;
    }

    /** The item of the first identifier that has one. */
    static Optional<Name> find(View view, Catalogue catalogue, List<String> identifiers) {
        return identifiers.stream()
                .flatMap(identifier -> catalogue.find(view, ItemKey.of(identifier)).stream())
                .findFirst();
    }

    /** Null if the row must wait. One that matched nothing is tried again, since its item may have been added since. */
    @Nullable
    SplitBy of(View view, StagedRow row, PostingPlan plan) {
        WrittenItem written = row.written();
        Name item = written == null
                ? row.item()
                : find(view, catalogue, written.identifiers()).orElse(null);
        if (item != null) {
            return new SplitBy(null, item);
        }
        return plan.rule() == null ? null : new SplitBy(plan.rule(), null);
    }

    /** A file's items differ in their roles, so each takes only those that it has. */
    Roles rolesFor(View view, SplitBy by, Instant time, @Nullable Roles given) {
        if (given == null) {
            return Roles.NONE;
        }
        SortedMap<Name, Name> payees = new TreeMap<>(given.payees());
        payees.keySet()
                .retainAll(
                        by.item() == null
                                ? rules.everyRole(view, requireNonNull(by.rule()))
                                : version(view, by, time).roles());
        return new Roles(payees);
    }

    /** By reading alone. An item's own version has the id 0 until a sale has used it. */
    RuleVersion version(View view, SplitBy by, Instant time) {
        return by.item() == null
                ? rules.inForce(view, requireNonNull(by.rule()), time)
                : catalogue.preview(view, by.item(), time, Roles.NONE).version();
    }

    /** Those given, and the item's own. */
    Roles allRoles(View view, SplitBy by, Instant time, @Nullable Roles given) {
        Roles roles = rolesFor(view, by, time, given);
        return by.item() == null
                ? roles
                : catalogue.preview(view, by.item(), time, roles).roles();
    }
}
