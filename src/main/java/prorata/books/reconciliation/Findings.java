package prorata.books.reconciliation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import prorata.platform.store.StoreFault;
import prorata.refusal.Refusal;

/** Counts every finding, and keeps the first few of each check. */
final class Findings {
    private static final int MAX_SHOWN = 20;
    private static final Logger LOG = LoggerFactory.getLogger(Findings.class);

    private final Map<Check, List<String>> shown = new EnumMap<>(Check.class);
    private final Map<Check, Long> counts = new EnumMap<>(Check.class);
    private final Set<Check> crashed = EnumSet.noneOf(Check.class);

    void add(Check check, String finding) {
        if (counts.merge(check, 1L, Long::sum) <= MAX_SHOWN) {
            shown.computeIfAbsent(check, first -> new ArrayList<>()).add(finding);
        }
    }

    /** Work that throws has proven nothing, so it fails every check that rests on it. The others go on. */
    <T> Optional<T> attempt(Supplier<T> work, Check... checks) {
        try {
            return Optional.of(work.get());
        } catch (CancellationException stopping) {
            throw stopping;
        } catch (RuntimeException e) {
            List<Check> unproven = Arrays.stream(checks).filter(crashed::add).toList();
            if (!unproven.isEmpty()) {
                LOG.atError()
                        .setCause(e instanceof StoreFault ? null : e)
                        .log("The checks {} could not finish: {}", unproven, e.getMessage());
            }
            unproven.forEach(check -> add(check, "The check could not finish: " + Refusal.quote(e) + "."));
            return Optional.empty();
        }
    }

    Report.CheckResult of(Check check) {
        long count = counts.getOrDefault(check, 0L);
        return new Report.CheckResult(
                check,
                count == 0 ? Report.Status.OK : Report.Status.FAILED,
                count,
                List.copyOf(shown.getOrDefault(check, List.of())));
    }
}
