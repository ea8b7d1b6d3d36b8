package prorata.intake.matching;

import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;
import prorata.intake.matching.MatchLine.MatchStatus;
import prorata.intake.salesfile.Remark;
import prorata.intake.salesfile.Warning;
import prorata.platform.value.Id;
import prorata.platform.value.Name;
import prorata.platform.value.Resource;

/**
 * @param matched this and the next three count references, each in one asset
 * @param warnings absent if there are none
 * @param from with {@code to}, the period in which distributions that the file lacks were looked for
 * @param lines the first 500, with the matches last; left out of a list
 */
public record StatementMatch(
        Id id,
        long matched,
        long differs,
        long onlyInFile,
        long onlyInLedger,
        SortedMap<String, MatchTotals> totals,
        long rows,
        long skipped,
        List<Remark> skippedRows,
        List<Remark> otherRows,
        @Nullable List<Warning> warnings,
        @Nullable Instant from,
        @Nullable Instant to,
        @Nullable String preset,
        @Nullable String fileName,
        Name principal,
        Instant createdAt,
        @Nullable List<MatchLine> lines)
        implements Resource {
    public record MatchTotals(BigDecimal file, BigDecimal ledger, BigDecimal difference) {
        MatchTotals plus(MatchTotals other) {
            return new MatchTotals(file.add(other.file), ledger.add(other.ledger), difference.add(other.difference));
        }
    }

    long count(MatchStatus status) {
        return switch (status) {
            case DIFFERS -> differs;
            case ONLY_IN_FILE -> onlyInFile;
            case ONLY_IN_LEDGER -> onlyInLedger;
            case MATCHED -> matched;
        };
    }

    StatementMatch with(Id newId, @Nullable List<MatchLine> firstLines) {
        return new StatementMatch(
                newId,
                matched,
                differs,
                onlyInFile,
                onlyInLedger,
                totals,
                rows,
                skipped,
                skippedRows,
                otherRows,
                warnings,
                from,
                to,
                preset,
                fileName,
                principal,
                createdAt,
                firstLines);
    }
}
