package prorata.support;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import java.util.List;
import org.slf4j.LoggerFactory;
import prorata.platform.store.Session;

/** Watches the store prepare statements. One that a connection has kept from earlier is not prepared again. */
public final class PreparedSql {
    private PreparedSql() {}

    public static List<String> during(Runnable work) {
        ListAppender<ILoggingEvent> prepared = new ListAppender<>();
        Logger log = (Logger) LoggerFactory.getLogger(Session.class);
        prepared.start();
        log.addAppender(prepared);
        log.setAdditive(false);
        log.setLevel(Level.DEBUG);
        try {
            work.run();
        } finally {
            log.setLevel(null);
            log.setAdditive(true);
            log.detachAppender(prepared);
        }
        return prepared.list.stream().map(ILoggingEvent::getFormattedMessage).toList();
    }
}
