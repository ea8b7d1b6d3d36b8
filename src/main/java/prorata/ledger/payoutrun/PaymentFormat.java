package prorata.ledger.payoutrun;

import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import prorata.ledger.payee.Rail;
import prorata.ledger.payout.Payment;

/** Writes the file that a rail's bank takes. Declare it as a bean. */
public interface PaymentFormat {
    Rail rail();

    /** The versions that it can write, the default first. */
    default List<String> versions() {
        return List.of();
    }

    /** Refuses if the file could not be written. It is asked before any payout is marked as sent, and nothing may fail after it. */
    default void check(FileHeading heading) {}

    /** Likewise, for the payments that are held. Cuts and cancellations may yet make them fewer and smaller. */
    default void check(Stream<Payment> held) {}

    /**
     * @param payments one or more, the same at each call, so that totals can be found before they are written
     * @return the file's extension: xml, ach, csv or zip
     */
    String write(FileHeading heading, Supplier<Stream<Payment>> payments, OutputStream out) throws IOException;
}
