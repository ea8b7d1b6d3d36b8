package prorata.simulation;

import java.math.BigDecimal;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import prorata.rails.IsoSchemas;

/** Reads a rail's file as the bank would: who is paid follows from the account alone. */
final class RailFile {
    /** @param id as the file spells it, and as the bank's answers repeat it */
    record Line(String id, String account, BigDecimal amount) {
        Attempt attemptIn(Run run) {
            return run.attempts.stream()
                    .filter(attempt -> attempt.providerKey.startsWith(id.toLowerCase(Locale.ROOT)))
                    .findFirst()
                    .orElseThrow(() -> new AssertionError("No payout of the run has the id " + id));
        }
    }

    private RailFile() {}

    static List<Line> lines(Run run) {
        Stream<String[]> rows = run.file.lines().map(line -> line.split(",", -1));
        Stream<Line> lines = switch (run.rail) {
            case SEPA ->
                Stream.of(run.file.split("<CdtTrfTxInf>", -1))
                        .skip(1)
                        .map(xml -> new Line(
                                text("EndToEndId", xml),
                                text("IBAN", xml).substring(12),
                                new BigDecimal(text("InstdAmt", xml))));
            case ACH ->
                run.file
                        .lines()
                        .filter(record -> record.startsWith("622"))
                        .map(record -> new Line(
                                record.substring(39, 54),
                                record.substring(12, 29).strip(),
                                new BigDecimal(record.substring(29, 39)).movePointLeft(2)));
            case PAYPAL ->
                rows.map(cells -> new Line(cells[3], cells[0].replace("@example.com", ""), new BigDecimal(cells[1])));
            case BANK -> rows.skip(1).map(cells -> new Line(cells[5], cells[7], new BigDecimal(cells[3])));
        };
        return lines.toList();
    }

    static List<Bank.Order> orders(Run run, Collection<String> payees) {
        return lines(run).stream()
                .map(line -> new Bank.Order(
                        line.attemptIn(run).providerKey,
                        line.attemptIn(run).payment.id,
                        payees.stream()
                                .filter(payee -> Rail.accountOf(payee).equals(line.account))
                                .findFirst()
                                .orElseThrow(() -> new AssertionError("Nobody has the account " + line.account)),
                        run.coin,
                        line.amount,
                        new BigDecimal(run.coin.text(run.fee))))
                .toList();
    }

    static String text(String element, String xml) {
        return IsoSchemas.texts(element, xml).get(0);
    }
}
