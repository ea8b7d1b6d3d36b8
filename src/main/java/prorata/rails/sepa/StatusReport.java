package prorata.rails.sepa;

import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import javax.xml.stream.XMLStreamException;
import org.jspecify.annotations.Nullable;
import prorata.ledger.payoutrun.BankFiles;
import prorata.platform.table.Table;
import prorata.platform.table.Upload;
import prorata.platform.table.XmlPart;
import prorata.rails.format.Notice;

/**
 * Reads pain.002, whose versions differ in nothing that is needed here. A rejection gives money back to a payee, who is
 * then paid again, so a report that could mean two things is taken in the narrower sense.
 */
public final class StatusReport {
    private static final String WHOLE = "The whole file";

    private final BankFiles files;
    private final Consumer<Notice> notices;
    private final Status group = new Status();
    private Status block = new Status();
    private @Nullable Status rejectedBlock;
    private boolean partly;
    private long transactions;
    private long rejections;

    private StatusReport(BankFiles files, Consumer<Notice> notices) {
        this.files = files;
        this.notices = notices;
    }

    /** @param start the file's first bytes */
    public static boolean begins(String start) {
        boolean isXml = start.stripLeading().startsWith("<");
        if (isXml && start.contains("CstmrCdtTrfInitn")) {
            throw Table.invalid(
                    "This is the file of payments itself. Upload the status report, pain.002, that the bank gave for it.");
        }
        if (isXml && start.contains("iso:20022") && !start.contains("pain.002")) {
            throw Table.invalid(
                    "This is an ISO 20022 message, but not a status report. Ask the bank for its pain.002.");
        }
        return isXml && (start.contains("CstmrPmtStsRpt") || start.contains("pain.002"));
    }

    public static void read(Upload upload, BankFiles files, Consumer<Notice> notices) {
        AtomicBoolean found = new AtomicBoolean();
        XmlPart.read(upload.stream(0), Status.DOCUMENT, xml -> {
            if (xml.is("CstmrPmtStsRpt")) {
                found.set(true);
                new StatusReport(files, notices).read(xml);
            }
            return true;
        });
        if (!found.get()) {
            throw Status.DOCUMENT.unreadable().apply("it has no CstmrPmtStsRpt, as versions from 03 on do");
        }
    }

    private void read(XmlPart xml) throws XMLStreamException {
        for (int outer = xml.depth(); xml.nextWithin(outer); ) {
            if (xml.is("OrgnlGrpInfAndSts")) {
                readLevel(xml, group);
            } else if (xml.is("OrgnlPmtInfAndSts")) {
                block = new Status();
                readLevel(xml, block);
                rejectedBlock = block.isRejected() ? block : rejectedBlock;
                partly |= (!block.code.isEmpty() && !block.isRejected()) || block.countsOthers;
            }
        }
        partly |= group.code.equals("PART") || group.countsOthers;

        Status whole = group.isRejected() ? group : rejectedBlock;
        if (whole != null) {
            whole.inherit(whole == group ? block : group);
            rejectWhole(whole);
        } else if (transactions == 0) {
            block.inherit(group);
            notices.accept(Notice.ofNoPayment(WHOLE, block.kind(), block.describe()));
        }
    }

    private void readLevel(XmlPart xml, Status status) throws XMLStreamException {
        for (int outer = xml.depth(); xml.nextWithin(outer); ) {
            if (xml.is("TxInfAndSts")) {
                readTransaction(xml);
            } else {
                status.take(xml);
            }
        }
    }

    private void readTransaction(XmlPart xml) throws XMLStreamException {
        Status status = new Status();
        for (int outer = xml.depth(); xml.nextWithin(outer); ) {
            status.take(xml);
        }
        status.inherit(block);
        status.inherit(group);
        transactions++;
        rejections += status.isRejected() ? 1 : 0;
        notices.accept(Notice.of(
                "Transaction " + transactions,
                status.kind(),
                status.id,
                status.amount,
                status.currency,
                status.describe()));
    }

    private void rejectWhole(Status whole) {
        Optional<SentFile> sent = SentFile.find(files, whole.id);
        if (transactions > 0) {
            // Some banks say so of the transactions that they list, and others of the file.
            if (!partly
                    && whole.kind() == Notice.Kind.FAILED
                    && sent.isPresent()
                    && rejections < sent.get().count()) {
                unclear("The bank calls the file rejected, but lists only " + rejections + " of its "
                        + sent.get().count()
                        + " payments as such. Ask the bank about the others before you complete the run.");
            }
        } else if (sent.isEmpty() || !sent.get().fits(whole)) {
            notices.accept(Notice.ofNoPayment(
                    WHOLE,
                    Notice.Kind.UNKNOWN,
                    "No stored file has the id, count and total of the one that was rejected."));
        } else if (whole.kind() == Notice.Kind.DUPLICATE) {
            notices.accept(Notice.ofNoPayment(WHOLE, whole.kind(), whole.describe()));
        } else if (partly) {
            unclear("The bank calls the file both rejected and partly accepted, and lists no payment. Ask the bank.");
        } else {
            String reason = whole.describe();
            sent.get().eachKey(key -> notices.accept(Notice.of(WHOLE, Notice.Kind.FAILED, key, null, null, reason)));
        }
    }

    private void unclear(String text) {
        notices.accept(Notice.ofNoPayment(WHOLE, Notice.Kind.UNCLEAR, text));
    }
}
