package prorata.rails;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** Writes the files that a bank sends back, with none of the product's code. */
public final class BankAnswers {
    /** @param code such as R03, or C01 for a notice of change */
    public record Return(String identification, long cents, String code) {}

    private BankAnswers() {}

    /** @param group what follows the original message's id */
    public static String statusReport(String version, String messageId, String group, String blocks) {
        return """
                <?xml version="1.0" encoding="UTF-8"?>
                <Document xmlns="urn:iso:std:iso:20022:tech:xsd:pain.002.001.%s"><CstmrPmtStsRpt>
                <GrpHdr><MsgId>STS-1</MsgId><CreDtTm>2026-04-15T08:00:00</CreDtTm></GrpHdr>
                <OrgnlGrpInfAndSts><OrgnlMsgId>%s</OrgnlMsgId><OrgnlMsgNmId>pain.001</OrgnlMsgNmId>%s</OrgnlGrpInfAndSts>
                %s
                </CstmrPmtStsRpt></Document>
                """.formatted(version, messageId, group, blocks);
    }

    public static String block(String id, String content) {
        return "<OrgnlPmtInfAndSts><OrgnlPmtInfId>" + id + "</OrgnlPmtInfId>" + content + "</OrgnlPmtInfAndSts>";
    }

    public static String transaction(String id, String status, String amount) {
        return "<TxInfAndSts><OrgnlEndToEndId>" + id + "</OrgnlEndToEndId>" + status
                + "<OrgnlTxRef><Amt><InstdAmt Ccy=\"EUR\">" + amount + "</InstdAmt></Amt></OrgnlTxRef></TxInfAndSts>\n";
    }

    /** @param level GrpSts, PmtInfSts or TxSts */
    public static String rejected(String level, String code) {
        return "<%1$s>RJCT</%1$s><StsRsnInf><Rsn><Cd>%2$s</Cd></Rsn></StsRsnInf>".formatted(level, code);
    }

    /** A batch for each, as they come from different banks. */
    public static String returns(List<Return> returns) {
        List<String> records = new ArrayList<>(List.of("101 021000021 0110000152604150800A094101FIRST HARBOUR BANK"));
        for (Return each : returns) {
            boolean isChange = each.code().startsWith("C");
            records.add("5220HARBOUR                             1234567890" + (isChange ? "COR" : "PPD")
                    + "PAYOUT          260415   1011000010000001");
            records.add(String.format(
                    Locale.ROOT,
                    "621021000021%-17s%010d%-15s%-22s  1011000010000001",
                    "123456789012",
                    each.cents(),
                    each.identification(),
                    "ADA"));
            records.add(String.format(
                    Locale.ROOT,
                    "7%s%s021000020000001      01100001%-44s011000010000001",
                    isChange ? "98" : "99",
                    each.code(),
                    "987654321098"));
            records.add(String.format(
                    Locale.ROOT,
                    "8220000002%010d%012d%012d1234567890%25s011000010000001",
                    2100002,
                    0,
                    each.cents(),
                    ""));
        }
        int blocks = records.size() / 10 + 1;
        records.add(String.format(
                Locale.ROOT,
                "9%06d%06d%08d%010d%012d%012d",
                returns.size(),
                blocks,
                2 * returns.size(),
                2100002L * returns.size(),
                0,
                returns.stream().mapToLong(Return::cents).sum()));
        records.addAll(Collections.nCopies(10 * blocks - records.size(), "9".repeat(94)));
        return records.stream().map(record -> "%-94s\n".formatted(record)).collect(Collectors.joining());
    }
}
