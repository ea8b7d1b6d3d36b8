package prorata.rails.sepa;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.time.temporal.ChronoUnit;
import java.util.Iterator;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;
import prorata.ledger.payee.Rail;
import prorata.ledger.payout.Payment;
import prorata.ledger.payoutrun.FileHeading;
import prorata.ledger.payoutrun.PaymentFormat;
import prorata.platform.organisation.Organisation;
import prorata.platform.organisation.SepaAccount;
import prorata.rails.format.Alphabet;
import prorata.rails.format.Totals;
import prorata.refusal.Refusal;

/** pain.001, with all payments in one block. Nothing is escaped, since SEPA's alphabet has no character that XML reserves. */
@Component
final class SepaFormat implements PaymentFormat {
    static final String MESSAGE_MARK = "M";
    static final String BLOCK_MARK = "P";

    private static final Alphabet ALPHABET = new Alphabet("/-?:().,'+");
    private static final String OLDER = "03";
    private static final int KEY_DIGITS = 32;
    private static final int LONGEST_NAME = 70;
    private static final int LONGEST_REMITTANCE = 140;
    private static final long MOST_PAYMENTS = 9_999_999;
    private static final BigDecimal LARGEST_SUM = new BigDecimal("9999999999999999.99");

    @Override
    public Rail rail() {
        return Rail.SEPA;
    }

    @Override
    public List<String> versions() {
        return List.of("09", OLDER);
    }

    @Override
    public void check(FileHeading heading) {
        if (heading.debtor() == null || heading.debtor().sepa() == null) {
            throw Refusal.invalidState(
                    "A SEPA file names the account that pays. Set the organisation's name and its sepa account, then export again.");
        }
    }

    @Override
    public void check(Stream<Payment> held) {
        Totals.of(held).requireWithin("SEPA", MOST_PAYMENTS, LARGEST_SUM);
    }

    @Override
    public String write(FileHeading heading, Supplier<Stream<Payment>> payments, OutputStream out) throws IOException {
        boolean older = OLDER.equals(heading.version());
        out.write(opening(heading, Totals.of(payments.get()), older).getBytes(UTF_8));
        for (Iterator<Payment> each = payments.get().iterator(); each.hasNext(); ) {
            out.write(transfer(each.next(), older).getBytes(UTF_8));
        }
        out.write("    </PmtInf>\n  </CstmrCdtTrfInitn>\n</Document>\n".getBytes(UTF_8));
        return "xml";
    }

    private static String opening(FileHeading heading, Totals totals, boolean older) {
        Organisation debtor = requireNonNull(heading.debtor());
        SepaAccount account = requireNonNull(debtor.sepa());
        String name = ALPHABET.spell(LONGEST_NAME, debtor.name(), "Account holder");
        String id = idOf(totals.firstKey());
        String sums = "<NbOfTxs>" + totals.count() + "</NbOfTxs><CtrlSum>"
                + totals.sum().toPlainString() + "</CtrlSum>";
        return """
                <?xml version="1.0" encoding="UTF-8"?>
                <Document xmlns="urn:iso:std:iso:20022:tech:xsd:pain.001.001.%s">
                  <CstmrCdtTrfInitn>
                    <GrpHdr>
                      <MsgId>%s</MsgId>
                      <CreDtTm>%s</CreDtTm>
                      %s
                      <InitgPty><Nm>%s</Nm></InitgPty>
                    </GrpHdr>
                    <PmtInf>
                      <PmtInfId>%s</PmtInfId>
                      <PmtMtd>TRF</PmtMtd>
                      %s
                      <PmtTpInf><SvcLvl><Cd>SEPA</Cd></SvcLvl></PmtTpInf>
                      <ReqdExctnDt>%s</ReqdExctnDt>
                      <Dbtr><Nm>%s</Nm></Dbtr>
                      <DbtrAcct><Id><IBAN>%s</IBAN></Id></DbtrAcct>
                      <DbtrAgt>%s</DbtrAgt>
                      <ChrgBr>SLEV</ChrgBr>
                """.formatted(
                        heading.version(),
                        MESSAGE_MARK + id,
                        heading.createdAt().truncatedTo(ChronoUnit.SECONDS),
                        sums,
                        name,
                        BLOCK_MARK + id,
                        sums,
                        older ? heading.executeOn() : "<Dt>" + heading.executeOn() + "</Dt>",
                        name,
                        account.iban(),
                        bank(account.bic(), older));
    }

    private static String transfer(Payment payment, boolean older) {
        String bic = payment.payTo().bic();
        return """
                      <CdtTrfTxInf>
                        <PmtId><EndToEndId>%s</EndToEndId></PmtId>
                        <Amt><InstdAmt Ccy="EUR">%s</InstdAmt></Amt>
                        %s<Cdtr><Nm>%s</Nm></Cdtr>
                        <CdtrAcct><Id><IBAN>%s</IBAN></Id></CdtrAcct>
                        <RmtInf><Ustrd>%s</Ustrd></RmtInf>
                      </CdtTrfTxInf>
                """.formatted(
                        idOf(payment.providerKey()),
                        payment.amount().toPlainString(),
                        bic == null ? "" : "<CdtrAgt>" + bank(bic, older) + "</CdtrAgt>",
                        ALPHABET.nameOf(payment, LONGEST_NAME),
                        payment.payTo().iban(),
                        ALPHABET.spell(LONGEST_REMITTANCE, payment.remittance(), "Payout " + payment.payout()));
    }

    private static String bank(@Nullable String bic, boolean older) {
        String element = older ? "BIC" : "BICFI";
        return "<FinInstnId>"
                + (bic == null ? "<Othr><Id>NOTPROVIDED</Id></Othr>" : "<" + element + ">" + bic + "</" + element + ">")
                + "</FinInstnId>";
    }

    private static String idOf(String providerKey) {
        return providerKey.substring(0, KEY_DIGITS);
    }
}
