package prorata.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.ToLongFunction;
import prorata.books.importing.Import;
import prorata.books.salesfile.Remark;
import prorata.platform.json.Json;
import prorata.platform.value.Words;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/** Prints what the import command did: text as each file ends, or one JSON document after the last. */
final class ImportReport {
    private static final int FAULTS_PRINTED = 10;

    private record Refused(String file, Code code, String detail) {}

    /** The sums over several files, under the names that one import has. The state is the worst of theirs. */
    private record Sums(
            Import.ImportState state,
            long rows,
            long distributed,
            long refunded,
            long skipped,
            long alreadyImported,
            long failed,
            Map<String, Import.ImportTotals> totals,
            List<Object> imports,
            List<Refused> refused) {}

    private final boolean dryRun;
    private final boolean json;
    private final List<Import> imports = new ArrayList<>();
    private final List<Refused> refused = new ArrayList<>();

    ImportReport(boolean dryRun, boolean json) {
        this.dryRun = dryRun;
        this.json = json;
    }

    void add(String file, Import outcome) {
        imports.add(outcome);
        if (!json) {
            System.out.println(file + ": " + Words.of(outcome.state()).replace('_', ' ')
                    + (dryRun ? " (dry run)" : " (import " + outcome.id() + ")")
                    + (outcome.preset() == null ? "" : ", preset " + outcome.preset()));
            if (outcome.state() == Import.ImportState.REJECTED) {
                System.out.println(
                        "  " + outcome.failed() + " of " + outcome.rows() + " rows are bad, so nothing was posted.");
            } else {
                print(sum(List.of(outcome)));
                outcome.skippedRows().forEach(remark -> print("Skipped", remark));
                outcome.otherRows().stream()
                        .filter(remark -> !remark.reason().equals("blank"))
                        .forEach(remark -> print("Not data", remark));
            }
        }
        outcome.faults().stream()
                .limit(FAULTS_PRINTED)
                .forEach(fault -> System.err.println("prorata: " + file + ": " + fault.describe()));
        if (outcome.failed() > FAULTS_PRINTED) {
            System.err.println("prorata: " + file + ": and " + (outcome.failed() - FAULTS_PRINTED)
                    + " more; --json lists the first " + Import.FAULTS_SHOWN + ".");
        }
    }

    void addRefusal(String file, Refusal refusal) {
        refused.add(new Refused(file, refusal.code(), refusal.detail()));
        System.err.println("prorata: " + file + ": " + refusal.detail());
    }

    /** Says whether every row of every file was taken. */
    boolean finish() {
        Sums sums = sum(imports);
        boolean several = imports.size() + refused.size() > 1;
        if (json) {
            Object result = several
                    ? sums
                    : imports.isEmpty() ? refused.get(0) : sums.imports().get(0);
            System.out.writeBytes((Json.pretty(result) + "\n").getBytes(UTF_8));
            System.out.flush();
        } else if (several) {
            long left = refused.size()
                    + imports.stream()
                            .filter(each -> each.state() == Import.ImportState.REJECTED)
                            .count();
            System.out.println("All " + (imports.size() + refused.size()) + " files"
                    + (left == 0 ? ":" : ", of which " + left + " not imported:"));
            print(sums);
        }
        return sums.state() == Import.ImportState.COMPLETED;
    }

    private Sums sum(List<Import> some) {
        Map<String, Import.ImportTotals> totals = new TreeMap<>();
        some.forEach(
                each -> each.totals().forEach((asset, more) -> totals.merge(asset, more, Import.ImportTotals::plus)));
        Import.ImportState worst = some.stream()
                .map(Import::state)
                .max(Comparator.naturalOrder())
                .filter(state -> refused.isEmpty())
                .orElse(Import.ImportState.REJECTED);
        return new Sums(
                worst,
                sum(some, Import::rows),
                sum(some, Import::distributed),
                sum(some, Import::refunded),
                sum(some, Import::skipped),
                sum(some, Import::alreadyImported),
                sum(some, Import::failed),
                totals,
                some.stream()
                        .map(each -> dryRun ? Json.without(Set.of("id"), each) : each)
                        .toList(),
                refused);
    }

    private static long sum(List<Import> some, ToLongFunction<Import> count) {
        return some.stream().mapToLong(count).sum();
    }

    private static void print(Sums sums) {
        System.out.println("  " + sums.rows() + " rows: " + sums.distributed() + " distributed, " + sums.refunded()
                + " refunded, " + sums.skipped() + " skipped, " + sums.alreadyImported() + " already imported"
                + (sums.failed() == 0 ? "" : ", " + sums.failed() + " failed"));
        sums.totals()
                .forEach((asset, totals) -> System.out.println(
                        "  " + asset + ": sales " + totals.sales().toPlainString() + ", refunds "
                                + totals.refunds().toPlainString() + ", net "
                                + totals.net().toPlainString()));
    }

    private static void print(String heading, Remark remark) {
        System.out.println("  " + heading + ": " + remark.reason() + " ("
                + (remark.rows() == 1 ? "row " : remark.rows() + " rows, the first is ") + remark.firstRow() + ")");
    }
}
