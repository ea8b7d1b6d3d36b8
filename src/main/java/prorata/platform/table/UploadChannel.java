package prorata.platform.table;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedByInterruptException;
import java.nio.channels.FileChannel;
import java.nio.channels.NonWritableChannelException;
import java.nio.channels.SeekableByteChannel;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/** Reads an upload from a position of its own. Closing it leaves the upload open. */
final class UploadChannel implements SeekableByteChannel {
    private final FileChannel file;
    private final long size;
    private long position;
    private long allowance = Long.MAX_VALUE;

    UploadChannel(FileChannel file, long size) {
        this.file = file;
        this.size = size;
    }

    /** Limits further reading, for while a zip reader loads its whole directory into memory. */
    void allow(long bytes) {
        allowance = bytes;
    }

    @Override
    public int read(ByteBuffer target) throws IOException {
        int count = readAtPosition(target);
        position += Math.max(0, count);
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

    @Override
    public int write(ByteBuffer source) {
        throw new NonWritableChannelException();
    }

    @Override
    public UploadChannel truncate(long to) {
        throw new NonWritableChannelException();
    }

    @Override
    public boolean isOpen() {
        return file.isOpen();
    }

    @Override
    public void close() {}

    /** A parser would report an IOException as a fault of the file's content. */
    private int readAtPosition(ByteBuffer target) {
        try {
            return file.read(target, position);
        } catch (ClosedByInterruptException stopping) {
            throw new Refusal(
                    Code.UNAVAILABLE, "The server is stopping, and took nothing from the file; send it again.");
        } catch (IOException e) {
            throw Scratch.unavailable(e);
        }
    }
}
