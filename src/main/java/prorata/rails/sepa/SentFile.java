package prorata.rails.sepa;

import java.math.BigDecimal;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import prorata.ledger.payee.Rail;
import prorata.ledger.payoutrun.BankFiles;
import prorata.platform.table.XmlPart;
import prorata.refusal.Refusal;

/** A stored pain.001, which alone knows what a report means by the whole file. */
final class SentFile {
    private static final XmlPart.Kind DOCUMENT = new XmlPart.Kind(
            "a payment file",
            cause -> Refusal.invalidState(
                    "The stored file that this report is about is damaged. Run a reconciliation."));

    private final BankFiles files;
    private final String key;
    private String messageId = "";
    private BigDecimal count = BigDecimal.ZERO;
    private BigDecimal sum = BigDecimal.ZERO;

    private SentFile(BankFiles files, String key) {
        this.files = files;
        this.key = key;
    }

    /** By the id of its message or of its one payment block. */
    static Optional<SentFile> find(BankFiles files, String id) {
        String upper = id.toUpperCase(Locale.ROOT);
        if (!upper.startsWith(SepaFormat.MESSAGE_MARK) && !upper.startsWith(SepaFormat.BLOCK_MARK)) {
            return Optional.empty();
        }

        SentFile file = new SentFile(files, id.substring(1));
        file.read(xml -> {
            if (xml.is("MsgId")) {
                file.messageId = Status.text(xml);
            } else if (xml.is("NbOfTxs")) {
                file.count = Status.number(xml);
            } else if (xml.is("CtrlSum")) {
                file.sum = Status.number(xml);
                return false;
            }
            return true;
        });
        return Optional.of(file).filter(found -> found.messageId.equalsIgnoreCase(SepaFormat.MESSAGE_MARK + found.key));
    }

    long count() {
        return count.longValueExact();
    }

    /** A file that was made again after a restore can have the same id, and other payments. */
    boolean fits(Status status) {
        return (status.count == null || status.count.compareTo(count) == 0)
                && (status.amount == null || status.amount.compareTo(sum) == 0);
    }

    void eachKey(Consumer<String> action) {
        read(xml -> {
            if (xml.is("EndToEndId")) {
                action.accept(Status.text(xml));
            }
            return true;
        });
    }

    private void read(XmlPart.Visitor visitor) {
        files.sentWith(Rail.SEPA, key).ifPresent(content -> XmlPart.read(content, DOCUMENT, visitor));
    }
}
