package prorata.books.period;

import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import prorata.platform.store.View;
import prorata.platform.value.Id;

/** Tells a list of statements what has become of each one's e-mail. The package that sends them declares it as a bean. */
public interface Mailings {
    enum State {
        QUEUED,
        SENT,
        FAILED
    }

    /** @param cause of the last failure */
    record Mailing(
            State state,
            String to,
            @Nullable Instant sentAt,
            @Nullable String cause) {}

    Optional<Mailing> of(View view, Id statement);
}
