package prorata.benchmark;

import java.math.BigDecimal;
import java.time.Instant;
import java.util.StringJoiner;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Supplier;
import prorata.support.Client;
import prorata.support.Shop;

/** The requests that the scenarios are made of. */
final class Work {
    static final int BATCH = 50;
    static final int ACCOUNTS = 50;
    static final int PAYEES = 10_000;

    private Work() {}

    /** Funds the accounts, and puts a three-way rule with no hold in force. */
    static void prepare(Client admin) {
        for (int i = 0; i < ACCOUNTS; i++) {
            admin.post("/transfers", Shop.transfer("world", "account:" + i, "100000000"))
                    .expect(201);
        }
        admin.post("/rules", """
                {'name': 'sales', 'hold': 'PT0S', 'shares': [{'role': 'seller', 'fallback': 'seller', 'share': '70%'},
                 {'payee': 'platform', 'share': '25%'}, {'payee': 'referrer', 'share': '5%'}]}""").expect(201);
    }

    static Request transfer(int accounts) {
        return Request.post("money", "/transfers", "{" + transferFields(accounts));
    }

    static Request transfers() {
        return batch("/transfers/batch", () -> transferFields(ACCOUNTS));
    }

    static Request distribution() {
        return Request.post("money", "/distributions", "{" + saleFields());
    }

    /** Sales by random sellers on one day. */
    static Request sales(Instant occurredAt) {
        return batch(
                "/distributions/batch",
                () -> "\"roles\":{\"seller\":\"seller:" + random(PAYEES) + "\"},\"occurred_at\":\"" + occurredAt + "\","
                        + saleFields());
    }

    static Request accountRead(Instant asOf) {
        String account = "/accounts/account:" + random(ACCOUNTS);
        return switch (random(5)) {
            case 0 -> Request.get("read", account);
            case 1 -> Request.get("read", account + "?as_of=" + asOf);
            case 2 -> Request.get("read", account + "/postings?order=desc");
            case 3 -> Request.get("read", account + "/postings?order=desc&to=" + asOf);
            default -> Request.get("read", "/transfers?order=desc&to=" + asOf);
        };
    }

    /** Half reads and half writes, with a rule proposed now and then. */
    static Request mixed() {
        int choice = random(200);
        if (choice == 0) {
            return Request.post(
                    "governance",
                    "/rules",
                    "{\"name\":\"" + Request.randomKey()
                            + "\",\"shares\":[{\"payee\":\"platform\",\"share\":\"100%\"}]}");
        }
        if (choice < 100) {
            return choice < 50 ? transfer(ACCOUNTS) : distribution();
        }
        return Request.get(
                "read",
                choice < 140
                        ? "/accounts/account:" + random(ACCOUNTS)
                        : choice < 180
                                ? "/payees/platform"
                                : choice < 190
                                        ? "/payees/seller/earnings?order=desc&limit=20"
                                        : "/leaderboard?asset=USD");
    }

    static int random(int bound) {
        return ThreadLocalRandom.current().nextInt(bound);
    }

    private static Request batch(String path, Supplier<String> fields) {
        StringJoiner items = new StringJoiner(",", "{\"items\":[", "]}");
        for (int i = 0; i < BATCH; i++) {
            items.add("{\"idempotency_key\":\"" + Request.randomKey() + "\"," + fields.get());
        }
        return new Request("request", path, items.toString(), BATCH);
    }

    private static String transferFields(int accounts) {
        int from = random(accounts);
        int to = (from + 1 + random(accounts - 1)) % accounts;
        return "\"asset\":\"USD\",\"legs\":[{\"from\":\"account:" + from + "\",\"to\":\"account:" + to
                + "\",\"amount\":\"" + amount() + "\"}]}";
    }

    private static String saleFields() {
        return "\"rule\":\"sales\",\"asset\":\"USD\",\"amount\":\"" + amount() + "\"}";
    }

    private static BigDecimal amount() {
        return BigDecimal.valueOf(1 + random(10_000), 2);
    }
}
