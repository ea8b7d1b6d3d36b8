package prorata.intake.importing;

import static java.util.Objects.requireNonNullElse;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import prorata.intake.salesfile.Layout;
import prorata.intake.salesfile.SalesFile;
import prorata.ledger.governance.Roles;
import prorata.ledger.governance.Rules;
import prorata.ledger.governance.Share;
import prorata.platform.store.View;
import prorata.platform.value.Name;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/** Checks a new row's time and payees against the ledger. A row gets one fault at most, so that faults count rows. */
final class RowCheck {
    private final Rules rules;
    private final Name rule;
    private final SalesFile file;
    private final Layout layout;
    private final PayeeNames names;

    RowCheck(Rules rules, Name rule, SalesFile file, PayeeNames names) {
        this.rules = rules;
        this.rule = rule;
        this.file = file;
        this.layout = file.layout();
        this.names = names;
    }

    /** Gives the row as it is to be posted, or notes its fault. */
    Optional<StagedRow> check(View view, StagedRow row) {
        String columnAtFault = layout.dateColumn();
        try {
            Instant time = occurredAt(view, row);
            SortedMap<Name, Name> payees = new TreeMap<>();
            for (Map.Entry<Name, Name> role : Roles.orNone(row.roles()).payees().entrySet()) {
                columnAtFault = layout.roleColumn(role.getKey());
                payees.put(role.getKey(), names.resolve(role.getValue(), row.number()));
            }
            for (Name role : requiredRoles(view, row, time)) {
                if (!payees.containsKey(role)) {
                    columnAtFault = layout.roleColumn(role);
                    throw missing(role);
                }
            }
            return Optional.of(row.with(new Roles(payees)));
        } catch (Refusal refusal) {
            file.faults().add(row.number(), columnAtFault, refusal);
            return Optional.empty();
        }
    }

    private static Instant occurredAt(View view, StagedRow row) {
        Instant time = requireNonNullElse(row.occurredAt(), view.now());
        if (time.isAfter(view.now())) {
            throw new Refusal(
                    Code.INVALID_TIME,
                    time + " is in the future; check the options timezone and date_order, or import the row later.");
        }
        return time;
    }

    /** A row that names its sale has that sale's payees. Only posting shows whether it needs its own instead. */
    private List<Name> requiredRoles(View view, StagedRow row, Instant time) {
        if (row.refundOf() != null) {
            return List.of();
        }
        return rules.inForce(view, rule, time).terms().shares().stream()
                .filter(share -> share.fallback() == null)
                .map(Share::role)
                .filter(Objects::nonNull)
                .toList();
    }

    private Refusal missing(Name role) {
        String remedy =
                layout.roleColumn(role) == null ? "name its column with the option role." + role : "fill in the cell";
        return new Refusal(
                Code.MISSING_ROLE,
                "Nobody fills the role " + Refusal.quote(role) + ", which has no fallback; " + remedy + ".");
    }
}
