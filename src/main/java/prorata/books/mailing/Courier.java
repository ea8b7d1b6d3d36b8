package prorata.books.mailing;

import java.io.IOException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.context.annotation.Bean;
import org.springframework.stereotype.Service;
import prorata.platform.jobs.Job;
import prorata.platform.mail.MailFailure;
import prorata.platform.mail.Mailer;
import prorata.platform.mail.SmtpConnection;
import prorata.platform.settings.Settings;
import prorata.platform.store.OperationClass;
import prorata.platform.store.Store;
import prorata.platform.store.Transaction;
import prorata.platform.workflow.WorkItem;
import prorata.platform.workflow.WorkItems;
import prorata.platform.workflow.WorkflowWorkers;
import prorata.refusal.Refusal;

/** Claims queued statements one by one, hands each to the mail server, and records the answer. */
@Service
public class Courier {
    private static final Logger LOG = LoggerFactory.getLogger(Courier.class);
    private static final Duration LEASE = Duration.ofMinutes(2);
    /** After the server itself has failed: a wrong password, tried for every statement, would lock the account. */
    private static final Duration REST = Duration.ofMinutes(1);

    private record Claimed(WorkItem item, MailTable.Mail mail) {}

    private final Store store;
    private final WorkItems workItems;
    private final Outbox outbox;
    private final Recipients recipients;
    private final StatementLetters letters;
    private final Mailer mailer;
    private final Clock clock;
    private volatile Instant serverFailedAt = Instant.EPOCH;

    Courier(
            Store store,
            WorkItems workItems,
            Outbox outbox,
            Recipients recipients,
            StatementLetters letters,
            Mailer mailer,
            Clock clock) {
        this.store = store;
        this.workItems = workItems;
        this.outbox = outbox;
        this.recipients = recipients;
        this.letters = letters;
        this.mailer = mailer;
        this.clock = clock;
    }

    /** Makes every attempt that is due, on the calling thread, unless the mail server itself fails. */
    public void deliverDue() {
        if (!hasWork()) {
            return;
        }
        try (SmtpConnection smtp = mailer.open()) {
            do {
                store.write(OperationClass.GOVERNANCE, this::claim).ifPresent(claimed -> deliver(smtp, claimed));
            } while (hasWork());
        }
    }

    private boolean hasWork() {
        return mailer.isSetUp()
                && !Thread.currentThread().isInterrupted()
                && Duration.between(serverFailedAt, clock.instant()).abs().compareTo(REST) >= 0
                && store.read(outbox::hasDue);
    }

    /** The address is that of now, so that nothing goes to one that has been corrected or removed since. */
    private Optional<Claimed> claim(Transaction tx) {
        return workItems.next(tx, Outbox.QUEUE).flatMap(next -> {
            WorkItem item = workItems.claim(tx, next, LEASE);
            Optional<String> address =
                    MailTable.find(tx, item.subject()).flatMap(mail -> recipients.addressOf(tx, mail.payee()));
            if (address.isEmpty()) {
                workItems.park(tx, item.heldToken(), "They no longer have an address to send it to.");
                return Optional.empty();
            }
            MailTable.setAddress(tx, item.subject(), address.get());
            return MailTable.find(tx, item.subject()).map(mail -> new Claimed(item, mail));
        });
    }

    private void deliver(SmtpConnection smtp, Claimed claimed) {
        WorkItem item = claimed.item();
        try {
            smtp.send(letters.write(claimed.mail(), item.providerKey()));
        } catch (MailFailure failure) {
            if (failure.kind() == MailFailure.Kind.UNAVAILABLE) {
                serverFailedAt = clock.instant();
            }
            fail(item, failure.kind() == MailFailure.Kind.REFUSED, String.valueOf(failure.getMessage()));
            return;
        } catch (IOException | RuntimeException e) {
            LOG.error("The e-mail for statement {} could not be written", item.subject(), e);
            fail(item, false, "The e-mail could not be written: " + Refusal.quote(e));
            return;
        }
        markSent(claimed.mail());
    }

    /** The letter has gone, so this is recorded even if the lease has ended or the server has been told to stop. */
    private void markSent(MailTable.Mail mail) {
        boolean stopping = Thread.interrupted();
        try {
            store.change(OperationClass.GOVERNANCE, tx -> {
                workItems.remove(tx, Outbox.QUEUE, mail.statement());
                MailTable.markSent(tx, mail.statement(), mail.address());
            });
        } finally {
            if (stopping) {
                Thread.currentThread().interrupt();
            }
        }
    }

    /** If the lease has gone, the cause is dropped: the letter will simply be tried again. */
    private void fail(WorkItem item, boolean forGood, String cause) {
        Duration delay = Outbox.BACK_OFF.get(Math.min(item.attempts(), Outbox.BACK_OFF.size()) - 1);
        store.change(
                OperationClass.GOVERNANCE,
                tx -> tx.attempt(() -> forGood
                        ? workItems.park(tx, item.heldToken(), cause)
                        : workItems.abandon(tx, item.heldToken(), delay, cause)));
    }

    @Bean
    Job mailJob(Settings settings) {
        int threads = mailer.isSetUp() ? Math.min(1, WorkflowWorkers.count(settings)) : 0;
        return new Job("mail", Duration.ofSeconds(1), threads, this::deliverDue);
    }
}
