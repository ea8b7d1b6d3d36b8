package prorata.benchmark;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import prorata.support.Client;

/**
 * Clients that each keep one request in flight on a connection of their own. One thread drives them all, because the
 * generator shares its cores with the server.
 */
record Load(Client api, int clients, Supplier<Request> requests) {
    private static final Duration PATIENCE = Duration.ofMinutes(1);
    private static final String LENGTH = "\r\nContent-Length: ";

    private final class Peer {
        final SocketChannel channel;
        final ByteBuffer in = ByteBuffer.allocate(256 << 10);
        Request request;
        long sentAt;

        Peer(SocketChannel channel) {
            this.channel = channel;
        }

        void send() throws IOException {
            request = requests.get();
            ByteBuffer out = ByteBuffer.wrap(request.bytes(api.key()));
            in.clear();
            sentAt = System.nanoTime();
            while (out.hasRemaining()) {
                channel.write(out);
            }
        }

        /** Says whether the whole answer has come. */
        boolean receive(Tally tally) throws IOException {
            if (channel.read(in) < 0 || !in.hasRemaining()) {
                throw new IOException("The server closed a connection, or its answer was too long");
            }
            String text = new String(in.array(), 0, in.position(), StandardCharsets.ISO_8859_1);
            int headEnd = text.indexOf("\r\n\r\n");
            if (headEnd < 0) {
                return false;
            }
            int length = text.indexOf(LENGTH) + LENGTH.length();
            if (text.length() < headEnd + 4 + Integer.parseInt(text, length, text.indexOf('\r', length), 10)) {
                return false;
            }
            tally.add(request, request.successes(Integer.parseInt(text, 9, 12, 10), text), System.nanoTime() - sentAt);
            return true;
        }
    }

    Tally runFor(Duration duration) {
        return run(duration, Long.MAX_VALUE);
    }

    /** Stops after the time or the number of requests, whichever comes first. */
    Tally run(Duration longest, long mostRequests) {
        Tally tally = new Tally();
        try (Selector selector = Selector.open()) {
            List<Peer> peers = connect(selector, (int) Math.min(clients, mostRequests));
            long start = System.nanoTime();
            for (Peer peer : peers) {
                peer.send();
            }
            long sent = peers.size();
            for (int open = peers.size(); open > 0; selector.selectedKeys().clear()) {
                if (selector.select(PATIENCE.toMillis()) == 0) {
                    throw new IOException("The server has stopped answering");
                }
                for (SelectionKey ready : selector.selectedKeys()) {
                    Peer peer = (Peer) ready.attachment();
                    if (!peer.receive(tally)) {
                        continue;
                    }
                    if (sent++ < mostRequests && System.nanoTime() - start < longest.toNanos()) {
                        peer.send();
                    } else {
                        peer.channel.close();
                        open--;
                    }
                }
            }
            return tally.finish(Duration.ofNanos(System.nanoTime() - start));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private List<Peer> connect(Selector selector, int count) throws IOException {
        List<Peer> peers = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            SocketChannel channel = SocketChannel.open(new InetSocketAddress(
                    InetAddress.getLoopbackAddress(), URI.create(api.address()).getPort()));
            Peer peer = new Peer(channel.setOption(StandardSocketOptions.TCP_NODELAY, true));
            channel.configureBlocking(false).register(selector, SelectionKey.OP_READ, peer);
            peers.add(peer);
        }
        return peers;
    }
}
