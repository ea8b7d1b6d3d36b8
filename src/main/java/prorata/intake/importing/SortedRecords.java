package prorata.intake.importing;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/**
 * Sorts records of eight bytes or more, as unsigned bytes. They lie end to end in one array, and are sorted first as
 * numbers, since collecting and comparing as many small arrays takes several times as long.
 */
final class SortedRecords {
    private static final int INDEX_BITS = 17;
    static final int CAPACITY = 1 << INDEX_BITS;
    private static final int INDEX_MASK = CAPACITY - 1;

    private byte[] content = {};

    /** Of each record, and then of the next one. */
    private int[] starts = new int[2];

    private int count;

    int size() {
        return count;
    }

    void add(byte[] record) {
        int start = starts[count];
        if (start + record.length > content.length) {
            content = Arrays.copyOf(content, start + start / 2 + record.length);
        }
        if (++count == starts.length) {
            starts = Arrays.copyOf(starts, 2 * count);
        }
        System.arraycopy(record, 0, content, start, record.length);
        starts[count] = start + record.length;
    }

    /** Gives them in order, and forgets them. There must be no more than {@link #CAPACITY}. */
    void drain(Consumer<byte[]> action) {
        ByteBuffer bytes = ByteBuffer.wrap(content);
        // A record's first bits, with the sign turned so that they sort unsigned, and then its index.
        long[] keys = new long[count];
        Arrays.setAll(keys, index -> ((bytes.getLong(starts[index]) ^ Long.MIN_VALUE) & ~INDEX_MASK) | index);
        Arrays.sort(keys);
        List<byte[]> alike = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            int index = (int) (keys[i] & INDEX_MASK);
            alike.add(Arrays.copyOfRange(content, starts[index], starts[index + 1]));
            if (i + 1 == count || keys[i + 1] >> INDEX_BITS != keys[i] >> INDEX_BITS) {
                alike.sort(Arrays::compareUnsigned);
                alike.forEach(action);
                alike.clear();
            }
        }
        count = 0;
    }
}
