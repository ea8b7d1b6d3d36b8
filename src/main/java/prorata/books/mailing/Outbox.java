package prorata.books.mailing;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import prorata.books.period.Mailings;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.platform.value.Name;
import prorata.platform.value.Secrets;
import prorata.platform.workflow.WorkItem;
import prorata.platform.workflow.WorkItems;
import prorata.refusal.Refusal;

/** What has become of each statement's e-mail. Each method is part of its caller's transaction. */
@Service
public class Outbox implements Mailings {
    public static final String QUEUE = "statements";

    /** The pauses between eight attempts, nearly two days in all. */
    static final List<Duration> BACK_OFF = Stream.of("PT1M", "PT5M", "PT30M", "PT2H", "PT5H", "PT10H", "PT24H")
            .map(Duration::parse)
            .toList();

    /**
     * An e-mail whose last attempt failed.
     *
     * @param nextAttempt null if it has been given up
     */
    public record Undelivered(
            Id period,
            Name payee,
            String to,
            String cause,
            @Nullable Instant nextAttempt) {}

    /** @param unsent those that are waiting, or have failed */
    public record Progress(long sent, long unsent) {}

    private final WorkItems workItems;

    Outbox(WorkItems workItems) {
        this.workItems = workItems;
    }

    @Override
    public Optional<Mailing> of(View view, Id statement) {
        return MailTable.find(view, statement).map(mail -> {
            if (mail.sentAt() != null) {
                return new Mailing(State.SENT, mail.address(), mail.sentAt(), null);
            }
            return workItems
                    .find(view, QUEUE, statement)
                    .map(item -> new Mailing(
                            item.parkedAt() == null ? State.QUEUED : State.FAILED,
                            mail.address(),
                            null,
                            item.lastError()))
                    .orElseGet(() -> new Mailing(State.FAILED, mail.address(), null, "It is missing from the queue."));
        });
    }

    public Page<Undelivered> undelivered(View view, boolean onlyGivenUp, Paging paging) {
        return (onlyGivenUp ? workItems.list(view, QUEUE, true, paging) : workItems.listFailing(view, QUEUE, paging))
                .map(item -> {
                    MailTable.Mail mail = MailTable.find(view, item.subject()).orElseThrow();
                    return new Undelivered(
                            mail.period(),
                            mail.payee(),
                            mail.address(),
                            String.valueOf(item.lastError()),
                            item.parkedAt() == null ? item.visibleAt() : null);
                });
    }

    public Progress progress(View view, Id period) {
        return MailTable.progress(view, period);
    }

    public long countGivenUp(View view) {
        return workItems.countParked(view, QUEUE);
    }

    public boolean hasDue(View view) {
        return workItems.hasVisible(view, QUEUE);
    }

    /** One that was given up keeps its Message-ID, since an attempt that got no answer may have arrived. */
    void add(Transaction tx, MailTable.Mail mail, Name principal) {
        Optional<WorkItem> givenUp = workItems.find(tx, QUEUE, mail.statement());
        givenUp.ifPresent(item -> workItems.remove(tx, QUEUE, item.subject()));
        MailTable.queue(tx, mail, principal);
        workItems.add(
                tx,
                QUEUE,
                mail.statement(),
                null,
                givenUp.map(WorkItem::providerKey).orElseGet(Secrets::token),
                BACK_OFF.size() + 1);
    }

    void withdraw(Transaction tx, Id statement) {
        if (workItems.leasedUntil(tx, QUEUE, statement).isPresent()) {
            throw Refusal.invalidState(
                    "This statement is being handed to the mail server now. Look again in two minutes.");
        }
        workItems.remove(tx, QUEUE, statement);
        MailTable.delete(tx, statement);
    }
}
