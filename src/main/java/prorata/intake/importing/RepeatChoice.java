package prorata.intake.importing;

import static java.util.Objects.requireNonNullElse;

import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import prorata.intake.salesfile.Remark;
import prorata.intake.salesfile.SalesFile;
import prorata.intake.salesfile.Warning;
import prorata.platform.table.Table;
import prorata.platform.value.Id;

/** Does with each repeat what the option {@code repeats} says. */
final class RepeatChoice {
    private final ImportOptions.Repeats choice;
    private final SalesFile file;
    private final HeldRows held;
    private final Set<Id> overlaps;
    private RepeatedRows.@Nullable Repeat first;
    private long count;

    /** @param overlaps gains the imports whose rows are skipped */
    RepeatChoice(ImportOptions options, SalesFile file, HeldRows held, Set<Id> overlaps) {
        this.choice = requireNonNullElse(options.repeats(), ImportOptions.Repeats.POST);
        this.file = file;
        this.held = held;
        this.overlaps = overlaps;
    }

    void apply(RepeatedRows.Repeat repeat) {
        if (count++ == 0) {
            first = repeat;
        }
        if (choice == ImportOptions.Repeats.SKIP) {
            held.drop(repeat.row());
            if (repeat.isOfImport()) {
                overlaps.add(repeat.importId());
            }
        } else if (choice == ImportOptions.Repeats.FAIL) {
            file.faults()
                    .add(
                            repeat.row(),
                            file.layout().referenceColumn(),
                            Table.invalid("The row looks like a repeat of " + repeat.earlier()
                                    + ". Give repeats=skip if it is one, or repeats=post if it is not."));
        }
    }

    @Nullable
    Remark skipped() {
        return first == null || choice != ImportOptions.Repeats.SKIP
                ? null
                : new Remark("a repeat of an earlier sale or refund", count, first.row());
    }

    Optional<Warning> warning() {
        if (first == null || choice != ImportOptions.Repeats.POST) {
            return Optional.empty();
        }
        return Optional.of(
                new Warning(
                        Warning.Code.POSSIBLE_REPEATS,
                        count,
                        "Row " + first.row() + " looks like a repeat of " + first.earlier()
                                + (count == 1 ? "" : ", and is the first of " + count + " such rows")
                                + ". Give repeats=skip to leave repeats out, or name a column that changes between exports in ignore."));
    }
}
