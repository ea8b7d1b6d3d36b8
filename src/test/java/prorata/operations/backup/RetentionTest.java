package prorata.operations.backup;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import prorata.platform.value.Id;

class RetentionTest {
    private static final Instant START = Instant.parse("2026-01-01T00:00:00Z");
    private static final long SIZE = 10;

    @Test
    void withRoomTheNewest168AreKept() {
        assertThat(agesInHoursAfter(400, 1_000_000))
                .containsExactlyElementsOf(LongStream.range(0, 168).boxed().toList());
    }

    @Test
    void withoutRoomTheyTakeHalfOfItAndSpreadOverTheDays() {
        for (int hours = 200; hours < 600; hours += 7) {
            List<Long> ages = agesInHoursAfter(hours, 24 * SIZE);
            assertThat(ages).hasSize(12).startsWith(0L).allMatch(age -> age <= 168);
            assertThat(ages.get(1)).isLessThanOrEqualTo(2);
            assertThat(ages.get(11)).isGreaterThanOrEqualTo(48);
        }
    }

    @Test
    void theNewOneIsKeptEvenIfItAloneTakesMoreThanHalf() {
        assertThat(agesInHoursAfter(5, SIZE + 1)).containsExactly(0L);
    }

    /** Takes one an hour on a disk that holds nothing else, and gives the ages of those left, newest first. */
    private static List<Long> agesInHoursAfter(int hours, long disk) {
        List<Backup> kept = new ArrayList<>();
        for (int hour = 1; hour <= hours; hour++) {
            Instant now = START.plus(Duration.ofHours(hour));
            Retention retention = Retention.of(kept, now, SIZE, disk - SIZE * kept.size());
            kept.removeAll(retention.expired());
            kept.removeAll(retention.thinned());
            kept.add(new Backup(new Id(hour), "file", now, SIZE, null));
        }
        return kept.stream().map(backup -> hours - backup.id().value()).sorted().toList();
    }
}
