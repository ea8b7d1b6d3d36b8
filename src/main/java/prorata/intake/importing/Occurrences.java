package prorata.intake.importing;

import java.nio.ByteBuffer;
import java.util.Arrays;
import prorata.platform.table.Scratch;
import prorata.platform.value.Hash;

/** Counts how often each digest has come, in open-addressed tables outside the heap. */
final class Occurrences {
    /** A buffer holds 2 GB at most, which one table for the largest file would exceed. */
    private static final int TABLES = 16;

    private static final int SLOT_BYTES = 2 * Long.BYTES + Integer.BYTES;
    private static final int COUNT_AT = 2 * Long.BYTES;
    private static final int FIRST_SLOTS = 1024;

    private final Scratch scratch;
    private final ByteBuffer[] tables = new ByteBuffer[TABLES];
    private final int[] used = new int[TABLES];

    Occurrences(Scratch scratch) {
        this.scratch = scratch;
        Arrays.setAll(tables, number -> ByteBuffer.allocate(FIRST_SLOTS * SLOT_BYTES));
    }

    /** 1 the first time. Digests are told apart by their first 128 bits, as identities are. */
    int count(Hash digest) {
        long high = digest.high();
        long low = digest.low();
        int number = Math.floorMod(high, TABLES);
        ByteBuffer table = tables[number];
        int slot = claim(table, high, low);
        int count = table.getInt(slot + COUNT_AT) + 1;
        table.putInt(slot + COUNT_AT, count);
        if (count == 1 && ++used[number] > table.capacity() / SLOT_BYTES / 4 * 3) {
            tables[number] = doubled(table);
        }
        return count;
    }

    /** The offset of the digest's slot. One whose count is 0 is free. */
    private static int claim(ByteBuffer table, long high, long low) {
        int slot = Math.floorMod(low, table.capacity() / SLOT_BYTES) * SLOT_BYTES;
        while (table.getInt(slot + COUNT_AT) != 0
                && (table.getLong(slot) != high || table.getLong(slot + Long.BYTES) != low)) {
            slot = (slot + SLOT_BYTES) % table.capacity();
        }
        table.putLong(slot, high).putLong(slot + Long.BYTES, low);
        return slot;
    }

    private ByteBuffer doubled(ByteBuffer table) {
        ByteBuffer larger = scratch.map(Math.multiplyExact(table.capacity(), 2));
        for (int slot = 0; slot < table.capacity(); slot += SLOT_BYTES) {
            int count = table.getInt(slot + COUNT_AT);
            if (count != 0) {
                larger.putInt(claim(larger, table.getLong(slot), table.getLong(slot + Long.BYTES)) + COUNT_AT, count);
            }
        }
        return larger;
    }
}
