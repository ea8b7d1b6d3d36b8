package prorata.intake.sheet;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import prorata.intake.salesfile.Fault;
import prorata.intake.salesfile.Faults;
import prorata.platform.table.Table;
import prorata.platform.web.JsonAnswers;
import prorata.platform.web.Problem;

/** A sheet that changed nothing, because of these rows. */
public final class BadSheet extends RuntimeException {
    private static final int NAMED_IN_DETAIL = 20;

    /** @param faults those of the earliest rows, of the {@code failed} in all */
    private record Rejection(@JsonUnwrapped Problem problem, long failed, List<Fault> faults) {}

    private final long failed;
    private final transient List<Fault> faults;

    private BadSheet(long failed, List<Fault> faults) {
        super(
                "The sheet has " + (failed == 1 ? "a fault" : failed + " faults") + ", so nothing was changed.",
                null,
                false,
                false);
        this.failed = failed;
        this.faults = faults;
    }

    static void requireNone(Faults faults) {
        if (faults.count() > 0) {
            throw new BadSheet(faults.count(), faults.earliest());
        }
    }

    BadSheet reworded(UnaryOperator<String> words) {
        return new BadSheet(
                failed,
                faults.stream()
                        .map(fault -> new Fault(fault.row(), fault.column(), fault.code(), words.apply(fault.cause())))
                        .toList());
    }

    public long failed() {
        return failed;
    }

    public List<Fault> faults() {
        return faults;
    }

    void send(HttpServletResponse response) throws IOException {
        Problem problem = Problem.of(Table.invalid(faults.stream()
                .limit(NAMED_IN_DETAIL)
                .map(Fault::describe)
                .collect(Collectors.joining(
                        " ", getMessage() + " ", failed > NAMED_IN_DETAIL ? " See faults for more." : ""))));
        response.setStatus(problem.status());
        JsonAnswers.send(response, Problem.MEDIA_TYPE, new Rejection(problem, failed, faults));
    }
}
