package prorata.faults;

import java.io.UncheckedIOException;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import prorata.support.Answer;
import prorata.support.Client;
import prorata.support.Jar;

/** The jar as a server that can be killed and started again on the same ledger. */
final class Server implements AutoCloseable {
    private final Jar jar;
    private final List<String> launcher;
    private volatile Jar.Running running;
    private volatile Client admin;

    Server(Jar jar) {
        this(jar, List.of());
    }

    Server(Jar jar, List<String> launcher) {
        this.jar = jar;
        this.launcher = launcher;
    }

    Server start() {
        running = jar.startUnder(launcher, "serve");
        admin = running.admin();
        return this;
    }

    Client admin() {
        return admin;
    }

    /** Empty if the server is down, or dies before it answers. */
    Optional<Answer> call(Function<Client, Answer> request) {
        try {
            return Optional.ofNullable(admin).map(request);
        } catch (UncheckedIOException noAnswer) {
            return Optional.empty();
        }
    }

    long pid() {
        return running.process().pid();
    }

    /** Sends SIGKILL. */
    void kill() {
        // Its port is about to be free for anyone, so nothing more may be sent there.
        admin = null;
        if (running != null) {
            running.close();
        }
    }

    @Override
    public void close() {
        kill();
    }
}
