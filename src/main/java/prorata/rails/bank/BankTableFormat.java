package prorata.rails.bank;

import static java.util.Objects.requireNonNull;

import java.io.OutputStream;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.springframework.stereotype.Component;
import prorata.ledger.payee.Rail;
import prorata.ledger.payout.Payment;
import prorata.ledger.payoutrun.FileHeading;
import prorata.ledger.payoutrun.PaymentFormat;
import prorata.platform.csv.CsvOutput;
import prorata.refusal.Refusal;

/** CSV with a column for each field that any of its payees has, after the columns of the payment itself. */
@Component
final class BankTableFormat implements PaymentFormat {
    private static final int MOST_FIELDS = 100;
    private static final List<String> OWN_COLUMNS =
            List.of("payout", "payee", "name", "amount", "currency", "provider_key", "reference");

    @Override
    public Rail rail() {
        return Rail.BANK;
    }

    @Override
    public void check(Stream<Payment> held) {
        fieldsOf(held);
    }

    @Override
    public String write(FileHeading heading, Supplier<Stream<Payment>> payments, OutputStream out) {
        SortedSet<String> fields = fieldsOf(payments.get());
        CsvOutput csv = new CsvOutput(
                out,
                Stream.concat(OWN_COLUMNS.stream().map(column -> apartFrom(fields, column)), fields.stream())
                        .toArray(String[]::new));
        payments.get().forEach(payment -> {
            Map<String, String> values = requireNonNull(payment.payTo().fields());
            Stream<Object> own = Stream.of(
                    payment.payout(),
                    payment.payee(),
                    payment.name(),
                    payment.amount(),
                    payment.currency(),
                    payment.providerKey(),
                    payment.remittance());
            csv.row(Stream.concat(own, fields.stream().map(field -> values.getOrDefault(field, "")))
                    .toArray());
        });
        csv.flush();
        return "csv";
    }

    private static SortedSet<String> fieldsOf(Stream<Payment> payments) {
        SortedSet<String> fields = new TreeSet<>();
        payments.forEach(payment -> {
            fields.addAll(requireNonNull(payment.payTo().fields()).keySet());
            if (fields.size() > MOST_FIELDS) {
                throw Refusal.invalidState("A bank's table has room for " + MOST_FIELDS
                        + " differently named fields, and this run passes that at payout " + payment.payout()
                        + ". Cancel the payouts with unusual fields, and pay those by another run.");
            }
        });
        return fields;
    }

    /** The bank chose the fields' names, so it is our column that gives way. */
    private static String apartFrom(Set<String> fields, String column) {
        return fields.stream().anyMatch(column::equalsIgnoreCase) ? apartFrom(fields, "payout_" + column) : column;
    }
}
