package prorata.rails;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static prorata.rails.BankAnswers.block;
import static prorata.rails.BankAnswers.rejected;
import static prorata.rails.BankAnswers.statusReport;
import static prorata.rails.BankAnswers.transaction;

import java.nio.charset.StandardCharsets;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import prorata.rails.BankAnswers.Return;
import prorata.support.Answer;
import prorata.support.Behaviour;
import prorata.support.Client;
import prorata.support.TestLedger;

@Behaviour
class ResultFilesTest {
    @RegisterExtension
    static final TestLedger LEDGER = new TestLedger().reconciled();

    private final Client api = LEDGER.admin();
    private final Payroll payroll = new Payroll(api);

    @BeforeEach
    void organise() {
        payroll.organise(Payroll.ORGANISATION);
    }

    @ParameterizedTest
    @ValueSource(strings = {"03", "10"})
    void aStatusReportFailsOnlyWhatItRejectsAndOnlyOnce(String version) {
        Payroll.Run run = payroll.sepa("1", "2", "3", "4", "5");
        String file = payroll.export(run);
        String closed = rejected("TxSts", "AC04")
                .replace("</Rsn>", "</Rsn><AddtlInf>Konto DE89 3704 0044 0532 0130 00 erloschen</AddtlInf>");
        String report = statusReport(
                version,
                messageId(file),
                "<GrpSts>PART</GrpSts>",
                block(
                        blockId(file),
                        transaction(id(run, 0).toUpperCase(Locale.ROOT), closed, "1.00")
                                + transaction(id(run, 1), "<TxSts>ACSC</TxSts>", "2")
                                + transaction(id(run, 2), "<TxSts>PDNG</TxSts>", "3")
                                + transaction(id(run, 3), closed, "4.01")
                                + transaction(id(run, 4), rejected("TxSts", "AM05"), "5")
                                + transaction(Payroll.IBAN, closed, "6")));
        IsoSchemas.requireValid("pain.002.001.10", report.replace("002.001.03", "002.001.10"));

        Answer first = send(run, report);

        assertThat(summary(first)).isEqualTo("1 recorded, 2 no result: [other_amount, duplicate, unknown_payment]");
        assertThat(payroll.states(run))
                .containsExactly("failed", "processing", "processing", "processing", "processing");
        assertThat(api.get("/payouts/" + run.payouts().get(0)).at("/reason"))
                .isEqualTo("Rejected by the bank: AC04 (the account is closed) Konto ****3000 erloschen");
        assertThat(first.body()).doesNotContain("0532013");
        assertThat(summary(send(run, report))).startsWith("0 recorded").endsWith("repeated]");

        api.post("/payouts/" + run.payouts().get(0) + "/retry").expect(200);
        assertThat(summary(send(run, report))).startsWith("0 recorded, 2 no result: [earlier_attempt,");
        assertThat(payroll.states(run).get(0)).isEqualTo("held");
    }

    @Test
    void aRejectedFileOrBlockFailsAllThatWasInIt() {
        Payroll.Run run = payroll.sepa("1", "2", "3");
        api.post("/payouts/" + run.payouts().get(2) + "/cancel").expect(200);
        String whole = statusReport(
                "10",
                messageId(payroll.export(run)),
                "<OrgnlNbOfTxs>2</OrgnlNbOfTxs><OrgnlCtrlSum>3</OrgnlCtrlSum>" + rejected("GrpSts", "AM04"),
                "");
        Payroll.Run later = payroll.sepa("4");
        String ofBlock = statusReport(
                "03", "NOTPROVIDED", "", block(blockId(payroll.export(later)), rejected("PmtInfSts", "DT01")));
        api.post(later.path() + "/complete").expect(200);

        assertThat(summary(send(run, IsoSchemas.requireValid("pain.002.001.10", whole))))
                .isEqualTo("2 recorded, 0 no result: []");
        assertThat(summary(send(run, ofBlock.replace("UTF-8", "UTF-16").getBytes(StandardCharsets.UTF_16))))
                .isEqualTo("1 recorded, 0 no result: []");

        assertThat(payroll.states(run)).containsExactly("failed", "failed", "cancelled");
        assertThat(payroll.states(later)).containsExactly("returned");
        run.payouts()
                .subList(0, 1)
                .forEach(payout -> api.post("/payouts/" + payout + "/retry").expect(200));
        assertThat(summary(send(run, whole))).isEqualTo("0 recorded, 0 no result: [earlier_attempt, repeated]");
    }

