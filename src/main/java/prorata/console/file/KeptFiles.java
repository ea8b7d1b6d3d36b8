package prorata.console.file;

import static java.util.Objects.requireNonNullElse;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.Enumeration;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.context.annotation.Bean;
import org.springframework.stereotype.Service;
import org.springframework.web.multipart.MultipartFile;
import prorata.console.page.Form;
import prorata.intake.salesfile.GivenOptions;
import prorata.platform.access.Caller;
import prorata.platform.jobs.Job;
import prorata.platform.store.OperationClass;
import prorata.platform.store.Store;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.table.Upload;
import prorata.platform.value.Secrets;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/** Keeps uploads in the database, so that the next step may reach another server or follow a restart. */
@Service
public class KeptFiles {
    private static final int PIECE_BYTES = 256 << 10;
    private static final int MAX_PER_PRINCIPAL = 3;
    private static final int LONGEST_NAME = 200;
    private static final Duration LIFE = Duration.ofHours(2);

    public record KeptFile(String id, String name, int pieces) {}

    private final Store store;

    KeptFiles(Store store) {
        this.store = store;
    }

    /** @return its id */
    public String keep(Caller caller, MultipartFile file) {
        if (file.isEmpty()) {
            throw new Refusal(Code.INVALID_FILE, "The file is empty, or none was chosen.");
        }
        KeptFile kept =
                new KeptFile(Secrets.token(), nameOf(file), (int) ((file.getSize() + PIECE_BYTES - 1) / PIECE_BYTES));
        store.change(OperationClass.BATCH, tx -> {
            tx
                    .list(
                            "SELECT id FROM console_uploads WHERE principal = ? ORDER BY expires_at DESC",
                            row -> row.text("id"),
                            caller.principal())
                    .stream()
                    .skip(MAX_PER_PRINCIPAL - 1)
                    .forEach(oldest -> delete(tx, oldest));
            tx.update(
                    "INSERT INTO console_uploads (id, principal, file_name, pieces, expires_at) VALUES (?, ?, ?, ?, ?)",
                    kept.id(),
                    caller.principal(),
                    kept.name(),
                    kept.pieces(),
                    tx.now().plus(LIFE));
        });
        try (InputStream content = file.getInputStream()) {
            for (int position = 0; position < kept.pieces(); position++) {
                addPiece(caller, kept, position, content.readNBytes(PIECE_BYTES));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return kept.id();
    }

    /** Only the principal who uploaded a file can use it. */
    public <T> T with(Caller caller, String id, BiFunction<KeptFile, Upload, T> work) {
        KeptFile file = store.read(view -> find(view, caller, id));
        try (Upload upload = Upload.receive(content(file))) {
            return work.apply(file, upload);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Those of these options that the form has filled in. */
    public static GivenOptions optionsIn(Form form, Set<String> options) {
        return new GivenOptions(options.stream()
                .collect(Collectors.toMap(
                        option -> option,
                        option -> Stream.ofNullable(form.text(option)).toList())));
    }

    /** A message about a file that was written for the API, with each option called as a page labels it. */
    public static String inPageWords(String message, Map<String, String> labels) {
        String plain = message.replaceFirst(" \\(curl needs [^)]*\\)| Send it as the request's body.*", "");
        for (Map.Entry<String, String> label : labels.entrySet()) {
            plain = plain.replace("the option " + label.getKey(), "“" + label.getValue() + "”");
        }
        return plain;
    }

    void deleteExpired() {
        store.read(view -> view.list(
                        "SELECT id FROM console_uploads WHERE expires_at <= ?", row -> row.text("id"), view.now()))
                .forEach(id -> store.change(OperationClass.BATCH, tx -> delete(tx, id)));
    }

    @Bean
    Job uploadExpiryJob() {
        return new Job("upload-expiry", Duration.ofMinutes(10), this::deleteExpired);
    }

    private void addPiece(Caller caller, KeptFile file, int position, byte[] content) {
        store.change(OperationClass.BATCH, tx -> {
            // Newer uploads may have pushed this one out while it was being stored.
            find(tx, caller, file.id());
            tx.update(
                    "INSERT INTO console_upload_pieces (upload_id, position, content) VALUES (?, ?, ?)",
                    file.id(),
                    position,
                    content);
        });
    }

    /** Reads each piece only when the one before it is used up. */
    @SuppressWarnings("JdkObsolete") // SequenceInputStream takes nothing else.
    private InputStream content(KeptFile file) {
        return new SequenceInputStream(new Enumeration<InputStream>() {
            private int position;

            @Override
            public boolean hasMoreElements() {
                return position < file.pieces();
            }

            @Override
            public InputStream nextElement() {
                return new ByteArrayInputStream(piece(file.id(), position++));
            }
        });
    }

    private byte[] piece(String id, int position) {
        return store.read(view -> view.one(
                        "SELECT content FROM console_upload_pieces WHERE upload_id = ? AND position = ?",
                        row -> row.bytes("content"),
                        id,
                        position))
                .orElseThrow(KeptFiles::gone);
    }

    private static KeptFile find(View view, Caller caller, String id) {
        return view.one(
                        "SELECT * FROM console_uploads WHERE id = ? AND principal = ? AND expires_at > ?",
                        row -> new KeptFile(id, row.text("file_name"), row.integer("pieces")),
                        id,
                        caller.principal(),
                        view.now())
                .orElseThrow(KeptFiles::gone);
    }

    private static void delete(Transaction tx, String id) {
        tx.update("DELETE FROM console_upload_pieces WHERE upload_id = ?", id);
        tx.update("DELETE FROM console_uploads WHERE id = ?", id);
    }

    private static String nameOf(MultipartFile file) {
        String name = requireNonNullElse(file.getOriginalFilename(), "")
                .replaceAll("\\p{C}", "")
                .strip();
        return name.isEmpty()
                ? "file"
                : name.substring(
                        0, name.offsetByCodePoints(0, Math.min(LONGEST_NAME, name.codePointCount(0, name.length()))));
    }

    private static Refusal gone() {
        return new Refusal(
                Code.NOT_FOUND,
                "That file is no longer here. Your last " + MAX_PER_PRINCIPAL + " uploads are kept for "
                        + LIFE.toHours() + " hours; upload it again.");
    }
}
