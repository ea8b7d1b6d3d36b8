package prorata.ledger.payoutrun;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import jakarta.servlet.http.HttpServletResponse;
import java.io.BufferedOutputStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.SequenceInputStream;
import java.io.UncheckedIOException;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.Enumeration;
import java.util.Iterator;
import java.util.Optional;
import java.util.stream.Stream;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.stereotype.Component;
import prorata.ledger.payee.Rail;
import prorata.ledger.payout.Payment;
import prorata.ledger.payout.Payouts;
import prorata.platform.access.Caller;
import prorata.platform.audit.AuditLog;
import prorata.platform.csv.CsvOutput;
import prorata.platform.organisation.Organisations;
import prorata.platform.store.OperationClass;
import prorata.platform.store.Store;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Hash;
import prorata.platform.value.Id;
import prorata.platform.value.Secrets;
import prorata.platform.value.Sha256;
import prorata.platform.value.Times;
import prorata.platform.value.Words;
import prorata.platform.web.Attachment;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/** Keeps a rail's file from its first export, and repeats it byte for byte, so that a bank can know a copy. */
@Component
final class RailFiles {
    private static final int PIECE_BYTES = 256 << 10;
    private static final int MOST_DAYS_AHEAD = 365;

    private final Store store;
    private final Payouts payouts;
    private final Organisations organisations;
    private final AuditLog audit;
    private final ObjectProvider<PaymentFormat> formats;

    RailFiles(
            Store store,
            Payouts payouts,
            Organisations organisations,
            AuditLog audit,
            ObjectProvider<PaymentFormat> formats) {
        this.store = store;
        this.payouts = payouts;
        this.organisations = organisations;
        this.audit = audit;
        this.formats = formats;
    }

    /** In reads, since a large run would keep the writer waiting. */
    void checkPayments(Id run, Rail rail) {
        formatOf(rail).check(store.<Payment>walk((view, paging) -> payouts.heldPayments(view, run, paging)));
    }

    /** Fixes the heading, in the transaction that marks the run as exported. */
    void begin(Transaction tx, Id run, Rail rail, ExportOptions options) {
        PaymentFormat format = formatOf(rail);
        LocalDate today = Times.day(tx.now());
        LocalDate executeOn = requireNonNullElse(options.executeOn(), nextWeekday(today));
        // West of Greenwich it may still be yesterday.
        if (executeOn.isBefore(today.minusDays(1)) || executeOn.isAfter(today.plusDays(MOST_DAYS_AHEAD))) {
            throw new Refusal(
                    Code.INVALID_TIME, "execute_on must be from today to " + MOST_DAYS_AHEAD + " days ahead.");
        }
        if (options.version() != null && !format.versions().contains(options.version())) {
            throw Refusal.malformed(
                    format.versions().isEmpty()
                            ? "version is not for the rail " + Words.of(rail) + "; leave it out."
                            : "version must be " + String.join(" or ", format.versions()) + ".");
        }

        String version = options.version() != null
                ? options.version()
                : format.versions().stream().findFirst().orElse(null);
        FileHeading heading = new FileHeading(
                run,
                tx.now(),
                executeOn,
                version,
                RunFileTable.countSince(tx, rail, today),
                organisations.find(tx).orElse(null));
        format.check(heading);
        RunFileTable.begin(tx, heading);
    }

    /** A second file for the same payouts could be paid as well as the first. */
    void requireSame(View view, Id run, ExportOptions options) {
        FileHeading heading = RunFileTable.find(view, run).orElseThrow().heading();
        if ((options.executeOn() != null && !options.executeOn().equals(heading.executeOn()))
                || (options.version() != null && !options.version().equals(heading.version()))) {
            throw Refusal.invalidState("Run " + run + " has its file, for " + heading.executeOn()
                    + (heading.version() == null ? "" : " in version " + heading.version())
                    + ", and that never changes. If the bank has refused it, fail its payouts and start another run.");
        }
    }

    boolean isWhole(View view, Id run) {
        return RunFileTable.find(view, run).map(RunFileTable.Stored::draft).isPresent();
    }

    /** Call it once no payout of the run is held. Of several drafts, made side by side or after a crash, the first to end is the file. */
    void write(Caller caller, Id run, Rail rail) {
        if (!store.read(view -> isWhole(view, run))) {
            writeDraft(caller, run, rail);
        }
        while (store.read(view -> RunFileTable.hasOtherDrafts(view, run))) {
            store.change(OperationClass.BATCH, tx -> RunFileTable.dropOtherDrafts(tx, run));
        }
    }

