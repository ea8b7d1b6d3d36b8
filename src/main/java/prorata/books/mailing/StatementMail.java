package prorata.books.mailing;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import prorata.books.period.ListedStatement;
import prorata.books.period.Mailings;
import prorata.books.period.PeriodStatements;
import prorata.books.statement.PeriodStatement;
import prorata.platform.access.Caller;
import prorata.platform.audit.AuditLog;
import prorata.platform.idempotency.Call;
import prorata.platform.idempotency.Once;
import prorata.platform.mail.Mailer;
import prorata.platform.store.OperationClass;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Store;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.platform.value.Name;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/** Chooses which statements to send, and queues them. */
@Service
public class StatementMail {
    /** @param next null after the last */
    private record Chunk(Sending sending, @Nullable String next) {}

    private final Store store;
    private final PeriodStatements statements;
    private final Recipients recipients;
    private final Outbox outbox;
    private final Mailer mailer;
    private final AuditLog audit;

    StatementMail(
            Store store,
            PeriodStatements statements,
            Recipients recipients,
            Outbox outbox,
            Mailer mailer,
            AuditLog audit) {
        this.store = store;
        this.statements = statements;
        this.recipients = recipients;
        this.outbox = outbox;
        this.mailer = mailer;
        this.audit = audit;
    }

    /** Each chunk commits by itself, so a repeat finishes what a crash cut short. */
    public Sending send(Call call, String period, SendRequest request) {
        Id id = closedId(period);
        store.read(view -> statements.ofClosed(view, id, null, Paging.first(1)));
        if (!mailer.isSetUp()) {
            throw Refusal.invalidState(
                    "No mail is set up. Download this period's archive (GET /periods/" + id
                            + "/archive) and send the statements yourself, or start the server with PRORATA_SMTP_URL and PRORATA_MAIL_FROM.");
        }
        Once.noteKey(store, call, "period.send", List.of(id, request));

        Caller caller = call.caller();
        Sending sending = request.payees() == null ? queueAll(caller, id) : queueNamed(caller, id, request.payees());
        if (sending.queued() > 0) {
            store.change(
                    OperationClass.GOVERNANCE,
                    tx -> audit.record(
                            tx,
                            caller,
                            "period.sent",
                            "period:" + id,
                            "Queued " + sending.queued() + " of its statements to be sent."));
        }
        return sending;
    }

    /** Takes an e-mail that is waiting, or was given up, out of the queue. */
    public ListedStatement cancel(Caller caller, String period, Name payee) {
        Id id = closedId(period);
        return store.write(OperationClass.GOVERNANCE, tx -> {
            ListedStatement statement = get(tx, id, payee);
            if (statement.sent()) {
                throw Refusal.invalidState("This statement has already been sent.");
            }
            if (statement.mail() != null) {
                outbox.withdraw(tx, requireNonNull(statement.id()));
                audit.record(
                        tx, caller, "period.mail_cancelled", "period:" + id, "Cancelled the e-mail to " + payee + ".");
            }
            return get(tx, id, payee);
        });
    }

    private Sending queueAll(Caller caller, Id period) {
        Chunk done = new Chunk(Sending.NONE, null);
        do {
            Chunk before = done;
            done = store.write(OperationClass.BATCH, tx -> {
                Page<ListedStatement> page = statements.ofClosed(
                        tx,
                        period,
                        null,
                        Paging.first(OperationClass.BATCH_SIZE).resume(before.next()));
                Sending sending = before.sending();
                for (ListedStatement statement : page.data()) {
                    sending = sending.plus(queue(tx, caller, period, statement, false));
                }
                return new Chunk(sending, page.nextCursor());
            });
        } while (done.next() != null);
        return done.sending();
    }

    /** A name without a statement refuses the whole request. */
    private Sending queueNamed(Caller caller, Id period, List<Name> payees) {
        List<List<Name>> batches =
                OperationClass.inBatches(payees.stream().distinct().toList());
        batches.forEach(batch ->
                store.scan(OperationClass.BATCH, view -> batch.forEach(payee -> get(view, period, payee))));
        return batches.stream()
                .map(batch -> store.write(
                        OperationClass.BATCH,
                        tx -> batch.stream()
                                .map(payee -> queue(tx, caller, period, get(tx, period, payee), true))
                                .reduce(Sending.NONE, Sending::plus)))
                .reduce(Sending.NONE, Sending::plus);
    }

    /** Naming a payee also sends an empty statement, and one that went to an address which has been changed since. */
    private Sending queue(Transaction tx, Caller caller, Id period, ListedStatement statement, boolean named) {
        Name payee = statement.summary().payee();
        Mailings.Mailing mail = statement.mail();
        Optional<String> address = recipients.addressOf(tx, payee);
        if (mail != null && mail.state() == Mailings.State.QUEUED) {
            return Sending.ALREADY_QUEUED;
        }
        if (mail != null
                && statement.sent()
                && (!named || address.map(mail.to()::equalsIgnoreCase).orElse(true))) {
            return Sending.ALREADY_SENT;
        }
        if (statement.summary().house()
                || recipients.isHouse(tx, payee)
                || (statement.summary().empty() && !named && mail == null)) {
            return Sending.LEFT_OUT;
        }
        if (address.isEmpty()) {
            return Sending.withoutAddress(payee);
        }
        outbox.add(
                tx,
                new MailTable.Mail(requireNonNull(statement.id()), period, payee, address.get(), null),
                caller.principal());
        return Sending.QUEUED;
    }

    private ListedStatement get(View view, Id period, Name payee) {
        return statements.ofClosed(view, period, payee, Paging.first(1)).data().stream()
                .findFirst()
                .orElseThrow(() ->
                        new Refusal(Code.NOT_FOUND, "This period has no statement for " + Refusal.quote(payee) + "."));
    }

    private static Id closedId(String period) {
        if (period.equals(PeriodStatement.StatedPeriod.OPEN)) {
            throw Refusal.invalidState("The open period's statements can still change. Close it, and then send them.");
        }
        return Id.parse(period);
    }
}
