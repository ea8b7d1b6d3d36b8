package prorata.books.period;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.stream.Collectors;
import prorata.books.statement.StatementLine;
import prorata.platform.value.Name;
import prorata.support.Answer;
import prorata.support.Client;
import prorata.support.Shop;
import prorata.support.TestLedger;

/** The steps of a label's year, in USD, and ways to read its statements. */
record Label(TestLedger ledger) {
    private static final List<String> FIGURES = List.of(
            "opening",
            "earned",
            "refunded",
            "corrected",
            "recouped",
            "adjusted",
            "paid",
            "closing",
            "pending",
            "payable");

    Client api() {
        return ledger.admin();
    }

    /** @param fields more of the item, each followed by a comma */
    String item(String fields, String... payeesAndShares) {
        String id = Shop.unique("song");
        change("{'id':'" + id + "'," + fields + "'hold':'PT0S','shares':" + Shop.shares(payeesAndShares) + "}", "");
        return id;
    }

    void change(String item, String moreFields) {
        api().post("/catalogue-changes", "{" + moreFields + "'items':[" + item + "]}")
                .expect(201);
        ledger.pass(Duration.ZERO);
    }

    String sell(String item, String amount) {
        return api().post("/distributions", "{'item':'" + item + "','asset':'USD','amount':'" + amount + "'}")
                .expect(201)
                .id();
    }

    String importFile(String options, String file) {
        return api().send(
                        "POST",
                        "/imports?wait=true&feed=" + Shop.unique("feed") + "&" + options,
                        file.getBytes(UTF_8),
                        "Idempotency-Key",
                        Shop.unique("key"))
                .expect(201)
                .id();
    }

    void undo(String importId) {
        api().post("/imports/" + importId + "/undo", "{'reason':'the wrong file'}")
                .expect(200);
    }

    String hold(String payee, String amount) {
        return api().post("/payouts", "{'payee':'" + payee + "','asset':'USD','amount':'" + amount + "'}")
                .expect(201)
                .id();
    }

    void pay(String payee, String amount) {
        api().post("/payouts/" + hold(payee, amount) + "/complete", "{}").expect(200);
    }

    String close() {
        Answer period = api().post("/periods", "{'name':'" + Shop.unique("Quarter") + "'}")
                .expect(201);
        assertThat(period.at("/state")).as(period.body()).isEqualTo("closed");
        return period.id();
    }

    static String path(String period, String payee) {
        return "/periods/" + period + "/statements/" + Client.encode(payee);
    }

    Answer statement(String period, String payee) {
        return api().get(path(period, payee)).expect(200);
    }

    /** Those that are not zero, as in "earned 5.00, closing 5.00". */
    String figures(String period, String payee) {
        Answer statement = statement(period, payee);
        return FIGURES.stream()
                .filter(figure -> new BigDecimal(statement.at("/balances/USD/" + figure)).signum() != 0)
                .map(figure -> figure + " " + statement.at("/balances/USD/" + figure))
                .collect(Collectors.joining(", "));
    }

    List<StatementLine> lines(String period, String payee) {
        return ledger.bean(PeriodStatements.class)
                .get(period, new Name(payee))
                .lines()
                .toList();
    }
}
