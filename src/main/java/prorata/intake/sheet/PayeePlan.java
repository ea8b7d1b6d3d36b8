package prorata.intake.sheet;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import prorata.intake.sheet.SheetWarning.SheetWarningCode;
import prorata.ledger.payee.PayTo;
import prorata.ledger.payee.PayeeChanges;
import prorata.ledger.payee.Payees;
import prorata.ledger.payee.Profile;
import prorata.platform.bank.BankDetails;
import prorata.platform.store.OperationClass;
import prorata.platform.store.Paging;
import prorata.platform.store.Store;
import prorata.platform.store.View;
import prorata.platform.table.Table;
import prorata.platform.value.Name;
import prorata.refusal.Refusal;

/** Compares a sheet of payees' details with the ledger, in reads. */
final class PayeePlan {
    record Update(long row, Name payee, PayeeChanges changes) {}

    private final Store store;
    private final Payees payees;
    private final OpenSheet sheet;
    private final PayeeSheetOptions.UnknownPayees unknown;

    private final SheetWarnings warnings = new SheetWarnings();
    private final List<Update> updates = new ArrayList<>();
    private final List<PayeeSheet.ChangedPayee> shown = new ArrayList<>();
    /** The first payee to whom the sheet gives each account. */
    private final Map<PayTo, Name> newAccounts = new HashMap<>();

    private final Set<Name> redirected = new HashSet<>();
    private int added;
    private int skipped;

    PayeePlan(Store store, Payees payees, OpenSheet sheet, PayeeSheetOptions.UnknownPayees unknown) {
        this.store = store;
        this.payees = payees;
        this.sheet = sheet;
        this.unknown = unknown;
    }

    /** @throws BadSheet if any row is bad */
    PayeeSheet make() {
        Map<Name, PayeeLine> lines = new PayeeRows(sheet, warnings).read();
        Map<String, Name> lookalikes = lookalikesOf(lines.keySet());
        for (List<PayeeLine> some : OperationClass.inBatches(List.copyOf(lines.values()))) {
            store.scan(
                    OperationClass.READ,
                    view -> some.forEach(line -> {
                        try {
                            compare(
                                    view,
                                    line,
                                    lookalikes.get(Heading.fold(line.payee().value())));
                        } catch (Refusal refusal) {
                            sheet.faults().add(line.row(), null, refusal);
                        }
                    }));
        }
        BadSheet.requireNone(sheet.faults());
        warnOfAccountsInUse();
        int unchanged = lines.size() - updates.size() - skipped;
        return new PayeeSheet(added, updates.size() - added, unchanged, skipped, shown, warnings.all());
    }

    List<Update> updates() {
        return updates;
    }

    private void compare(View view, PayeeLine line, @Nullable Name lookalike) {
        Optional<Profile> known = payees.find(view, line.payee());
        if (known.isEmpty() && !admit(line, lookalike)) {
            return;
        }
        Profile before = known.orElseGet(() -> Profile.blank(line.payee(), view.now()));
        PaymentCells.requireZerosKept("The destination", line.details().destination(), before.destination());
        PayeeChanges changes = line.details().withPayTo(line.payment().over(before.payTo()));
        Profile after = changes.applyTo(before);
        if (after.equals(before)) {
            return;
        }
        // An old name's row is not passed on, since its account may be the one that the merge was to replace.
        before.requireUnmerged();
        updates.add(new Update(line.row(), line.payee(), changes));
        if (shown.size() < Paging.MAX_LIMIT) {
            shown.add(PayeeSheet.ChangedPayee.of(line.row(), known.isEmpty(), before, after));
        }
        warnOfAccount(before, after);
    }

    /** A slip in a name would make a payee, and leave the real one with their old account. */
    private boolean admit(PayeeLine line, @Nullable Name lookalike) {
        String name = Refusal.quote(line.payee());
        if (unknown == PayeeSheetOptions.UnknownPayees.SKIP || line.saysNothing()) {
            warnings.add(SheetWarningCode.SKIPPED_PAYEES, BankDetails.maskNumbersIn(name));
            skipped++;
            return false;
        }
        if (unknown == PayeeSheetOptions.UnknownPayees.FAIL) {
            throw Table.invalid("There is no payee " + name
                    + (lookalike == null ? "" : ", but there is " + Refusal.quote(lookalike))
                    + ". Spell it as the list of payees does, or give the option unknown.");
        }
        warnings.add(SheetWarningCode.NEW_PAYEES, name);
        if (lookalike != null) {
            warnings.add(SheetWarningCode.SIMILAR_PAYEES, name + " and " + Refusal.quote(lookalike));
        }
        added++;
        return true;
    }

    /** The ledger's payees whose id or name is, but for case, accents and spacing, one of these. */
    private Map<String, Name> lookalikesOf(Set<Name> listed) {
        Set<String> wanted =
                listed.stream().map(name -> Heading.fold(name.value())).collect(Collectors.toSet());
        Map<String, Name> found = new HashMap<>();
        store.walk(payees::profiles)
                .forEach(payee -> Stream.of(payee.id().value(), payee.name())
                        .filter(Objects::nonNull)
                        .map(Heading::fold)
                        .filter(wanted::contains)
                        .forEach(folded -> found.putIfAbsent(folded, payee.id())));
        return found;
    }

    private void warnOfAccount(Profile before, Profile after) {
        PayTo account = accountOf(after.payTo());
        boolean moved = !Objects.equals(account, accountOf(before.payTo()));
        if ((moved && before.payTo() != null)
                || (before.destination() != null && !before.destination().equals(after.destination()))) {
            warnings.add(SheetWarningCode.REPLACED_ACCOUNTS, Refusal.quote(after.id()));
        }
        if (moved && account != null) {
            redirected.add(after.id());
            warnIfShared(newAccounts.putIfAbsent(account, after.id()), after.id());
        }
    }

    private void warnOfAccountsInUse() {
        if (!newAccounts.isEmpty()) {
            store.walk(payees::profiles)
                    .filter(payee -> payee.mergedInto() == null && !redirected.contains(payee.id()))
                    .forEach(payee -> warnIfShared(newAccounts.get(accountOf(payee.payTo())), payee.id()));
        }
    }

    /** No fault, since a manager or a family may collect for several. */
    private void warnIfShared(@Nullable Name one, Name other) {
        if (one != null) {
            warnings.add(SheetWarningCode.SHARED_ACCOUNTS, Refusal.quote(one) + " and " + Refusal.quote(other));
        }
    }

    /** Without what does not tell one account from another. */
    private static @Nullable PayTo accountOf(@Nullable PayTo details) {
        return details == null
                ? null
                : new PayTo(
                        details.rail(),
                        details.iban(),
                        null,
                        details.routing(),
                        details.account(),
                        null,
                        details.email() == null ? null : details.email().toLowerCase(Locale.ROOT),
                        details.fields());
    }
}
