package prorata.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static prorata.simulation.Documents.object;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import tools.jackson.databind.JsonNode;

/** Outside workers. Which payout a claim gets is the server's choice, among those that the model says may be claimed. */
final class WorkerModel {
    private static final Duration FROZEN_RECHECK = Duration.ofSeconds(30);
    private static final List<Duration> LEASES =
            List.of(Duration.ofSeconds(30), Duration.ofMinutes(10), Duration.ofHours(1));

    private record Lease(String token, Payment payment, Bank.Order order) {}

    private final Dice dice;
    private final Books books;
    private final Wire wire;
    private final Bank bank;
    private final PayoutModel payouts;
    private final Sample<Lease> leases;

    WorkerModel(Dice dice, Books books, Wire wire, Bank bank, PayoutModel payouts) {
        this.dice = dice;
        this.books = books;
        this.wire = wire;
        this.bank = bank;
        this.payouts = payouts;
        this.leases = new Sample<>(dice);
    }

    String claim() {
        Duration lease = dice.pick(LEASES);
        Wire.Response response = wire.send("POST", "/work/claim", object("lease", lease));
        followCuts();
        List<Payment> claimable = claimable();
        if (response.status() == 204) {
            assertThat(claimable.stream()
                            .filter(payment ->
                                    payment.attempt.putOffUntil == null || books.hasCome(payment.attempt.putOffUntil))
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
        Attempt attempt = payment.attempt;
        if (payment.is("held")) {
            assertThat(payment.debt())
                    .as("what should have been cut from " + payment.path())
                    .isZero();
            payouts.enter(payment, "processing");
        }
        attempt.claims++;
        attempt.token = answer.get("token").asString();
        attempt.claimableAt = books.now.plus(lease);
        Bank.Order order = Bank.Order.of(answer.get("payout"));
        leases.add(new Lease(attempt.token, payment, order));
        if (dice.percent(50)) {
            bank.take(order);
        }
        Documents.requireMatch(object("provider_key", attempt.providerKey, "payout", payment.expected()), answer);
        return Referee.DONE;
    }

    /** A worker whose lease is live sends the order, perhaps again, and reports what the bank says. */
    Optional<Request> ack() {
        return someLease().map(lease -> {
            Payment payment = lease.payment;
            Bank.Transfer transfer = ifLive(lease).isRefused() ? null : bank.take(lease.order);
            String outcome = transfer == null ? "failed" : transfer.notices().get(0);
            String key = !payment.earlierAttempts.isEmpty() && dice.percent(40)
                    ? dice.pick(payment.earlierAttempts).providerKey
                    : dice.maybe(50, lease.order.providerKey());
            Notice notice = new Notice(payment, outcome, key, transfer == null ? null : transfer.referenceOf(outcome));
            return Request.action(
                    "/work/" + lease.token + "/ack",
                    notice.json().put("outcome", outcome),
                    // With no key the lease stands for it, whatever the reference.
                    () -> ifLive(lease)
                            .refuseIf(key != null && notice.isStale(), "stale_attempt")
                            .then(payment, () -> notice.record(payouts)));
        });
    }

    Optional<Request> abandon() {
        Duration delay = dice.percent(70) ? Duration.ZERO : dice.pick(LEASES);
        return someLease()
                .map(lease -> Request.action(
                        "/work/" + lease.token + "/abandon",
                        object("delay", delay),
                        () -> ifLive(lease).then(lease.payment, () -> {
                            lease.payment.attempt.token = null;
                            lease.payment.attempt.claimableAt = books.now.plus(delay);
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
            Attempt attempt = lease.payment.attempt;
            attempt.claimableAt = Collections.max(List.of(attempt.claimableAt, books.now.plus(longer)));
            Documents.requireMatch(
                    object("expires_at", attempt.claimableAt),
                    response.expect(200).json());
            return Referee.DONE;
        });
    }

    /** A claim cuts the payouts that it comes across. The audit log says which those were, and in what order. */
    private void followCuts() {
        List<Payment> indebted =
                claimable().stream().filter(payment -> payment.debt() > 0).toList();
        if (indebted.isEmpty()) {
            return;
        }
        JsonNode latest = wire.get("/audit?order=desc&limit=100").json().get("data");
        for (int i = latest.size() - 1; i >= 0; i--) {
            JsonNode record = latest.get(i);
            for (Payment payment : indebted) {
                if (record.get("action").asString().equals("payout.cancelled")
                        && record.get("subject").asString().equals("payout:" + payment.id)) {
                    assertThat(payment.debt())
                            .as("the cut of " + payment.path())
                            .isPositive();
                    books.reached.add(Milestone.CUT_AT_A_CLAIM);
                    payouts.cut(payment);
                }
            }
        }
    }

    private Optional<Lease> someLease() {
        return leases.pickMostly(lease -> !ifLive(lease).isRefused());
    }

    private List<Payment> claimable() {
        List<Payment> claimable = new ArrayList<>();
        for (Payment payment : payouts.underWay) {
            Attempt attempt = payment.attempt;
            if (books.payoutsPaused
                    || payment.is("needs_review")
                    || !payment.method.equals("worker")
                    || !books.hasCome(attempt.claimableAt)
                    || attempt.claims == PayoutModel.MAX_CLAIMS) {
                continue;
            }
            if (books.frozen.contains(payment.payee)) {
                attempt.putOffUntil =
                        Collections.max(List.of(books.orNow(attempt.putOffUntil), books.now.plus(FROZEN_RECHECK)));
            } else {
                claimable.add(payment);
            }
        }
        return claimable;
    }

    private Plan ifLive(Lease lease) {
        Attempt attempt = lease.payment.attempt;
        return new Plan()
                .refuseIf(!lease.token.equals(attempt.token) || books.hasCome(attempt.claimableAt), "lease_expired");
    }
}
