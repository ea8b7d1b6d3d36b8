package prorata.platform.table;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedByInterruptException;
import java.nio.channels.FileChannel;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/** Reads an upload from a position of its own. Closing it leaves the upload open. */
final class UploadChannel extends ReadOnlyChannel {
    private final FileChannel file;
    private final long size;
    private long position;
    private long allowance = Long.MAX_VALUE;

    UploadChannel(FileChannel file, long size) {
        this.file = file;
        this.size = size;
    }

    /** Limits further reading, for while a library loads a file's whole directory into memory. */
    void allow(long bytes) {
        allowance = bytes;
    }

    @Override
    public int read(ByteBuffer target) throws IOException {
        int count = read(target, position);
        position += Math.max(0, count);
        return count;
    }

    @Override
    public int read(ByteBuffer target, long from) throws IOException {
        int count = readCopy(target, from);
        allowance -= Math.max(0, count);
        if (allowance < 0) {
            throw new IOException("it has too many parts");
        }
        return count;
    }

    @Override
    public long position() {
        return position;
    }

    @Override
    public UploadChannel position(long to) {
        position = to;
        return this;
    }

    @Override
    public long size() {
        return size;
    }

    /** A parser would report an IOException as a fault of the file's content. */
    private int readCopy(ByteBuffer target, long from) {
        try {
            return file.read(target, from);
        } catch (ClosedByInterruptException stopping) {
            throw new Refusal(
                    Code.UNAVAILABLE, "The server is stopping, and took nothing from the file; send it again.");
        } catch (IOException e) {
            throw Scratch.unavailable(e);
        }
    }
}