    private void writeDraft(Caller caller, Id run, Rail rail) {
        long awaiting = store.read(view -> payouts.countAwaitingResults(view, run));
        if (awaiting == 0) {
            throw Refusal.invalidState("Run " + run + " has no payout left to send, so it has no file.");
        }

        FileHeading heading =
                store.read(view -> RunFileTable.find(view, run).orElseThrow().heading());
        Draft draft = new Draft(run);
        String extension = draft.write(formatOf(rail), heading);
        Hash hash = draft.hash.finish();
        store.change(OperationClass.BATCH, tx -> {
            if (!isWhole(tx, run) && payouts.countAwaitingResults(tx, run) != awaiting) {
                throw new Refusal(
                        Code.UNAVAILABLE,
                        "A payout of run " + run + " got a result while its file was being made. Export it again.");
            }
            if (RunFileTable.finish(tx, run, draft.name, extension, hash)) {
                audit.record(
                        tx,
                        caller,
                        "payout_run.file_stored",
                        "payout_run:" + run,
                        "The file of " + awaiting + " payments has the hash " + hash);
            }
        });
    }

    /** It is read through first, because a damaged file could still pay, and to the wrong account. */
    void send(Id run, HttpServletResponse response) throws IOException {
        RunFileTable.Stored file =
                store.read(view -> RunFileTable.find(view, run).orElseThrow());
        Sha256 hash = new Sha256();
        pieces(run, file).forEach(hash::bytes);
        if (!hash.finish().equals(file.hash())) {
            throw Refusal.invalidState("The stored file of run " + run
                    + " is damaged, so it is not given out. Run a reconciliation, and restore a snapshot.");
        }

        String extension = requireNonNull(file.extension());
        OutputStream out = Attachment.open(response, mediaTypeOf(extension), "payout-run-" + run + "." + extension);
        for (Iterator<byte[]> pieces = pieces(run, file).iterator(); pieces.hasNext(); ) {
            out.write(pieces.next());
        }
    }

    /** Empty unless the run has its file. */
    @SuppressWarnings("JdkObsolete") // SequenceInputStream takes nothing newer.
    Optional<InputStream> open(Id run) {
        return store.read(view -> RunFileTable.find(view, run))
                .filter(file -> file.draft() != null)
                .map(file -> new SequenceInputStream(new Enumeration<InputStream>() {
                    private final Iterator<byte[]> pieces = pieces(run, file).iterator();

                    @Override
                    public boolean hasMoreElements() {
                        return pieces.hasNext();
                    }

                    @Override
                    public InputStream nextElement() {
                        return new ByteArrayInputStream(pieces.next());
                    }
                }));
    }

    /** Each in a read of its own. */
    private Stream<byte[]> pieces(Id run, RunFileTable.Stored file) {
        String draft = requireNonNull(file.draft());
        return Stream.iterate(0, number -> number + 1)
                .map(number -> store.read(view -> RunFileTable.piece(view, run, draft, number)))
                .takeWhile(Optional::isPresent)
                .map(Optional::orElseThrow);
    }

    private PaymentFormat formatOf(Rail rail) {
        return formats.stream()
                .filter(format -> format.rail() == rail)
                .findFirst()
                .orElseThrow();
    }

    private static LocalDate nextWeekday(LocalDate today) {
        return Stream.iterate(today.plusDays(1), day -> day.plusDays(1))
                .filter(day -> day.getDayOfWeek().compareTo(DayOfWeek.FRIDAY) <= 0)
                .findFirst()
                .orElseThrow();
    }

    private static String mediaTypeOf(String extension) {
        return switch (extension) {
            case "xml" -> "application/xml";
            case "csv" -> CsvOutput.MEDIA_TYPE;
            case "zip" -> "application/zip";
            default -> "text/plain; charset=us-ascii";
        };
    }

    /** Stores what is written to it, a piece to a transaction. */
    private final class Draft extends OutputStream {
        private final String name = Secrets.token();
        private final Sha256 hash = new Sha256();
        private final Id run;
        private int pieces;

        Draft(Id run) {
            this.run = run;
        }

        String write(PaymentFormat format, FileHeading heading) {
            try (OutputStream out = new BufferedOutputStream(this, PIECE_BYTES)) {
                return format.write(
                        heading, () -> store.walk((view, paging) -> payouts.awaitingResults(view, run, paging)), out);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }

        @Override
        public void write(int value) {
            write(new byte[] {(byte) value}, 0, 1);
        }

        @Override
        public void write(byte[] bytes, int offset, int length) {
            byte[] piece = Arrays.copyOfRange(bytes, offset, offset + length);
            int number = pieces++;
            hash.bytes(piece);
            store.change(OperationClass.BATCH, tx -> RunFileTable.addPiece(tx, run, name, number, piece));
        }
    }
}