    @Test
    void aRejectionThatMayLeaveMoneyOnItsWayFailsNothing() {
        Payroll.Run run = payroll.sepa("1", "2");
        String file = payroll.export(run);
        String message = messageId(file);
        String listed = block(blockId(file), transaction(id(run, 0), "<TxSts>RJCT</TxSts>", "1"));

        Map.of(
                        statusReport("10", message, rejected("GrpSts", "DU01"), ""), "[duplicate]",
                        statusReport("10", message, rejected("GrpSts", "DU01"), listed), "[duplicate]",
                        statusReport(
                                        "10",
                                        message,
                                        "<GrpSts>RJCT</GrpSts>",
                                        block(blockId(file), rejected("PmtInfSts", "DU02"))),
                                "[duplicate]",
                        statusReport(
                                        "10",
                                        message,
                                        rejected("GrpSts", "NARR")
                                                .replace("</Rsn>", "</Rsn><AddtlInf>Duplicate file</AddtlInf>"),
                                        ""),
                                "[duplicate]",
                        statusReport("10", message, "<OrgnlNbOfTxs>3</OrgnlNbOfTxs>" + rejected("GrpSts", "FF01"), ""),
                                "[unknown_payment]",
                        statusReport("10", "M" + "0".repeat(32), rejected("GrpSts", "FF01"), ""), "[unknown_payment]",
                        statusReport(
                                        "10",
                                        message,
                                        "<GrpSts>RJCT</GrpSts>",
                                        block(blockId(file), "<PmtInfSts>ACCP</PmtInfSts>")),
                                "[unclear]",
                        statusReport("10", message, "<GrpSts>PART</GrpSts>", ""), "[unclear]",
                        statusReport(
                                        "10",
                                        message,
                                        "<GrpSts>PART</GrpSts>",
                                        block(blockId(file), rejected("PmtInfSts", "FF01"))),
                                "[unclear]",
                        statusReport("10", message, "<GrpSts>ACCP</GrpSts>", ""), "1 no result: []")
                .forEach((report, remarks) -> assertThat(summary(send(run, report)))
                        .as(report)
                        .startsWith("0 recorded")
                        .endsWith(remarks));

        assertThat(payroll.states(run)).containsOnly("processing");
        assertThat(summary(send(run, statusReport("10", message, rejected("GrpSts", "AC01"), listed))))
                .isEqualTo("1 recorded, 0 no result: [unclear]");
        assertThat(payroll.states(run)).containsExactly("failed", "processing");
    }

    @Test
    void oneReturnsFileCoversSeveralRunsHoweverItsLinesEnd() {
        Payroll.Run run = payroll.ach("1", "2", "3", "4", "5");
        Payroll.Run earlier = payroll.ach("6");
        Stream.of(run, earlier).forEach(payroll::export);
        api.post(earlier.path() + "/complete").expect(200);
        String file = BankAnswers.returns(List.of(
                new Return(entry(run, 0), 100, "R03"),
                new Return(entry(earlier, 0), 600, "R02"),
                new Return(entry(run, 1), 0, "C01"),
                new Return(entry(run, 2), 300, "R24"),
                new Return(entry(run, 3), 401, "R03"),
                new Return(entry(run, 4), 500, "R68"),
                new Return("123456789012", 700, "R03")));

        Answer first = send(run, file);

        String remarks = "[notice_of_change, duplicate, other_amount, unclear, unknown_payment";
        assertThat(summary(first)).isEqualTo("2 recorded, 0 no result: " + remarks + "]");
        assertThat(first.at("/file/remarks/0/payout")).isEqualTo(run.payouts().get(1));
        assertThat(first.body() + api.get("/payouts/" + run.payouts().get(0)).at("/reason"))
                .contains("there is no such account")
                .doesNotContain("12345678", "98765432");
        assertThat(payroll.states(run))
                .containsExactly("failed", "processing", "processing", "processing", "processing");
        assertThat(payroll.states(earlier)).containsExactly("returned");
        assertThat(List.of(
                        file.replace("\n", ""),
                        "\uFEFF" + file.replaceAll(" *\n", "\r\n") + "\u001A",
                        BankAnswers.returns(List.of()) + file))
                .allSatisfy(again -> assertThat(summary(send(run, again)))
                        .isEqualTo("0 recorded, 0 no result: " + remarks + ", repeated, repeated]"));
    }

