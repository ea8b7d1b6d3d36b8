package prorata.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static prorata.simulation.Documents.object;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import tools.jackson.databind.JsonNode;

/** Outside workers. Which payout a claim gets is the server's choice, among those that the model says may be claimed. */
final class WorkerModel {
    private static final Duration FROZEN_RECHECK = Duration.ofSeconds(30);
    private static final List<Duration> LEASES =
            List.of(Duration.ofSeconds(30), Duration.ofMinutes(10), Duration.ofHours(1));

    private record Lease(String token, Payment payment) {}

    private final Dice dice;
    private final Books books;
    private final Wire wire;
    private final PayoutModel payouts;
    private final Sample<Lease> leases;
    private final Set<String> providerKeys = new HashSet<>();

    WorkerModel(Dice dice, Books books, Wire wire, PayoutModel payouts) {
        this.dice = dice;
        this.books = books;
        this.wire = wire;
        this.payouts = payouts;
        this.leases = new Sample<>(dice);
    }

    String claim() {
        List<Payment> claimable = claimable();
        Duration lease = dice.pick(LEASES);
        Wire.Response response = wire.send("POST", "/work/claim", object("lease", lease));
        if (response.status() == 204) {
            assertThat(claimable.stream()
                            .filter(payment -> payment.execution.putOffUntil == null
                                    || books.hasCome(payment.execution.putOffUntil))
                            .map(Thing::path))
                    .as("payouts that the claim should have offered")
                    .isEmpty();
            return "idle";
        }
        JsonNode answer = response.expect(200).json();
        Payment payment = claimable.stream()
                .filter(candidate -> candidate.id.equals(answer.at("/payout/id").asString()))
                .findFirst()
                .orElseThrow(() -> new AssertionError("The model says that this payout cannot be claimed: " + answer));
        Payment.Execution execution = payment.execution;
        if (payment.is("held")) {
            execution.providerKey = answer.get("provider_key").asString();
            assertThat(providerKeys.add(execution.providerKey))
                    .as("each execution has a new provider key")
                    .isTrue();
            payouts.enter(payment, "processing");
        }
        execution.attempts++;
        execution.token = answer.get("token").asString();
        execution.claimableAt = books.now.plus(lease);
        leases.add(new Lease(execution.token, payment));
        Documents.requireMatch(object("provider_key", execution.providerKey, "payout", payment.expected()), answer);
        return Referee.DONE;
    }

    Optional<Request> ack() {
        String outcome = dice.pick(List.of("completed", "completed", "failed"));
        return someLease()
                .map(lease -> Request.action(
                        "/work/" + lease.token + "/ack",
                        object("outcome", outcome),
                        () -> ifLive(lease).then(lease.payment, () -> payouts.enter(lease.payment, outcome))));
    }

    Optional<Request> abandon() {
        Duration delay = dice.percent(70) ? Duration.ZERO : dice.pick(LEASES);
        return someLease()
                .map(lease -> Request.action(
                        "/work/" + lease.token + "/abandon",
                        object("delay", delay),
                        () -> ifLive(lease).then(lease.payment, () -> {
                            lease.payment.execution.token = null;
                            lease.payment.execution.claimableAt = books.now.plus(delay);
                            payouts.catchUp(lease.payment);
                        })));
    }

    Optional<String> renew() {
        Duration longer = dice.pick(LEASES);
        return someLease().map(lease -> {
            Plan plan = ifLive(lease);
            Wire.Response response = wire.send("POST", "/work/" + lease.token + "/renew", object("lease", longer));
            if (plan.isRefused()) {
                return Referee.refused(plan, response.status(), response.json());
            }
            Payment.Execution execution = lease.payment.execution;
            execution.claimableAt = Collections.max(List.of(execution.claimableAt, books.now.plus(longer)));
            Documents.requireMatch(
                    object("expires_at", execution.claimableAt),
                    response.expect(200).json());
            return Referee.DONE;
        });
    }

    private Optional<Lease> someLease() {
        return leases.pickMostly(lease -> !ifLive(lease).isRefused());
    }

    private List<Payment> claimable() {
        List<Payment> claimable = new ArrayList<>();
        for (Payment payment : payouts.underWay) {
            Payment.Execution execution = payment.execution;
            if (books.payoutsPaused
                    || !payment.method.equals("worker")
                    || !books.hasCome(execution.claimableAt)
                    || execution.attempts == PayoutModel.MAX_ATTEMPTS) {
                continue;
            }
            if (books.frozen.contains(payment.payee)) {
                execution.putOffUntil =
                        Collections.max(List.of(books.orNow(execution.putOffUntil), books.now.plus(FROZEN_RECHECK)));
            } else {
                claimable.add(payment);
            }
        }
        return claimable;
    }

    private Plan ifLive(Lease lease) {
        Payment.Execution execution = lease.payment.execution;
        return new Plan()
                .refuseIf(
                        !lease.token.equals(execution.token) || books.hasCome(execution.claimableAt), "lease_expired");
    }
}
