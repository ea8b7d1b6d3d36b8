package prorata.faults;

import static org.assertj.core.api.Assertions.assertThat;

import prorata.support.Answer;
import prorata.support.Client;

/** What every fault must give, and how every proof ends. */
final class Verdicts {
    private Verdicts() {}

    static void requireUnavailable(Answer answer) {
        answer.refused(503, "unavailable");
        assertThat(answer.header("Retry-After")).isEqualTo("5");
    }

    static void requireReconciled(Client admin) {
        Answer report = admin.post("/reconciliations").expect(201);
        assertThat(report.at("/status")).as(report.body()).isEqualTo("ok");
    }
}