    @Test
    void aDamagedFileChangesNothing() {
        Payroll.Run sepa = payroll.sepa("1");
        Payroll.Run ach = payroll.ach("1");
        String sent = payroll.export(sepa);
        // More than one batch of sound results comes before the damage.
        String report = statusReport(
                "10",
                messageId(sent),
                "",
                block(
                        blockId(sent),
                        transaction(id(sepa, 0), rejected("TxSts", "AC04"), "1").repeat(60)));
        String returns = BankAnswers.returns(Collections.nCopies(60, new Return(entry(ach, 0), 100, "R03")));
        String end = "</CstmrPmtStsRpt>";

        Map.of(
                        report.replace("</Document>", ""),
                        "cut short",
                        report.replace("<Document", "<!DOCTYPE Document [<!ENTITY e \"AC04\">]><Document")
                                .replace(">AC04<", ">&e;<"),
                        "a DTD",
                        report.replace(end, "<a>".repeat(70) + "</a>".repeat(70) + end),
                        "nested too deep",
                        report.replace(end, block("x".repeat(400_000), "") + end),
                        "longer than",
                        report.replace(end, block("x", transaction("x", "", "1E9")) + end),
                        "not a number",
                        returns.substring(0, 95 * 241),
                        "not the file's control record",
                        returns.replace("000000006000 ", "000000006001 "),
                        "control totals",
                        sent,
                        "the file of payments itself",
                        payroll.export(ach),
                        "a file of payments",
                        "iban\n" + Payroll.IBAN,
                        "neither a pain.002")
                .forEach((file, cause) -> assertThat(send(sepa, file).refused(422, "invalid_file"))
                        .contains(cause)
                        .doesNotContain("0532013"));

        assertThat(Stream.of(sepa, ach).flatMap(run -> payroll.states(run).stream()))
                .containsOnly("processing");
        assertThat(send(ach, returns).at("/file/repeated")).isEqualTo("59");
    }

    @Test
    void aTableIsAboutItsOwnRunAndItsRemarksAreBounded() {
        Payroll.Run run = payroll.ach("1000.50", "2", "3");
        Payroll.Run other = payroll.ach("4");
        Stream.of(run, other).forEach(payroll::export);
        String table = "Provider key;Outcome;Amount;Reason\n"
                + run.keys().get(0).substring(0, 30) + ";Completed;-1.000,50;\n"
                + run.keys().get(1) + ";failed;2;No account 123456789012\n"
                + run.keys().get(2) + ";failed;30;\n"
                + other.keys().get(0) + ";failed;4;\n"
                + IntStream.range(0, 1100)
                        .mapToObj(row -> "k" + row + ";failed;;\n")
                        .collect(Collectors.joining());

        Answer answer = send(run, table);

        assertThat(summary(answer))
                .startsWith("2 recorded, 0 no result: [other_amount, invalid_state, unknown_payment");
        assertThat(answer.at("/file/not_applied")).isEqualTo("1102");
        assertThat(answer.each("/file/remarks", "place")).hasSize(1000).startsWith("Row 4");
        assertThat(payroll.states(run)).containsExactly("completed", "failed", "processing");
        assertThat(api.get("/payouts/" + run.payouts().get(1)).at("/reason")).isEqualTo("No account ****9012");
    }

    @Test
    void jsonIsStillJsonWhateverItsContentType() {
        Payroll.Run run = payroll.ach("1");
        payroll.export(run);
        String path = run.path() + "/results";

        Answer answer = api.send(
                "POST",
                path,
                " \n{'results':[{'payout':'" + run.payouts().get(0) + "','outcome':'failed'}]}",
                "Content-Type",
                "text/csv");

        assertThat(answer.body())
                .isEqualTo("{\"results\":[{\"status\":200,\"id\":\""
                        + run.payouts().get(0) + "\"}]}");
        Stream.of("", "null", "[]", "{'results':")
                .forEach(body -> api.post(path, body).refused(400, "malformed"));
        api.post(path, "payout,outcome\n" + run.payouts().get(0) + ",failed", "one-key")
                .expect(200);
        assertThat(api.post(path, "payout,outcome\n0,failed", "one-key").at("/code"))
                .isEqualTo("idempotency_mismatch");
    }

    private Answer send(Payroll.Run run, String file) {
        return send(run, file.getBytes(UTF_8));
    }

    /** With the content type that curl gives it. */
    private Answer send(Payroll.Run run, byte[] file) {
        return api.send("POST", run.path() + "/results", file, "Content-Type", "application/x-www-form-urlencoded");
    }

    private static String summary(Answer answer) {
        return answer.expect(200).at("/file/recorded") + " recorded, " + answer.at("/file/no_result") + " no result: "
                + answer.each("/file/remarks", "cause");
    }

    private static String messageId(String file) {
        return IsoSchemas.texts("MsgId", file).get(0);
    }

    private static String blockId(String file) {
        return IsoSchemas.texts("PmtInfId", file).get(0);
    }

    private static String id(Payroll.Run run, int payout) {
        return run.keys().get(payout).substring(0, 32);
    }

    private static String entry(Payroll.Run run, int payout) {
        return run.keys().get(payout).substring(0, 15).toUpperCase(Locale.ROOT);
    }
}
