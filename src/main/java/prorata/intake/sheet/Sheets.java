package prorata.intake.sheet;

import java.time.Duration;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Predicate;
import org.springframework.stereotype.Component;
import prorata.platform.table.Header;
import prorata.platform.table.HeaderSearch;
import prorata.platform.table.Scratch;
import prorata.platform.table.Table;
import prorata.platform.table.Upload;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/** Opens sheets one at a time, since what is made of one is held in the heap. */
@Component
class Sheets {
    private static final Duration LONGEST_WAIT = Duration.ofMinutes(2);

    private final Semaphore turn = new Semaphore(1, true);

    /** @param isHeader recognises the header. If no row passes, the work gets the likeliest, to say what it lacks. */
    <T> T with(Upload upload, SheetOptions options, Predicate<Header> isHeader, Function<OpenSheet, T> work) {
        takeTurn();
        try (Scratch scratch = new Scratch()) {
            return work.apply(new OpenSheet(
                    Table.open(upload, scratch, options.encoding(), options.sheet(), HeaderSearch.forRow(isHeader))));
        } finally {
            turn.release();
        }
    }

    private void takeTurn() {
        try {
            if (turn.tryAcquire(LONGEST_WAIT.toSeconds(), TimeUnit.SECONDS)) {
                return;
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        throw new Refusal(Code.UNAVAILABLE, "Another sheet is being read; send this one again when it is done.");
    }
}
