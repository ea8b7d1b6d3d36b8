package prorata.books.table;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.NonWritableChannelException;
import java.nio.channels.SeekableByteChannel;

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
        int count = file.read(target, position);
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
}
