package prorata.rails;

import java.util.List;
import java.util.stream.Stream;
import prorata.support.Answer;
import prorata.support.Client;
import prorata.support.Shop;

/** Makes runs that pay just the payees whom a test names. */
record Payroll(Client api) {
    static final String IBAN = "DE89370400440532013000";
    static final String SEPA = "{'rail':'sepa','iban':'" + IBAN + "'}";
    static final String ACH = "{'rail':'ach','routing':'011000015','account':'123456789012','type':'checking'}";
    static final String ORGANISATION = "{'name':'Bj\u00F6rk & S\u00F8n Records','sepa':{'iban':'NL91ABNA0417164300'},"
            + "'ach':{'routing':'021000021','company_id':'1234567890','bank_name':'First Harbour Bank'}}";

    /** @param payouts in the order in which their payees were given */
    record Run(String id, List<String> payouts, List<String> keys) {
        String path() {
            return "/payout-runs/" + id;
        }
    }

    void organise(String organisation) {
        api.send("PUT", "/organisation", organisation).expect(200);
    }

    /** A new payee who has earned an amount. The name is JSON. */
    String payee(String name, String payTo, String amount, String asset) {
        String payee = Shop.unique("payee");
        api.post(
                        "/distributions",
                        "{'rule':'" + new Shop(api).rule(payee, "100%") + "','asset':'" + asset + "','amount':'"
                                + amount + "'}")
                .expect(201);
        api.send("PATCH", "/payees/" + payee, "{'name':'" + name + "','pay_to':" + payTo + "}")
                .expect(200);
        return payee;
    }

    Run sepa(String... amounts) {
        return run(
                "sepa",
                "EUR",
                Stream.of(amounts)
                        .map(amount -> payee("Ada", SEPA, amount, "EUR"))
                        .toList());
    }

    Run ach(String... amounts) {
        return run(
                "ach",
                "USD",
                Stream.of(amounts)
                        .map(amount -> payee("Ada", ACH, amount, "USD"))
                        .toList());
    }

    /** Afterwards it clears their details, so that no later run takes them. */
    Run run(String rail, String asset, List<String> payees) {
        new Shop(api).settle();
        String id = api.post("/payout-runs", "{'asset':'" + asset + "','rail':'" + rail + "'}")
                .expect(201)
                .id();
        payees.forEach(
                payee -> api.send("PATCH", "/payees/" + payee, "{'pay_to':{}}").expect(200));
        List<Answer> payouts =
                payees.stream().map(payee -> api.get("/payouts?payee=" + payee)).toList();
        return new Run(
                id,
                payouts.stream().map(payout -> payout.at("/data/0/id")).toList(),
                payouts.stream()
                        .map(payout -> payout.at("/data/0/provider_key"))
                        .toList());
    }

    String export(Run run) {
        return api.post(run.path() + "/export").expect(200).body();
    }

    List<String> states(Run run) {
        return run.payouts().stream()
                .map(payout -> api.get("/payouts/" + payout).at("/state"))
                .toList();
    }
}
