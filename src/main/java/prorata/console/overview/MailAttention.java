package prorata.console.overview;

import static prorata.console.page.Formats.SHOW;

import java.util.Optional;
import org.springframework.stereotype.Component;
import prorata.books.mailing.Outbox;
import prorata.platform.mail.Mailer;
import prorata.platform.store.Paging;
import prorata.platform.store.View;

/** Finds statements that are not reaching their payees. */
@Component
class MailAttention {
    private static final String PAGE = "/unsent";

    private final Outbox outbox;
    private final Mailer mailer;

    MailAttention(Outbox outbox, Mailer mailer) {
        this.outbox = outbox;
        this.mailer = mailer;
    }

    Optional<Concern> concern(View view) {
        if (!mailer.isSetUp() && outbox.hasDue(view)) {
            return Optional.of(new Concern("held", "Statements are queued, but no mail is set up", "/organisation"));
        }
        long givenUp = outbox.countGivenUp(view);
        return outbox.undelivered(view, givenUp > 0, Paging.first(1)).data().stream()
                .findFirst()
                .map(first -> new Concern(
                        givenUp > 0 ? "failed" : "held",
                        givenUp > 0
                                ? SHOW.count(givenUp, "statement") + " could not be sent"
                                : "Statements are waiting to be tried again",
                        PAGE,
                        "To " + first.to() + ". " + first.cause()));
    }
}
