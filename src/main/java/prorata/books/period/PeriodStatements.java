package prorata.books.period;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.stereotype.Service;
import prorata.books.statement.Letterhead;
import prorata.books.statement.PeriodStatement;
import prorata.books.statement.StatementLine;
import prorata.ledger.payee.Payees;
import prorata.ledger.payee.Profile;
import prorata.platform.organisation.Logo;
import prorata.platform.organisation.Organisation;
import prorata.platform.organisation.Organisations;
import prorata.platform.store.OperationClass;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Store;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.platform.value.Name;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/** Finds statements: those that a close stored, or for the period {@code open}, those that it would store now. */
@Service
public class PeriodStatements {
    private final Store store;
    private final Payees payees;
    private final StatementMaker maker;
    private final StatementLines lines;
    private final Organisations organisations;
    private final ObjectProvider<Mailings> mailings;

    PeriodStatements(
            Store store,
            Payees payees,
            StatementMaker maker,
            StatementLines lines,
            Organisations organisations,
            ObjectProvider<Mailings> mailings) {
        this.store = store;
        this.payees = payees;
        this.maker = maker;
        this.lines = lines;
        this.organisations = organisations;
        this.mailings = mailings;
    }

    /** A statement, from which its lines can be read. */
    public final class Found {
        private final StatementMaker.Made made;

        private Found(StatementMaker.Made made) {
            this.made = made;
        }

        public PeriodStatement statement() {
            return made.statement();
        }

        /** Read as they are consumed, by {@code forEach}. An iterator would hold them all. */
        public Stream<StatementLine> lines() {
            return Stream.of(made).mapMulti((one, sink) -> lines.each(one.statement(), one.cutoff(), sink));
        }
    }

    /** The caller has checked who may see it. */
    public Found get(String period, Name payee) {
        return find(period, payee)
                .orElseThrow(() -> new Refusal(
                        Code.NOT_FOUND,
                        "This period has no statement for " + Refusal.quote(payee)
                                + ", who had no earnings, balance or deal in it."));
    }

    public Optional<Found> find(String period, Name payee) {
        Optional<StoredPeriod> closed = closed(period);
        return (closed.isEmpty()
                        ? maker.make(null, payee)
                        : store.read(view ->
                                        StatementTable.find(view, closed.get().id(), payee))
                                .map(statement -> new StatementMaker.Made(
                                        statement, closed.get().fixedCutoff())))
                .map(Found::new);
    }

    /** In order of payee; with {@code only}, theirs alone. */
    public Page<ListedStatement> list(String period, @Nullable Name only, Paging paging) {
        return closed(period)
                .map(closed -> store.read(view -> ofClosed(view, closed.id(), only, paging)))
                .orElseGet(() -> preview(only, paging));
    }

    /** Every statement of a period, a page at a time. */
    public Stream<ListedStatement> all(String period) {
        Paging first = Paging.first(OperationClass.BATCH_SIZE);
        return Stream.iterate(
                        list(period, null, first),
                        Objects::nonNull,
                        page -> page.nextCursor() == null ? null : list(period, null, first.resume(page.nextCursor())))
                .flatMap(page -> page.data().stream());
    }

    /** As {@link #list}, within a transaction. It refuses a period that is still closing. */
    public Page<ListedStatement> ofClosed(View view, Id period, @Nullable Name only, Paging paging) {
        PeriodTable.get(view, period).requireClosed();
        return StatementTable.ofPeriod(view, period, only, paging).map(stored -> listed(view, stored));
    }

    /** In order of period. */
    public Page<ListedStatement> ofPayee(View view, Name payee, Paging paging) {
        payees.profile(view, payee);
        return StatementTable.ofPayee(view, payee, paging).map(stored -> listed(view, stored));
    }

    /** The organisation as it was at the close; or as it is, if there was none then. */
    public Optional<Letterhead> letterhead(String period) {
        return store.read(view -> Periods.find(view, period)
                .map(StoredPeriod::sender)
                .or(() -> organisations.find(view))
                .map(sender -> new Letterhead(sender.name(), sender.address(), sender.email(), logo(view, sender))));
    }

    private @Nullable Logo logo(View view, Organisation sender) {
        return sender.logo() == null ? null : organisations.logo(view, sender.logo());
    }

    /** Empty for the open one. */
    private Optional<StoredPeriod> closed(String period) {
        return store.read(view -> Periods.find(view, period)).map(StoredPeriod::requireClosed);
    }

    private Page<ListedStatement> preview(@Nullable Name only, Paging paging) {
        Paging fromCursor = new Paging(
                OperationClass.BATCH_SIZE,
                paging.descending(),
                paging.after(),
                Paging.first(1).cursorAt());
        Stream<Name> names = only != null
                ? Stream.of(only)
                : store.walk(fromCursor, payees::profiles).map(Profile::id);
        return paging.page(
                names.flatMap(name -> maker.make(null, name).stream())
                        .map(made -> new ListedStatement(null, StatementSummary.of(made.statement()), false, null))
                        .limit(paging.limit() + 1L)
                        .toList(),
                listed -> List.of(listed.summary().payee().value()));
    }

    private ListedStatement listed(View view, StatementTable.Stored stored) {
        Mailings sender = mailings.getIfAvailable();
        Mailings.Mailing mail =
                sender == null ? null : sender.of(view, stored.id()).orElse(null);
        return new ListedStatement(
                stored.id(), stored.summary(), mail != null && mail.state() == Mailings.State.SENT, mail);
    }
}
