package prorata.operations.backup;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/**
 * Which snapshots give way to a new one. Together they may take half of the space that they share with the free disk,
 * so they never fill it, and there is room to restore one.
 *
 * @param expired those beyond the newest 168
 * @param thinned those that go only for lack of space
 */
record Retention(List<Backup> expired, List<Backup> thinned) {
    static final int MOST_KEPT = 168;
    private static final Duration WORTH_SPREADING_OVER = Duration.ofDays(7);

    /**
     * @param existing oldest first, without the new one
     * @param free what is free on the disk, not counting the new one as written
     */
    static Retention of(List<Backup> existing, Instant now, long newBytes, long free) {
        int excess = Math.max(0, existing.size() + 1 - MOST_KEPT);
        List<Backup> kept = new ArrayList<>(existing.subList(excess, existing.size()));
        List<Backup> thinned = new ArrayList<>();
        long allowed = (bytesOf(existing) + free) / 2;
        while (!kept.isEmpty() && bytesOf(kept) + newBytes > allowed) {
            thinned.add(kept.remove(leastMissed(kept, now)));
        }
        return new Retention(List.copyOf(existing.subList(0, excess)), thinned);
    }

    /** The one whose loss leaves the smallest gap for its age: recent hours stay dense, and earlier days covered. */
    static int leastMissed(List<Backup> kept, Instant now) {
        int choice = 0;
        if (kept.get(0).takenAt().isBefore(now.minus(WORTH_SPREADING_OVER))) {
            return choice;
        }
        double smallest = Double.POSITIVE_INFINITY;
        for (int i = 1; i < kept.size(); i++) {
            Instant before = kept.get(i - 1).takenAt();
            Instant after = i + 1 < kept.size() ? kept.get(i + 1).takenAt() : now;
            double gap = (double) Duration.between(before, after).toMillis()
                    / Math.max(1, Duration.between(before, now).toMillis());
            if (gap < smallest) {
                smallest = gap;
                choice = i;
            }
        }
        return choice;
    }

    private static long bytesOf(List<Backup> backups) {
        return backups.stream().mapToLong(Backup::bytes).sum();
    }
}
