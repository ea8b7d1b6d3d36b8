package prorata.cli;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.Set;
import prorata.intake.salesfile.Fault;
import prorata.intake.sheet.BadSheet;
import prorata.intake.sheet.SheetChange;
import prorata.ledger.catalogue.Alteration;
import prorata.ledger.catalogue.CatalogueChange;
import prorata.ledger.catalogue.Difference;
import prorata.platform.json.Json;
import prorata.platform.value.Words;
import prorata.refusal.Code;

/** Prints what became of a split sheet. */
record SheetReport(String file, boolean dryRun, boolean json) {
    private static final int ITEMS_PRINTED = 20;

    private record Rejected(Code code, long failed, List<Fault> faults) {}

    void print(SheetChange sent) {
        if (json) {
            JsonOption.printJson(dryRun ? Json.without(Set.of("id"), sent) : sent);
            return;
        }
        CatalogueChange change = sent.change();
        System.out.println(file + ": " + change.added() + " new, " + change.changed() + " changed, "
                + change.unchanged() + " unchanged " + (dryRun ? "(dry run)" : "(change " + change.id() + ")"));
        requireNonNull(change.differences()).stream().limit(ITEMS_PRINTED).forEach(SheetReport::print);
        int others = change.added() + change.changed() - ITEMS_PRINTED;
        if (others > 0) {
            System.out.println("  and " + others + " more.");
        }
        sent.warnings().forEach(warning -> complain("warning (" + Words.of(warning.code()) + "): " + warning.detail()));
        System.out.println(dryRun ? "Nothing was stored." : whatNext(change));
    }

    void print(BadSheet bad) {
        if (json) {
            JsonOption.printJson(new Rejected(Code.INVALID_FILE, bad.failed(), bad.faults()));
        } else {
            bad.faults().forEach(fault -> complain(fault.describe()));
        }
        complain(String.valueOf(bad.getMessage()));
    }

    private static void print(Difference difference) {
        System.out.println("  " + (difference.before() == null ? "New: " : "Changed: ")
                + difference.after().id());
        for (Alteration part : Alteration.of(difference)) {
            System.out.println(("    " + part.what() + ": " + requireNonNullElse(part.after(), "none")
                            + (difference.before() == null
                                    ? ""
                                    : " (was " + requireNonNullElse(part.before(), "none") + ")"))
                    .replaceAll("\\p{Cc}", " "));
        }
    }

    private static String whatNext(CatalogueChange change) {
        return switch (change.state()) {
            case PROPOSED -> "It awaits approval, on the console's page /catalogue/changes/" + change.id() + ".";
            case APPLYING -> "Its new splits start at " + change.activatesAt() + "; the rest is in force.";
            case APPLIED ->
                change.unchanged() == change.items() ? "The catalogue already says this." : "It is in force.";
            case REJECTED -> "It has been rejected.";
        };
    }

    private void complain(String text) {
        System.err.println("prorata: " + file + ": " + text);
    }
}
