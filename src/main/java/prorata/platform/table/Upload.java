package prorata.platform.table;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.function.LongConsumer;
import java.util.function.LongFunction;
import prorata.platform.value.Hash;
import prorata.platform.value.Sha256;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/** A private copy of a file, to be read any number of times. It has no name on disk, so even a crash leaves nothing. */
public final class Upload implements AutoCloseable {
    private static final long MAX_BYTES = 1L << 30;
    private static final int BUFFER_BYTES = 64 << 10;

    private final FileChannel channel;
    private final long size;
    private final Hash hash;
    private final UnpackLimit unpackLimit;

    private Upload(FileChannel channel, long size, Hash hash, UnpackLimit unpackLimit) {
        this.channel = channel;
        this.size = size;
        this.hash = hash;
        this.unpackLimit = unpackLimit;
    }

    /** Copies the file, so that it cannot change between being checked and being read. */
    public static Upload of(Path file) throws IOException {
        requireWithinLimit(Files.size(file));
        try (InputStream content = Files.newInputStream(file)) {
            return receive(content);
        }
    }

    public static Upload receive(InputStream content) throws IOException {
        return copy(content, Upload::requireWithinLimit, UnpackLimit::forSent);
    }

    /** A copy of something that was packed in this file. */
    Upload unpack(InputStream content) throws IOException {
        return copy(content, this::requireUnpackable, unpackedSize -> unpackLimit);
    }

    private static Upload copy(InputStream content, LongConsumer requireSize, LongFunction<UnpackLimit> limitForSize)
            throws IOException {
        FileChannel channel = temporaryFile();
        try {
            Sha256 hash = new Sha256();
            long size = 0;
            for (byte[] piece = content.readNBytes(BUFFER_BYTES);
                    piece.length > 0;
                    piece = content.readNBytes(BUFFER_BYTES)) {
                size += piece.length;
                requireSize.accept(size);
                hash.bytes(piece);
                append(channel, ByteBuffer.wrap(piece));
            }
            return new Upload(channel, size, hash.finish(), limitForSize.apply(size));
        } catch (IOException | RuntimeException e) {
            channel.close();
            throw e;
        }
    }

    public static void requireWithinLimit(long bytes) {
        if (bytes > MAX_BYTES) {
            throw new Refusal(Code.TOO_LARGE, "The file is larger than 1 GiB; export a shorter period.");
        }
    }

    public long size() {
        return size;
    }

    public Hash hash() {
        return hash;
    }

    UnpackLimit unpackLimit() {
        return unpackLimit;
    }

    UploadChannel channel() {
        return new UploadChannel(channel, size);
    }

    public InputStream stream(long from) {
        return Channels.newInputStream(channel().position(from));
    }

    @Override
    public void close() {
        try {
            channel.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void requireUnpackable(long bytes) {
        unpackLimit.require(bytes);
        if (bytes > MAX_BYTES) {
            throw new Refusal(Code.TOO_LARGE, "The file unpacks to more than 1 GiB; export a shorter period.");
        }
    }

    static FileChannel temporaryFile() {
        try {
            return FileChannel.open(
                    Files.createTempFile("prorata-upload", null),
                    StandardOpenOption.READ,
                    StandardOpenOption.WRITE,
                    StandardOpenOption.DELETE_ON_CLOSE);
        } catch (IOException e) {
            throw Scratch.unavailable(e);
        }
    }

    static void append(FileChannel channel, ByteBuffer bytes) {
        try {
            while (bytes.hasRemaining()) {
                channel.write(bytes);
            }
        } catch (IOException e) {
            throw Scratch.unavailable(e);
        }
    }
}
