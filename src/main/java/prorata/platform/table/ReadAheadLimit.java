package prorata.platform.table;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;

/** Parsers keep a whole row or tag in memory, so this stops one that takes too many bytes without finishing any. */
final class ReadAheadLimit extends FilterInputStream {
    /** The longest row in UTF-16, and what the buffers above this stream read ahead. */
    private static final int MAX_BYTES = 2 * TableRow.MAX_LENGTH + (32 << 10);

    private long total;
    private long renewedAt;

    ReadAheadLimit(InputStream source) {
        super(source);
    }

    /** Call it when the parser has finished one. */
    void renew() {
        renewedAt = total;
    }

    long total() {
        return total;
    }

    @Override
    public int read() throws IOException {
        int next = in.read();
        take(next < 0 ? 0 : 1);
        return next;
    }

    @Override
    public int read(byte[] target, int offset, int length) throws IOException {
        int count = in.read(target, offset, length);
        take(Math.max(0, count));
        return count;
    }

    private void take(int bytes) throws IOException {
        total += bytes;
        if (total - renewedAt > MAX_BYTES) {
            throw new IOException("a row is longer than " + TableRow.MAX_LENGTH + " characters");
        }
    }
}
