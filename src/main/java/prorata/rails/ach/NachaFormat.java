package prorata.rails.ach;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Iterator;
import java.util.Locale;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.springframework.stereotype.Component;
import prorata.ledger.payee.PayTo;
import prorata.ledger.payee.Rail;
import prorata.ledger.payout.Payment;
import prorata.ledger.payoutrun.FileHeading;
import prorata.ledger.payoutrun.PaymentFormat;
import prorata.platform.organisation.AchAccount;
import prorata.platform.organisation.Organisation;
import prorata.rails.format.Alphabet;
import prorata.rails.format.Totals;
import prorata.refusal.Refusal;

/** One batch of PPD credits. It has no offsetting debit: the bank takes the total from the company's account. */
@Component
final class NachaFormat implements PaymentFormat {
    static final int RECORD_LENGTH = 94;

    private static final Alphabet ALPHABET = new Alphabet("&'(),-./");
    /** With the date, it tells a day's files apart. */
    private static final String MODIFIERS = "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789";

    private static final DateTimeFormatter DAY = DateTimeFormatter.ofPattern("uuMMdd", Locale.ROOT);
    private static final DateTimeFormatter MINUTE =
            DateTimeFormatter.ofPattern("uuMMddHHmm", Locale.ROOT).withZone(ZoneOffset.UTC);
    private static final String ONLY_CREDITS = "220";
    private static final String BATCH_NUMBER = "0000001";
    private static final int RECORDS_IN_A_BLOCK = 10;
    private static final int RECORDS_AROUND_ENTRIES = 4;
    private static final long MOST_PAYMENTS = 999_999;
    private static final BigDecimal LARGEST_SUM = new BigDecimal("9999999999.99");

    @Override
    public Rail rail() {
        return Rail.ACH;
    }

    @Override
    public void check(FileHeading heading) {
        if (heading.debtor() == null || heading.debtor().ach() == null) {
            throw Refusal.invalidState(
                    "A NACHA file names the company that pays, and its bank. Set the organisation's name and its ach account, then export again.");
        }
        if (heading.number() >= MODIFIERS.length()) {
            throw Refusal.invalidState("A bank can tell only " + MODIFIERS.length()
                    + " NACHA files of one day apart. Export this run after midnight, UTC.");
        }
    }

    @Override
    public void check(Stream<Payment> held) {
        Totals.of(held).requireWithin("NACHA", MOST_PAYMENTS, LARGEST_SUM);
    }

    @Override
    public String write(FileHeading heading, Supplier<Stream<Payment>> payments, OutputStream out) throws IOException {
        Organisation debtor = requireNonNull(heading.debtor());
        AchAccount account = requireNonNull(debtor.ach());
        String bank = account.routing().substring(0, 8);
        String company = text(account.companyId(), 10);
        record(
                out,
                fileHeader(heading, debtor, account, Totals.of(payments.get().limit(1))));
        record(
                out,
                "5" + ONLY_CREDITS + name(debtor.name(), account.companyId(), 16) + blank(20) + company + "PPD"
                        + text("PAYOUT", 10) + blank(6) + DAY.format(heading.executeOn()) + blank(3) + "1" + bank
                        + BATCH_NUMBER);

        ControlTotals totals = new ControlTotals();
        for (Iterator<Payment> each = payments.get().iterator(); each.hasNext(); ) {
            Payment payment = each.next();
            totals.addEntry(Long.parseLong(requireNonNull(payment.payTo().routing()), 0, 8, 10), cents(payment), true);
            record(out, entry(payment) + bank + number(totals.records(), 7));
        }

        long records = totals.records() + RECORDS_AROUND_ENTRIES;
        long blocks = (records + RECORDS_IN_A_BLOCK - 1) / RECORDS_IN_A_BLOCK;
        record(out, "8" + ONLY_CREDITS + totals.fields(6) + company + blank(25) + bank + BATCH_NUMBER);
        record(out, "9" + number(1, 6) + number(blocks, 6) + totals.fields(8) + blank(39));
        for (long filled = records; filled < blocks * RECORDS_IN_A_BLOCK; filled++) {
            record(out, "9".repeat(RECORD_LENGTH));
        }
        return "ach";
    }

    private static String fileHeader(FileHeading heading, Organisation debtor, AchAccount account, Totals first) {
        String origin = blank(10 - account.companyId().length()) + account.companyId();
        return "101 " + account.routing() + origin + MINUTE.format(heading.createdAt())
                + MODIFIERS.charAt(heading.number()) + "094101" + name(account.bankName(), account.routing(), 23)
                + name(debtor.name(), account.companyId(), 23)
                + text(first.firstKey().substring(0, 8), 8);
    }

    /** Up to its trace number. */
    private static String entry(Payment payment) {
        PayTo payTo = payment.payTo();
        return "6" + (payTo.type() == PayTo.AccountType.SAVINGS ? "32" : "22") + payTo.routing()
                + text(requireNonNull(payTo.account()), 17) + number(cents(payment), 10)
                + text(payment.providerKey().substring(0, 15), 15) + text(ALPHABET.nameOf(payment, 22), 22)
                + blank(2) + "0";
    }

    private static void record(OutputStream out, String record) throws IOException {
        if (record.length() != RECORD_LENGTH) {
            throw new IllegalStateException("A field overflows a NACHA record of type " + record.charAt(0));
        }
        out.write((record + "\r\n").getBytes(US_ASCII));
    }

    private static long cents(Payment payment) {
        return payment.amount().movePointRight(2).longValueExact();
    }

    private static String name(String name, String otherwise, int width) {
        return text(ALPHABET.spell(width, name, otherwise), width);
    }

    private static String text(String text, int width) {
        return text.toUpperCase(Locale.ROOT) + blank(width - text.length());
    }

    private static String number(long number, int width) {
        return String.format(Locale.ROOT, "%0" + width + "d", number);
    }

    private static String blank(int width) {
        return " ".repeat(width);
    }
}
