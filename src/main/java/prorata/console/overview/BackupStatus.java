package prorata.console.overview;

import static prorata.console.page.Formats.SHOW;

import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import prorata.operations.backup.Backups;

/** @param state the word on its badge */
record BackupStatus(String state, String text, boolean supported) {

    static BackupStatus of(Backups backups, Instant now) {
        if (!backups.isSupported()) {
            return new BackupStatus("external", "PostgreSQL is backed up with its own tools.", false);
        }
        Optional<Backups.BackupFailure> failure = backups.lastFailure();
        if (failure.isPresent()) {
            return new BackupStatus("failed", failure.get().reason(), true);
        }
        Duration interval = backups.interval();
        return backups.latest()
                .map(backup -> new BackupStatus(
                        !interval.isZero()
                                        && backup.takenAt()
                                                .plus(interval.multipliedBy(2))
                                                .isBefore(now)
                                ? "overdue"
                                : "ok",
                        SHOW.time(backup.takenAt()),
                        true))
                .orElse(new BackupStatus("none", "None has been taken yet.", true));
    }
}
