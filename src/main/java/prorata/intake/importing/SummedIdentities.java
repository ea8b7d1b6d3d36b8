package prorata.intake.importing;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.ObjLongConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import prorata.platform.table.Chunker;
import prorata.platform.table.Scratch;

/**
 * The identities of the rows behind one file's summaries, sorted on disk. Filed in that order they fill the index page by
 * page, where in the file's order each would cost a page of its own.
 */
final class SummedIdentities {
    private static final int ROWS_A_PIECE = 400;

    /** Filing one is a single insert, so this many stay well inside the budget of a transaction. */
    private static final int ROWS_A_BLOCK = 2500;

    /** @param isOwn false for a row's further identities */
    @SuppressWarnings("ArrayRecordComponent") // It goes straight into a statement, and is never compared.
    record Known(byte[] identity, boolean isOwn, long row, String asset, String amount) {}

    private final Scratch scratch;
    private final SortedRecords unsorted = new SortedRecords();
    private int runs;
    private byte @Nullable [] first;
    private byte @Nullable [] last;

    SummedIdentities(Scratch scratch) {
        this.scratch = scratch;
        scratch.run(
                "CREATE TEMP TABLE sorted_runs (run INTEGER, piece INTEGER, content BLOB, PRIMARY KEY (run, piece))");
    }

    /** The records of a block. These wait in the database, so their layout must never change. */
    static List<Known> read(byte[] block) {
        return split(block).stream()
                .map(record -> {
                    ByteBuffer bytes = ByteBuffer.wrap(record);
                    byte[] identity = new byte[RowIdentity.BYTES];
                    boolean isOwn = bytes.get(identity).get() == 0;
                    long row = bytes.getInt();
                    String money = new String(record, bytes.position(), bytes.remaining(), UTF_8);
                    int space = money.indexOf(' ');
                    return new Known(identity, isOwn, row, money.substring(0, space), money.substring(space + 1));
                })
                .toList();
    }

    void add(StagedRow row, IdentityScheme scheme) {
        byte[] money = (row.asset() + " " + row.amount().toPlainString()).getBytes(UTF_8);
        for (RowIdentity identity : row.toRecord(scheme)) {
            unsorted.add(identity.putInto(ByteBuffer.allocate(RowIdentity.BYTES + 1 + Integer.BYTES + money.length))
                    .put((byte) (identity.equals(row.identity()) ? 0 : 1))
                    .putInt(Math.toIntExact(row.number()))
                    .put(money)
                    .array());
            if (unsorted.size() == SortedRecords.CAPACITY) {
                sortRun();
            }
        }
    }

    /** Call it after the last row. Null if there were none. */
    PostingPlan.@Nullable Summed close() {
        sortRun();
        return first == null || last == null ? null : new PostingPlan.Summed(identityOf(first), identityOf(last));
    }

    /** Merges the runs, and gives each block with its number. */
    void eachBlock(ObjLongConsumer<byte[]> action) {
        Chunker<byte[]> blocks = new Chunker<>(ROWS_A_BLOCK, (records, number) -> action.accept(join(records), number));
        PriorityQueue<Run> open = new PriorityQueue<>((one, other) -> Arrays.compareUnsigned(one.head, other.head));
        IntStream.range(0, runs).mapToObj(Run::new).filter(Run::advance).forEach(open::add);
        for (Run least = open.poll(); least != null; least = open.poll()) {
            blocks.add(least.head);
            if (least.advance()) {
                open.add(least);
            }
        }
        blocks.flush();
    }

    private void sortRun() {
        Chunker<byte[]> pieces = new Chunker<>(ROWS_A_PIECE, this::keepPiece);
        unsorted.drain(pieces::add);
        pieces.flush();
        runs++;
    }

    private void keepPiece(List<byte[]> records, long piece) {
        byte[] least = records.get(0);
        byte[] greatest = records.get(records.size() - 1);
        first = first == null || Arrays.compareUnsigned(least, first) < 0 ? least : first;
        last = last == null || Arrays.compareUnsigned(greatest, last) > 0 ? greatest : last;
        scratch.run("INSERT INTO sorted_runs VALUES (?, ?, ?)", runs, piece, join(records));
    }

    private static RowIdentity identityOf(byte[] record) {
        return RowIdentity.of(Arrays.copyOf(record, RowIdentity.BYTES));
    }

    private static byte[] join(List<byte[]> records) {
        ByteBuffer all = ByteBuffer.allocate(
                records.stream().mapToInt(record -> Short.BYTES + record.length).sum());
        records.forEach(record -> all.putShort((short) record.length).put(record));
        return all.array();
    }

    private static List<byte[]> split(byte[] joined) {
        List<byte[]> records = new ArrayList<>();
        for (ByteBuffer all = ByteBuffer.wrap(joined); all.hasRemaining(); ) {
            byte[] record = new byte[all.getShort()];
            all.get(record);
            records.add(record);
        }
        return records;
    }

    /** A sorted run, read a piece at a time. */
    private final class Run {
        private final int number;
        private int nextPiece;
        private Iterator<byte[]> piece = Collections.emptyIterator();
        private byte[] head = {};

        Run(int number) {
            this.number = number;
        }

        /** Moves to its next record, and says whether it has one. */
        boolean advance() {
            if (!piece.hasNext()) {
                piece = scratch.first(
                                "SELECT content FROM sorted_runs WHERE run = ? AND piece = ?",
                                row -> split(row.getBytes(1)),
                                number,
                                nextPiece++)
                        .orElse(List.of())
                        .iterator();
            }
            boolean hasNext = piece.hasNext();
            head = hasNext ? piece.next() : head;
            return hasNext;
        }
    }
}
