package prorata.intake.importing;

import static java.util.Objects.requireNonNullElse;

import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import prorata.intake.salesfile.Layout;
import prorata.intake.salesfile.SalesFile;
import prorata.intake.salesfile.Warning;
import prorata.intake.salesfile.WrittenItem;
import prorata.ledger.governance.Roles;
import prorata.platform.json.Json;
import prorata.platform.value.Name;
import prorata.platform.value.Times;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/** Checks a new row's time, item and payees against the ledger. A row gets one fault at most, so that faults count rows. */
final class RowCheck {
    private final ImportOptions options;
    private final RowTerms terms;
    private final SalesFile file;
    private final Layout layout;
    private final PayeeNames names;
    private final Set<Name> unusedRoles;
    private long rowsOfItems;

    RowCheck(ImportOptions options, RowTerms terms, SalesFile file, PayeeNames names) {
        this.options = options;
        this.terms = terms;
        this.file = file;
        this.layout = file.layout();
        this.names = names;
        this.unusedRoles = new TreeSet<>(options.file().roles().keySet());
    }

    /** Gives the row as it is to be posted, or notes its fault. */
    Optional<StagedRow> check(StagedRow row, Instant now) {
        String columnAtFault = layout.dateColumn();
        try {
            Instant time = occurredAt(row, now);
            SortedMap<Name, Name> payees = new TreeMap<>();
            for (Map.Entry<Name, Name> role : Roles.orNone(row.roles()).payees().entrySet()) {
                columnAtFault = layout.roleColumn(role.getKey());
                payees.put(role.getKey(), names.resolve(role.getValue(), row.number()));
            }
            columnAtFault = null;
            WrittenItem written = row.written();
            Name item = written == null ? null : terms.itemOf(written).orElse(null);
            // A row that names its sale has that sale's payees. Only posting shows whether it needs its own instead.
            if (row.refundOf() == null) {
                for (Name role : noteNeeds(item, time).required()) {
                    if (!payees.containsKey(role)) {
                        columnAtFault = layout.roleColumn(role);
                        throw missing(role);
                    }
                }
            }
            return Optional.of(
                    row.placed(new Roles(payees), item, item == null && options.rule() == null ? written : null));
        } catch (Refusal refusal) {
            file.faults().add(row.number(), columnAtFault, refusal);
            return Optional.empty();
        }
    }

    /** Equal for checked rows that go to the same payees. A role that its item lacks or fills makes no difference. */
    String payeesOf(StagedRow row) {
        Roles given = row.roles();
        if (row.item() == null) {
            return given == null ? "" : Json.text(given);
        }
        if (given == null) {
            return row.item() + "\n";
        }
        RowTerms.Needs needs = terms.needsOf(row.item(), requireNonNullElse(row.occurredAt(), Times.LATEST));
        SortedMap<Name, Name> paid = new TreeMap<>(given.payees());
        paid.keySet()
                .removeIf(
                        role -> !needs.roles().contains(role) || needs.filled().contains(role));
        return row.item() + "\n" + (paid.isEmpty() ? "" : Json.text(new Roles(paid)));
    }

    /** Items differ in their roles, so a role that one lacks is no fault. One that all lack may be misspelt. */
    Optional<Warning> warning() {
        return rowsOfItems == 0 || unusedRoles.isEmpty()
                ? Optional.empty()
                : Optional.of(new Warning(
                        Warning.Code.UNUSED_ROLE,
                        rowsOfItems,
                        "No row's splits have the role "
                                + Refusal.quote(unusedRoles.iterator().next())
                                + ", so its column pays nobody. Check the role's name, or leave that option out."));
    }

    private RowTerms.Needs noteNeeds(@Nullable Name item, Instant time) {
        RowTerms.Needs needs = terms.needsOf(item, time);
        if (!unusedRoles.isEmpty()) {
            unusedRoles.removeAll(needs.roles());
            rowsOfItems += item == null ? 0 : 1;
        }
        return needs;
    }

    private static Instant occurredAt(StagedRow row, Instant now) {
        Instant time = requireNonNullElse(row.occurredAt(), now);
        if (time.isAfter(now)) {
            throw new Refusal(
                    Code.INVALID_TIME,
                    time + " is in the future; check the options timezone and date_order, or import the row later.");
        }
        return time;
    }

    private Refusal missing(Name role) {
        String remedy =
                layout.roleColumn(role) == null ? "name its column with the option role." + role : "fill in the cell";
        return new Refusal(
                Code.MISSING_ROLE,
                "Nobody fills the role " + Refusal.quote(role) + ", which has no fallback; " + remedy + ".");
    }
}
