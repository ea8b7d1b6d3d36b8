package prorata.books.reconciliation;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import prorata.platform.store.ChainHead;
import prorata.platform.value.Words;

/**
 * What one run of the checks found.
 *
 * @param head the journal is proven up to this entry
 * @param warnings work that is late or waits for a person; they do not fail the run
 */
public record Report(
        Status status,
        ChainHead head,
        ChainHead auditHead,
        List<CheckResult> checks,
        List<String> warnings,
        Instant startedAt,
        Instant finishedAt) {
    public enum Status {
        OK,
        FAILED
    }

    /** @param findings the first 20 of {@code findingCount} */
    public record CheckResult(Check name, Status status, long findingCount, List<String> findings) {}

    public boolean passed() {
        return status == Status.OK;
    }

    /** The first that casts doubt on a balance, which stalled work does not. */
    Optional<String> findingInTheBooks() {
        return checks.stream()
                .filter(check -> check.name() != Check.STALLED_WORK)
                .flatMap(check -> check.findings().stream())
                .findFirst();
    }

    /** The findings that are shown, each after the name of its check. */
    public List<String> findings() {
        return checks.stream()
                .flatMap(check -> check.findings().stream().map(finding -> Words.of(check.name()) + ": " + finding))
                .toList();
    }
}
