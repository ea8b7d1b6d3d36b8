package prorata.books.reconciliation;

import java.time.Clock;
import java.time.Instant;
import java.time.ZoneId;

/** A store reads its clock just before each transaction, so this does something between any two. */
final class MeddlingClock extends Clock {
    private final Clock clock;
    private final Runnable meddle;

    MeddlingClock(Clock clock, Runnable meddle) {
        this.clock = clock;
        this.meddle = meddle;
    }

    @Override
    public Instant instant() {
        meddle.run();
        return clock.instant();
    }

    @Override
    public ZoneId getZone() {
        return clock.getZone();
    }

    @Override
    public Clock withZone(ZoneId zone) {
        return new MeddlingClock(clock.withZone(zone), meddle);
    }
}
