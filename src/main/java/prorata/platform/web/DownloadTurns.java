package prorata.platform.web;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/** Bounds how many downloads of a kind run at once, since each holds memory for as long as its client takes. */
public final class DownloadTurns {
    private static final int PATIENCE_SECONDS = 20;

    public interface Sending {
        void run() throws IOException;
    }

    private final Semaphore turns;
    private final int atOnce;
    private final String what;

    /** @param what in the plural */
    public DownloadTurns(int atOnce, String what) {
        this.turns = new Semaphore(atOnce, true);
        this.atOnce = atOnce;
        this.what = what;
    }

    public void inTurn(Sending sending) throws IOException {
        takeTurn();
        try {
            sending.run();
        } catch (UncheckedIOException e) {
            throw e.getCause();
        } finally {
            turns.release();
        }
    }

    private void takeTurn() {
        try {
            if (turns.tryAcquire(PATIENCE_SECONDS, TimeUnit.SECONDS)) {
                return;
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        throw new Refusal(Code.UNAVAILABLE, atOnce + " " + what + " are in progress. Ask again when one has ended.");
    }
}
