package prorata.rails.sepa;

import java.math.BigDecimal;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import javax.xml.stream.XMLStreamException;
import org.jspecify.annotations.Nullable;
import prorata.platform.bank.BankDetails;
import prorata.platform.table.Table;
import prorata.platform.table.XmlPart;
import prorata.rails.format.Notice;
import prorata.refusal.Refusal;

/** What a status report says at one of its three levels: the file, a payment block, or a transaction. */
final class Status {
    static final XmlPart.Kind DOCUMENT = new XmlPart.Kind(
            "a status report: it has a DTD, is nested too deep, or has too many names",
            cause -> Table.invalid("The status report cannot be read: " + BankDetails.maskNumbersIn(cause)
                    + ". Nothing was recorded; download it from the bank again."));

    private static final int LONGEST_REASON = 400;
    private static final Pattern NO_RESULT = Pattern.compile("AC[A-Z]{2}|PDNG|RCVD|PATC|PRES");
    /** ISO 20022's codes, and the word itself for the banks that give only a text. */
    private static final Pattern DUPLICATE = Pattern.compile(
            "(?i)\\b(?:AM05|DU0[1-5]|RF01)\\b|dupl|doppel|dubbel|doublon|already (?:been )?(?:received|processed|sent)|not unique");

    private static final Map<String, String> MEANINGS = Map.of(
            "AC01", "the account number is wrong",
            "AC03", "the account number is wrong",
            "AC04", "the account is closed",
            "AC06", "the account is blocked",
            "AG01", "the account takes no such payment",
            "AM04", "the paying account lacks the money",
            "DT01", "the date is not allowed",
            "FF01", "the bank does not take the file's format",
            "MS02", "the payee refused it",
            "RC01", "the BIC is wrong");

    String id = "";
    String code = "";

    @Nullable
    BigDecimal count;

    @Nullable
    BigDecimal amount;

    @Nullable
    String currency;
    /** Whether it counts transactions that were not rejected. */
    boolean countsOthers;

    private final StringBuilder reason = new StringBuilder();
    private boolean duplicate;

    /** Notes the current element, if it is one that matters. */
    void take(XmlPart xml) throws XMLStreamException {
        if (xml.is("OrgnlMsgId") || xml.is("OrgnlPmtInfId") || xml.is("OrgnlEndToEndId")) {
            id = text(xml);
        } else if (xml.is("GrpSts") || xml.is("PmtInfSts") || xml.is("TxSts")) {
            code = text(xml).toUpperCase(Locale.ROOT);
        } else if (xml.is("OrgnlNbOfTxs")) {
            count = number(xml);
        } else if (xml.is("OrgnlCtrlSum")) {
            amount = number(xml);
        } else if (xml.is("InstdAmt")) {
            String stated = xml.attribute("Ccy");
            currency = stated.isEmpty() ? null : stated;
            amount = number(xml);
        } else if (xml.is("DtldSts")) {
            countsOthers |= !text(xml).equals("RJCT");
        } else if (xml.is("StsRsnInf")) {
            takeReason(xml);
        }
    }

    /** A transaction may leave its status and reason to the levels above it. */
    void inherit(Status outer) {
        code = code.isEmpty() ? outer.code : code;
        duplicate |= outer.duplicate;
        if (reason.isEmpty()) {
            reason.append(outer.reason);
        }
    }

    boolean isRejected() {
        return code.equals("RJCT");
    }

    Notice.Kind kind() {
        if (isRejected()) {
            return duplicate ? Notice.Kind.DUPLICATE : Notice.Kind.FAILED;
        }
        return NO_RESULT.matcher(code).matches() ? Notice.Kind.NO_RESULT : Notice.Kind.UNCLEAR;
    }

    String describe() {
        if (!isRejected()) {
            return "The status " + Refusal.quote(BankDetails.maskNumbersIn(code))
                    + " does not say which payments were rejected. Ask the bank.";
        }
        return "Rejected by the bank" + (reason.isEmpty() ? "." : ":" + BankDetails.maskNumbersIn(reason.toString()));
    }

    static String text(XmlPart xml) throws XMLStreamException {
        StringBuilder text = new StringBuilder();
        xml.appendText(text);
        return text.toString().strip();
    }

    static BigDecimal number(XmlPart xml) throws XMLStreamException {
        String text = text(xml);
        if (!text.matches("\\+?(?:[0-9]{1,20}(?:\\.[0-9]{0,20})?|\\.[0-9]{1,20})")) {
            throw DOCUMENT.unreadable().apply("an amount or a count in it is not a number");
        }
        return new BigDecimal(text);
    }

    private void takeReason(XmlPart xml) throws XMLStreamException {
        for (int outer = xml.depth(); xml.nextWithin(outer); ) {
            if (xml.is("Rsn") || xml.is("AddtlInf")) {
                String text = text(xml);
                duplicate |= DUPLICATE.matcher(text).find();
                String told = " " + text + (MEANINGS.containsKey(text) ? " (" + MEANINGS.get(text) + ")" : "");
                told.codePoints()
                        .limit(Math.max(0, LONGEST_REASON - reason.length()))
                        .forEach(c -> reason.appendCodePoint(Character.isISOControl(c) ? ' ' : c));
            }
        }
    }
}
