package prorata.intake.salesfile;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.springframework.stereotype.Service;
import prorata.ledger.journal.Assets;
import prorata.money.Asset;
import prorata.platform.store.Store;
import prorata.platform.table.Scratch;
import prorata.platform.table.Table;
import prorata.platform.table.Upload;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/** Opens files, a few at a time, so that together they stay within the heap and do not crowd out live requests. */
@Service
public class SalesFiles {
    private static final int AT_ONCE = 2;
    private static final Duration LONGEST_WAIT = Duration.ofMinutes(2);
    private static final int CODES_REMEMBERED = 1000;

    private final Semaphore turns = new Semaphore(AT_ONCE, true);
    private final Store store;
    private final Assets assets;

    SalesFiles(Store store, Assets assets) {
        this.store = store;
        this.assets = assets;
    }

    /** The file and the scratch space last as long as the work. */
    public <T> T with(Upload upload, FileOptions options, BiFunction<SalesFile, Scratch, T> work) {
        String asset = options.asset();
        if (asset != null) {
            // A wrong option is one refusal, rather than a fault in every row.
            store.read(view -> assets.get(view, asset));
        }
        takeTurn();
        try (Scratch scratch = new Scratch()) {
            Table table = Layout.openTable(upload, scratch, options);
            return work.apply(
                    new SalesFile(table, scratch, new Layout(table.header(), options), assetLookUp()), scratch);
        } finally {
            turns.release();
        }
    }

    private Function<String, Asset> assetLookUp() {
        Map<String, Optional<Asset>> seen = new HashMap<>();
        return code -> {
            if (seen.size() > CODES_REMEMBERED) {
                seen.clear();
            }
            Optional<Asset> asset = seen.containsKey(code) || Asset.isCode(code)
                    ? seen.computeIfAbsent(code, unused -> store.read(view -> assets.find(view, code)))
                    : Optional.empty();
            return asset.orElseThrow(() -> new Refusal(
                    Code.UNKNOWN_ASSET,
                    Refusal.quote(code)
                            + " is not an ISO 4217 code such as USD, nor an asset defined with PUT /assets/{code}."));
        };
    }

    private void takeTurn() {
        try {
            if (turns.tryAcquire(LONGEST_WAIT.toSeconds(), TimeUnit.SECONDS)) {
                return;
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        throw new Refusal(Code.UNAVAILABLE, "Other files are being checked; send this one again when they are done.");
    }
}
