package prorata.support;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The everyday steps of a test's story, in USD. They expect success, and PRORATA_APPROVALS=0. */
public record Shop(Client api) {
    private static final AtomicInteger NAMES = new AtomicInteger();

    /** A name that no other test has. */
    public static String unique(String stem) {
        return stem + "-" + NAMES.incrementAndGet();
    }

    /** Puts a new rule with no hold in force, from pairs of payee and share, and gives its name. */
    public String rule(String... payeesAndShares) {
        return ruleWith("'hold':'PT0S'", payeesAndShares);
    }

    public String ruleWith(String fields, String... payeesAndShares) {
        String name = unique("rule");
        api.post("/rules", "{'name':'" + name + "'," + fields + ",'shares':" + shares(payeesAndShares) + "}")
                .expect(201);
        return name;
    }

    public static String shares(String... payeesAndShares) {
        return IntStream.range(0, payeesAndShares.length / 2)
                .mapToObj(
                        i -> "{'payee':'" + payeesAndShares[2 * i] + "','share':'" + payeesAndShares[2 * i + 1] + "'}")
                .collect(Collectors.joining(",", "[", "]"));
    }

    public static String sale(String rule, String amount) {
        return "{'rule':'" + rule + "','asset':'USD','amount':'" + amount + "'}";
    }

    public static String transfer(String from, String to, String amount) {
        return "{'asset':'USD','legs':[{'from':'" + from + "','to':'" + to + "','amount':'" + amount + "'}]}";
    }

    public Answer sell(String rule, String amount) {
        return api.post("/distributions", sale(rule, amount)).expect(201);
    }

    public Answer settle() {
        return api.post("/settlements").expect(200);
    }

    /** A new payee who has earned an amount, which is available. */
    public String payeeWith(String amount) {
        String payee = unique("payee");
        sell(rule(payee, "100%"), amount);
        settle();
        return payee;
    }

    /** A new account that holds an amount. */
    public String accountWith(String amount) {
        String account = unique("account");
        api.post("/transfers", transfer("world", account, amount)).expect(201);
        return account;
    }

    public String balance(String account) {
        return api.get("/accounts/" + Client.encode(account)).expect(200).at("/balances/USD");
    }

    /** @param pocket such as pending, available or paid_out */
    public String balance(String payee, String pocket) {
        return api.get("/payees/" + Client.encode(payee)).expect(200).at("/balances/USD/" + pocket);
    }

    /** The newest entry, whose hash covers the whole journal. */
    public String head() {
        return api.get("/entries?order=desc&limit=1").expect(200).at("/data");
    }

    /** @param fields more of the request, each followed by a comma */
    public Answer refund(String sale, String fields) {
        return api.post("/clawbacks", "{'distribution':'" + sale + "'," + fields + "'reason':'refund'}");
    }

    /** A payee's balances in the order of the pockets asked for. */
    public List<String> balances(String payee, String... pockets) {
        return Arrays.stream(pockets).map(pocket -> balance(payee, pocket)).toList();
    }
}
