package prorata.rails.paypal;

import java.io.IOException;
import java.io.OutputStream;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Iterator;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.springframework.stereotype.Component;
import prorata.ledger.payee.Rail;
import prorata.ledger.payout.Payment;
import prorata.ledger.payoutrun.FileHeading;
import prorata.ledger.payoutrun.PaymentFormat;
import prorata.platform.csv.CsvOutput;

/** Rows of recipient, amount, currency, id, note and wallet, with no header. More than one upload's worth come as a zip of parts. */
@Component
final class PayPalFormat implements PaymentFormat {
    private static final int MOST_ROWS = 5000;
    private static final int KEY_DIGITS = 30;
    /** They have decimals in ISO 4217, but not at PayPal. */
    private static final Set<String> PAID_WHOLE = Set.of("HUF", "TWD");

    private static final Pattern LINE_BREAKS = Pattern.compile("[\\p{Cc}\\p{Zl}\\p{Zp}]+");

    @Override
    public Rail rail() {
        return Rail.PAYPAL;
    }

    @Override
    public String write(FileHeading heading, Supplier<Stream<Payment>> payments, OutputStream out) throws IOException {
        boolean fitsOnePart = payments.get().skip(MOST_ROWS).findFirst().isEmpty();
        Iterator<Payment> rest = payments.get().iterator();
        if (fitsOnePart) {
            writePart(rest, out);
            return "csv";
        }

        try (ZipOutputStream zip = new ZipOutputStream(out)) {
            for (int part = 1; rest.hasNext(); part++) {
                ZipEntry entry = new ZipEntry("payout-run-" + heading.run() + "-part-" + part + ".csv");
                entry.setTimeLocal(LocalDateTime.ofInstant(heading.createdAt(), ZoneOffset.UTC));
                zip.putNextEntry(entry);
                writePart(rest, zip);
            }
        }
        return "zip";
    }

    private static void writePart(Iterator<Payment> rest, OutputStream out) {
        CsvOutput csv = new CsvOutput(out);
        for (int row = 0; row < MOST_ROWS && rest.hasNext(); row++) {
            Payment payment = rest.next();
            csv.row(
                    payment.payTo().email(),
                    PAID_WHOLE.contains(payment.currency()) ? payment.amount().stripTrailingZeros() : payment.amount(),
                    payment.currency(),
                    payment.providerKey().substring(0, KEY_DIGITS),
                    LINE_BREAKS.matcher(payment.remittance()).replaceAll(" "),
                    "PAYPAL");
        }
        csv.flush();
    }
}
