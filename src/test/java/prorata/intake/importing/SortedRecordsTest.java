package prorata.intake.importing;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class SortedRecordsTest {
    @Test
    void recordsComeInUnsignedOrderHoweverLongTheStartThatTheyShare() {
        Random random = new Random(1);
        SortedRecords records = new SortedRecords();
        for (int count : List.of(SortedRecords.CAPACITY, 0, 3)) {
            List<byte[]> expected = new ArrayList<>();
            for (int i = 0; i < count; i++) {
                byte[] record = new byte[Long.BYTES + random.nextInt(30)];
                random.nextBytes(record);
                Arrays.fill(record, 0, random.nextInt(Long.BYTES + 1), (byte) (random.nextBoolean() ? -1 : 0));
                expected.add(record);
                records.add(record);
            }
            expected.sort(Arrays::compareUnsigned);
            List<byte[]> sorted = new ArrayList<>();

            records.drain(sorted::add);

            assertThat(Arrays.deepEquals(sorted.toArray(), expected.toArray())).isTrue();
        }
    }
}
