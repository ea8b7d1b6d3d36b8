package prorata.intake.importing;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import prorata.platform.store.Select;
import prorata.platform.store.Store;
import prorata.platform.table.Scratch;
import prorata.platform.table.Table;
import prorata.platform.value.Name;
import prorata.refusal.Refusal;

/** Finds payees whose names differ only in case or spacing, within a file or between it and the ledger. */
final class PayeeNames {
    private static final long IN_THE_LEDGER = 0;
    private static final Pattern SPACES = Pattern.compile("[\\s\\p{Zs}]+");
    private static final int REMEMBERED = 10_000;

    private record Known(Name name, long row) {}

    private final Scratch scratch;
    private final Map<Name, Name> resolved = new HashMap<>();
    private final ImportOptions.@Nullable Names choice;

    PayeeNames(Store store, Scratch scratch, ImportOptions options) {
        this.scratch = scratch;
        this.choice = options.names();
        scratch.run(
                "CREATE TEMP TABLE payee_names (folded TEXT, name TEXT, row INTEGER, PRIMARY KEY (folded, name)) WITHOUT ROWID");
        if (choice != ImportOptions.Names.KEEP && !options.file().roles().isEmpty()) {
            store.<Name>walk((view, paging) -> new Select("SELECT id FROM payees")
                            .page(view, paging, row -> row.name("id"), Select.Key.text("id")))
                    .forEach(payee -> add(payee, IN_THE_LEDGER));
        }
    }

    /** The payee to credit: the ledger's spelling wins a merge, and otherwise the file's first. */
    Name resolve(Name payee, long row) {
        if (choice == ImportOptions.Names.KEEP) {
            return payee;
        }
        if (resolved.size() == REMEMBERED) {
            resolved.clear();
        }
        return resolved.computeIfAbsent(payee, unused -> lookUp(payee, row));
    }

    private Name lookUp(Name payee, long row) {
        Known known = scratch.first(
                        "SELECT name, row FROM payee_names WHERE folded = ? ORDER BY name <> ? LIMIT 1",
                        found -> new Known(new Name(found.getString(1)), found.getLong(2)),
                        fold(payee),
                        payee.value())
                .orElse(null);
        if (known == null) {
            add(payee, row);
            return payee;
        }
        if (choice == null && !known.name().equals(payee)) {
            throw Table.invalid(
                    Refusal.quote(payee) + " differs only in case or spacing from " + Refusal.quote(known.name())
                            + (known.row() == IN_THE_LEDGER ? " in the ledger" : " in row " + known.row())
                            + ". Give the option names=merge if they are one payee, or names=keep if they are two.");
        }
        return known.name();
    }

    private void add(Name payee, long row) {
        scratch.run("INSERT INTO payee_names VALUES (?, ?, ?)", fold(payee), payee.value(), row);
    }

    /** Through upper case, so that ß meets SS and the two Greek sigmas meet. */
    private static String fold(Name name) {
        return SPACES.matcher(name.value())
                .replaceAll(" ")
                .toUpperCase(Locale.ROOT)
                .toLowerCase(Locale.ROOT);
    }
}
