package prorata.support;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.math.BigDecimal;
import java.security.GeneralSecurityException;
import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Supplier;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import tools.jackson.databind.node.ObjectNode;

/** Makes things happen at a {@link StripeServer}, and keeps the events and the balance report that Stripe would make of them. */
public final class StripeShop {
    public final List<String> events = new ArrayList<>();

    private final StripeServer stripe;
    private final Clock clock;
    private final Supplier<Client> api;
    private final List<String> report = new ArrayList<>();
    private BigDecimal net = new BigDecimal("0.00");

    public StripeShop(StripeServer stripe, TestLedger ledger) {
        this(stripe, ledger.clock, ledger::admin);
    }

    public StripeShop(StripeServer stripe, Clock clock, Supplier<Client> api) {
        this.stripe = stripe;
        this.clock = clock;
        this.api = api;
    }

    /** A charge in USD that has its balance transaction. The metadata are pairs of key and value. */
    public ObjectNode charge(long cents, long fee, String... metadata) {
        ObjectNode charge = unsettledCharge("usd", cents, metadata);
        settle(charge, fee);
        return charge;
    }

    public ObjectNode unsettledCharge(String currency, long units, String... metadata) {
        ObjectNode charge = stripe.create("charge", "ch")
                .put("amount", units)
                .put("currency", currency)
                .put("captured", true)
                .put("status", "succeeded")
                .putNull("balance_transaction");
        ObjectNode pairs = charge.putObject("metadata");
        for (int i = 0; i < metadata.length; i += 2) {
            pairs.put(metadata[i], metadata[i + 1]);
        }
        event("charge.succeeded", charge);
        return charge;
    }

    public void settle(ObjectNode charge, long fee) {
        charge.set(
                "balance_transaction",
                transaction(charge, "charge", charge.get("amount").asLong() - fee)
                        .get("id"));
        event("charge.updated", charge);
    }

    public ObjectNode refund(ObjectNode charge, long units) {
        ObjectNode refund = stripe.create("refund", "re").put("amount", units).put("status", "succeeded");
        refund.set("charge", charge.get("id"));
        refund.set("balance_transaction", transaction(charge, "refund", -units).get("id"));
        event("refund.created", refund);
        event("charge.refunded", charge);
        return refund;
    }

    public void fail(ObjectNode charge, ObjectNode refund) {
        refund.put("status", "failed")
                .set(
                        "failure_balance_transaction",
                        transaction(
                                        charge,
                                        "refund_failure",
                                        refund.get("amount").asLong())
                                .get("id"));
        event("refund.failed", refund);
    }

    public ObjectNode dispute(ObjectNode charge, long fee) {
        ObjectNode dispute = stripe.create("dispute", "du");
        dispute.set("charge", charge.get("id"));
        dispute.putArray("balance_transactions")
                .add(transaction(charge, "dispute", -charge.get("amount").asLong() - fee));
        event("charge.dispute.created", dispute);
        event("charge.dispute.funds_withdrawn", dispute);
        return dispute;
    }

    public void win(ObjectNode charge, ObjectNode dispute) {
        dispute.withArrayProperty("balance_transactions")
                .add(transaction(
                        charge, "dispute_reversal", charge.get("amount").asLong()));
        event("charge.dispute.funds_reinstated", dispute);
    }

    public String event(String type, ObjectNode object) {
        ObjectNode event = stripe.create("event", "evt").put("type", type);
        event.putObject("data").set("object", object.deepCopy());
        events.add(event.toPrettyString());
        return event.toPrettyString();
    }

    /** For charges in USD. It has a column seller, from their role.seller. */
    public byte[] report() {
        return ("balance_transaction_id,created_utc,currency,net,reporting_category,charge_id,seller\n"
                        + String.join("", report))
                .getBytes(UTF_8);
    }

    public BigDecimal net() {
        return net;
    }

    /** Sends the events so far, and forgets them. */
    public void deliver() {
        events.forEach(event -> send(event).expect(200));
        events.clear();
    }

    public Answer send(String body) {
        return send(body, signature(body, StripeServer.SECRET, clock.instant()));
    }

    public Answer send(String body, String signature) {
        return api.get()
                .withKey(null)
                .send("POST", "/stripe/events", body.getBytes(UTF_8), "Stripe-Signature", signature);
    }

    public static String signature(String body, String secret, Instant time) {
        try {
            Mac mac = Mac.getInstance("HmacSHA256");
            mac.init(new SecretKeySpec(secret.getBytes(UTF_8), "HmacSHA256"));
            return "t=" + time.getEpochSecond() + ",v1="
                    + HexFormat.of().formatHex(mac.doFinal((time.getEpochSecond() + "." + body).getBytes(UTF_8)));
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
    }

    private ObjectNode transaction(ObjectNode charge, String category, long units) {
        ObjectNode transaction =
                stripe.create("balance_transaction", "txn").put("net", units).put("reporting_category", category);
        transaction.set("currency", charge.get("currency"));
        BigDecimal amount = BigDecimal.valueOf(units, 2);
        net = net.add(amount);
        report.add(String.join(
                        ",",
                        transaction.get("id").asString(),
                        clock.instant().toString().replace("T", " ").replace("Z", ""),
                        "usd",
                        amount.toPlainString(),
                        category,
                        charge.get("id").asString(),
                        charge.get("metadata").path("role.seller").asString(""))
                + "\n");
        return transaction;
    }
}
