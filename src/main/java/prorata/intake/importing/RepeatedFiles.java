package prorata.intake.importing;

import java.util.List;
import java.util.Objects;
import prorata.intake.importing.Import.ImportState;
import prorata.platform.store.View;
import prorata.platform.table.Table;
import prorata.platform.value.Id;
import prorata.refusal.Refusal;

/** Catches the mistakes that would give a whole file's sales new identities, which no check of single rows can. */
final class RepeatedFiles {
    private RepeatedFiles() {}

    /** The imports that have posted something like this file, or are posting it. */
    static List<StoredImport> similarTo(View view, CheckedFile file) {
        return ImportTable.similarTo(view, file.plan().fingerprint()).stream()
                .filter(earlier -> earlier.state() == ImportState.RUNNING
                        || earlier.progress().inLedger() > 0)
                .toList();
    }

    /** Refuses a file with rows to post, if one of those imports has them under other identities. */
    static void requireNew(CheckedFile file, List<StoredImport> similar) {
        if (file.plan().batches() > 0) {
            similar.forEach(earlier -> compare(file, earlier.plan(), earlier.id()));
        }
    }

    private static void compare(CheckedFile file, PostingPlan earlier, Id id) {
        Fingerprint own = file.plan().fingerprint();
        Fingerprint other = earlier.fingerprint();
        boolean sameFeed = Objects.equals(file.plan().feed(), earlier.feed());
        boolean sameValues =
                own.meaning().equals(other.meaning()) || own.spelling().equals(other.spelling());
        if (sameValues && !sameFeed) {
            throw Table.invalid("This file was already imported "
                    + (earlier.feed() == null ? "with no feed" : "under the feed " + Refusal.quote(earlier.feed()))
                    + " (import " + id + "), and another feed would post it twice. Use the same feed.");
        }
        if (sameValues && !Objects.equals(own.ids(), other.ids())) {
            throw Table.invalid("This file was already imported with other ids (import " + id
                    + "), and these would post it twice. Give the option id as then, and use the original export.");
        }
        if (!sameValues && sameFeed && isEditedCopy(file, other)) {
            throw Table.invalid("This file has the same amounts, days, references and payees as import " + id
                    + ", but other columns or values, so it looks like an edited copy that would be posted twice."
                    + " Use the original export; or, if these really are other sales,"
                    + " give the option date or reference to tell them apart, or a feed of their own.");
        }
    }

    /** Of two files with the same money and other values, whether the likeness is more than chance. */
    private static boolean isEditedCopy(CheckedFile file, Fingerprint other) {
        Fingerprint own = file.plan().fingerprint();
        boolean many = file.plan().rows() >= Fingerprint.TOO_MANY_FOR_CHANCE;
        if (own.ids() != null && other.ids() != null) {
            return many && !own.ids().equals(other.ids());
        }
        return many
                || own.hasDaysAndReferences()
                || file.progress().alreadyImported() > 0
                || !own.columns().equals(other.columns());
    }
}
