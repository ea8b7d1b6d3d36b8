package prorata.support;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.icegreen.greenmail.util.GreenMail;
import com.icegreen.greenmail.util.ServerSetup;
import jakarta.mail.MessagingException;
import jakarta.mail.internet.MimeMessage;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.Collectors;

/** GreenMail on loopback. It takes every letter, so a relay stands before it that can answer in its place. */
public final class MailServer implements AutoCloseable {
    /** By a part of the command that they answer. */
    public final Map<String, String> replies = new ConcurrentHashMap<>();

    private final GreenMail greenMail = new GreenMail(new ServerSetup(0, "127.0.0.1", "smtp").dynamicPort());
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final ServerSocket relay;
    private volatile int silentAt = -1;

    public MailServer() {
        greenMail.start();
        try {
            relay = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        threads.execute(this::accept);
    }

    public int port() {
        return relay.getLocalPort();
    }

    public String url() {
        return "smtp://127.0.0.1:" + port();
    }

    public void addUser(String user, String password) {
        greenMail.setUser("login@example.com", user, password);
    }

    /** The letter with that number, from 1, is taken, but its sender is never told so. */
    public void fallSilentAt(int letter) {
        silentAt = letter;
    }

    public List<MimeMessage> received() {
        return List.of(greenMail.getReceivedMessages());
    }

    public List<MimeMessage> receivedBy(String address) {
        return received().stream()
                .filter(letter -> header(letter, "To").equals(address))
                .toList();
    }

    public static String header(MimeMessage letter, String name) {
        try {
            return letter.getHeader(name, ",");
        } catch (MessagingException e) {
            throw new IllegalStateException(e);
        }
    }

    @Override
    public void close() throws IOException {
        relay.close();
        threads.shutdownNow();
        greenMail.stop();
    }

    private void accept() {
        try {
            while (true) {
                Socket client = relay.accept();
                threads.execute(() -> converse(client));
            }
        } catch (IOException closed) {
            // The test is over.
        }
    }

    private void converse(Socket client) {
        try (client;
                Socket server =
                        new Socket(relay.getInetAddress(), greenMail.getSmtp().getPort())) {
            server.setTcpNoDelay(true);
            BufferedReader commands = reader(client);
            BufferedReader answers = reader(server);
            write(client, answer(answers));
            for (String line = commands.readLine(); line != null; line = commands.readLine()) {
                String command = line;
                String reply = replies.keySet().stream()
                        .filter(command::contains)
                        .map(replies::get)
                        .findFirst()
                        .orElse(null);
                if (reply == null) {
                    write(server, command);
                    reply = answer(answers);
                }
                write(client, reply);
                if (reply.startsWith("354")) {
                    write(
                            server,
                            commands.lines()
                                    .takeWhile(text -> !text.equals("."))
                                    .collect(Collectors.joining("\r\n", "", "\r\n.")));
                    String taken = answer(answers);
                    if (silentAt < 0 || received().size() != silentAt) {
                        write(client, taken);
                    }
                }
            }
        } catch (IOException | UncheckedIOException hungUp) {
            // So does the relay.
        }
    }

    private static String answer(BufferedReader from) throws IOException {
        String line = from.readLine();
        if (line == null) {
            throw new IOException("GreenMail hung up");
        }
        return line.startsWith("-", 3) ? line + "\r\n" + answer(from) : line;
    }

    private static BufferedReader reader(Socket socket) throws IOException {
        return new BufferedReader(new InputStreamReader(socket.getInputStream(), ISO_8859_1));
    }

    private static void write(Socket to, String lines) throws IOException {
        to.getOutputStream().write((lines + "\r\n").getBytes(ISO_8859_1));
    }
}
